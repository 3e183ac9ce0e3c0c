using System.Reflection.Metadata;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Code;

/// <summary>A protected region and its handler, as instruction numbers with exclusive ends.</summary>
/// <param name="Kind">The kind of handler.</param>
/// <param name="Start">The first protected instruction.</param>
/// <param name="End">The end of the protected instructions.</param>
/// <param name="Entry">Where an exception enters: the filter if there is one, else the handler.</param>
/// <param name="HandlerEnd">The end of the handler.</param>
internal sealed record Region(ExceptionRegionKind Kind, int Start, int End, int Entry, int HandlerEnd)
{
    public bool Catches => Kind is ExceptionRegionKind.Catch or ExceptionRegionKind.Filter;

    public bool Protects(int at) => at >= Start && at < End;
}

/// <summary>Turns IL bytes into instructions, and rejects IL that names what does not exist. Reuses its buffers between methods.</summary>
internal sealed class Decoder
{
    private Instruction[] buffer = [];
    private int[] numberAt = [];
    private int length;

    private static unsafe ReadOnlySpan<byte> Bytes(MethodBodyBlock body)
    {
        var reader = body.GetILReader();
        return new(reader.StartPointer, reader.Length);
    }

    public Instruction[] Decode(MethodBodyBlock body, List<int[]> switches, List<Region> regions)
    {
        var il = Bytes(body);
        length = il.Length;
        if (numberAt.Length <= length)
            numberAt = new int[Math.Max(length + 1, 2 * numberAt.Length)];
        Array.Clear(numberAt, 0, length + 1);
        var count = 0;
        for (var at = 0; at < il.Length; count++)
        {
            if (count == buffer.Length)
                Grow();
            numberAt[at] = count + 1;
            buffer[count] = Next(il, ref at, switches);
        }
        numberAt[length] = count + 1;
        if (count == 0 || buffer[count - 1].FallsThrough)
            throw new BadImageFormatException("A method's IL runs past its end.");

        var code = new Instruction[count];
        Array.Copy(buffer, code, count);
        Link(code, switches);
        foreach (var region in body.ExceptionRegions)
        {
            var entry = Target(region.Kind == ExceptionRegionKind.Filter ? region.FilterOffset : region.HandlerOffset);
            regions.Add(new(region.Kind, Target(region.TryOffset), Number((long)region.TryOffset + region.TryLength), entry,
                Number((long)region.HandlerOffset + region.HandlerLength)));
            code[regions[^1].Start].OpensTry = true;
            code[entry].IsTarget = true;
        }
        return code;
    }

    private static Instruction Next(ReadOnlySpan<byte> il, ref int at, List<int[]> switches)
    {
        var offset = at;
        var op = OpCodeTable.Read(il, ref at, out var size);
        long operand = size switch
        {
            0 => 0,
            1 => op is >= Ldarg_s and <= Stloc_s ? il[at] : (sbyte)il[at],
            2 => il[at] | (il[at + 1] << 8),
            8 when op != Switch => (uint)OpCodeTable.Int32(il, at) | ((long)OpCodeTable.Int32(il, at + 4) << 32),
            _ => OpCodeTable.Int32(il, at),
        };
        if (op == Switch)
        {
            var targets = new int[operand];
            for (var i = 0; i < targets.Length; i++)
                targets[i] = at + size + OpCodeTable.Int32(il, at + 4 + (4 * i));
            operand = switches.Count;
            switches.Add(targets);
        }
        at += size;
        return op switch
        {
            >= Ldarg_0 and <= Ldarg_3 => new(offset, Ldarg, op - Ldarg_0),
            >= Ldloc_0 and <= Ldloc_3 => new(offset, Ldloc, op - Ldloc_0),
            >= Stloc_0 and <= Stloc_3 => new(offset, Stloc, op - Stloc_0),
            >= Ldarg_s and <= Stloc_s => new(offset, Ldarg + (ushort)(op - Ldarg_s), operand),
            >= Ldc_i4_m1 and <= Ldc_i4_8 => new(offset, Ldc_i4, (int)op - (int)Ldc_i4_0),
            Ldc_i4_s => new(offset, Ldc_i4, operand),
            >= Br_s and <= Blt_un_s => new(offset, Br + (ushort)(op - Br_s), at + operand),
            >= Br and <= Blt_un => new(offset, op, at + operand),
            Leave or Leave_s => new(offset, Leave, at + operand),
            _ => new(offset, op, operand),
        };
    }

    private void Grow()
    {
        var larger = new Instruction[Math.Max(256, 2 * buffer.Length)];
        Array.Copy(buffer, larger, buffer.Length);
        buffer = larger;
    }

    private void Link(Instruction[] code, List<int[]> switches)
    {
        for (var i = 0; i < code.Length; i++)
        {
            if (code[i].IsConditional || code[i].IsJump)
                code[code[i].Operand = Target(code[i].Operand)].IsTarget = true;
        }
        foreach (var targets in switches)
        {
            for (var i = 0; i < targets.Length; i++)
                code[targets[i] = Target(targets[i])].IsTarget = true;
        }
    }

    private int Target(long offset) => Number(offset == length ? -1 : offset);

    private int Number(long offset) =>
        offset >= 0 && offset <= length && numberAt[offset] > 0
            ? numberAt[offset] - 1
            : throw new BadImageFormatException("A branch leads to no instruction.");
}
