using System.Reflection.Metadata;

namespace TableCheck.IL;

/// <summary>Walks the bytes of a method, and gives each instruction in its long form.</summary>
internal struct ILReader(MethodBodyBlock body)
{
    private const int TwoByteMark = 0xFE;

    private readonly OpCodeEncoding[] encodings = OpCodeTable.Encodings;
    private readonly int length = body.GetILReader().Length;
    private BlobReader bytes = body.GetILReader();

    public ILOpCode Op { get; private set; }

    /// <summary>A token, a variable, a constant's bits or a branch's distance, whether it is written or the opcode implies it.</summary>
    public long Operand { get; private set; }

    /// <summary>The distances of the latest switch.</summary>
    public int[]? Cases { get; private set; }

    /// <summary>Where the next instruction starts, which is what distances count from.</summary>
    public int End { get; private set; }

    public bool MoveNext()
    {
        if (End == length)
            return false;
        int row = bytes.ReadByte();
        var encoding = encodings[row == TwoByteMark ? 0x100 | bytes.ReadByte() : row];
        Op = encoding.Op;
        Operand = encoding.Size switch
        {
            0 => encoding.Implied,
            1 => Op is >= ILOpCode.Ldarg and <= ILOpCode.Stloc ? bytes.ReadByte() : bytes.ReadSByte(),
            2 => bytes.ReadUInt16(),
            4 => bytes.ReadInt32(),
            8 => bytes.ReadInt64(),
            OpCodeTable.Varies => ReadCases(),
            _ => throw Damaged(),
        };
        End = bytes.Offset;
        return true;
    }

    private static BadImageFormatException Damaged() => new("A method's IL is damaged.");

    private int ReadCases()
    {
        var count = bytes.ReadUInt32();
        Cases = count <= bytes.RemainingBytes / sizeof(int) ? new int[count] : throw Damaged();
        for (var i = 0; i < Cases.Length; i++)
            Cases[i] = bytes.ReadInt32();
        return Cases.Length;
    }
}
