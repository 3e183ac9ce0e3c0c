using System.Reflection.Metadata;
using System.Runtime.CompilerServices;

namespace TableCheck.Code;

/// <summary>Walks the bytes of a method, one instruction at a time, as they are encoded.</summary>
internal ref struct ILReader(ReadOnlySpan<byte> il)
{
    private const int TwoByteMark = 0xFE;
    private readonly ReadOnlySpan<byte> il = il;
    private readonly sbyte[] sizes = OpCodeTable.Sizes;

    public ILOpCode Op { get; private set; }

    /// <summary>Where the current instruction's operand starts.</summary>
    public int OperandOffset { get; private set; }

    /// <summary>Where the next instruction starts.</summary>
    public int End { get; private set; }

    public readonly int OperandSize => End - OperandOffset;

    /// <summary>An operand of up to four bytes, or the first four of a longer one.</summary>
    public readonly int Operand
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => OperandSize switch
        {
            0 => 0,
            >= 4 => Int32(il, OperandOffset),
            1 => Op is >= ILOpCode.Ldarg_s and <= ILOpCode.Stloc_s ? il[OperandOffset] : (sbyte)il[OperandOffset],
            _ => il[OperandOffset] | (il[OperandOffset + 1] << 8),
        };
    }

    // Not BinaryPrimitives, since precompiled code cannot inline a method of another assembly.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Int32(ReadOnlySpan<byte> bytes, int at) =>
        bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        var at = End;
        if (at == il.Length)
            return false;
        var op = (ILOpCode)il[at++];
        if ((int)op == TwoByteMark && at < il.Length)
            op = (ILOpCode)((TwoByteMark << 8) | il[at++]);
        long size = sizes[OpCodeTable.Row(op)];
        if (size == OpCodeTable.Varies && at + 4 <= il.Length)
            size = 4 + (4L * (uint)Int32(il, at));
        if (size < 0 || at + size > il.Length)
            throw Damaged();
        (Op, OperandOffset, End) = (op, at, at + (int)size);
        return true;
    }

    private static BadImageFormatException Damaged() => new("A method's IL is damaged.");
}
