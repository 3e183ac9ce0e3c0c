using System.Reflection.Metadata;
using System.Runtime.CompilerServices;

namespace TableCheck.Code;

/// <summary>Walks the bytes of a method, and gives each instruction in its long form.</summary>
internal ref struct ILReader(ReadOnlySpan<byte> il)
{
    private const int TwoByteMark = 0xFE;

    private readonly ReadOnlySpan<byte> il = il;
    private readonly OpCodeEncoding[] encodings = OpCodeTable.Encodings;

    public ILOpCode Op { get; private set; }

    /// <summary>The operand that the opcode implies, one of up to four bytes, or the first four of a longer one.</summary>
    public int Operand { get; private set; }

    /// <summary>Where the current instruction's operand starts.</summary>
    public int OperandOffset { get; private set; }

    /// <summary>Where the next instruction starts.</summary>
    public int End { get; private set; }

    // Not BinaryPrimitives, since precompiled code cannot inline a method of another assembly.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Int32(ReadOnlySpan<byte> bytes, int at) =>
        bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

    // The operand is masked out of the next four bytes, because a branch on its size would mostly be mispredicted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        var at = End;
        if (at == il.Length)
            return false;
        int row = il[at++];
        if (row == TwoByteMark && at < il.Length)
            row = 0x100 | il[at++];
        ref var encoding = ref encodings[row];
        var bytes = at + 4 <= il.Length ? Int32(il, at) : LastBytes(il, at);
        var size = encoding.Size == OpCodeTable.Varies ? 4 + (4L * (uint)bytes) : encoding.Size;
        if ((ulong)size > (ulong)(il.Length - at))
            throw Damaged();
        (Op, Operand, OperandOffset, End) = (encoding.Op, ((bytes & encoding.Mask) ^ encoding.Sign) + encoding.Bias, at, at + (int)size);
        return true;
    }

    private static int LastBytes(ReadOnlySpan<byte> il, int at)
    {
        var bytes = 0;
        for (var i = il.Length - 1; i >= at; i--)
            bytes = (bytes << 8) | il[i];
        return bytes;
    }

    private static BadImageFormatException Damaged() => new("A method's IL is damaged.");
}
