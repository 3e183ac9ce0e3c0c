using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Code;

/// <summary>Turns IL bytes into instructions, and rejects a branch that leads to none. Reuses its buffer between methods.</summary>
internal sealed class Decoder(MethodBodies bodies)
{
    private readonly List<int> offsets = [];
    private int count;

    public MethodCode Decode(MethodDef method)
    {
        var address = method.Row.RelativeVirtualAddress;
        var il = bodies.IL(address, out var locals);
        FindOffsets(il);
        var code = new Instruction[count];
        List<int[]>? longOperands = null;
        var reader = new ILReader(il);
        for (var at = 0; reader.MoveNext(); at++)
        {
            ref var instruction = ref code[at];
            (instruction.Op, instruction.Operand) = (reader.Op, reader.Operand);
            if (instruction.IsConditional || instruction.IsJump)
            {
                instruction.Operand = Target(code, (long)reader.End + instruction.Operand);
            }
            else if (instruction.Op is Switch or Ldc_i8 or Ldc_r8)
            {
                instruction.Operand = (longOperands ??= []).Count;
                longOperands.Add(LongOperand(il, reader, code));
            }
        }
        if (count == 0 || code[count - 1].FallsThrough)
            throw new BadImageFormatException("A method's IL runs past its end.");
        if (locals != 0 && locals >> 24 != (int)HandleKind.StandaloneSignature)
            throw AssemblyImage.BadToken();
        return new(method, code, bodies.Block(address) is { } block ? Regions(block, code) : [], longOperands, locals & 0xFFFFFF);
    }

    /// <summary>Where each instruction of a method starts, which is how symbols name them.</summary>
    public int[] Offsets(MethodDef method)
    {
        FindOffsets(bodies.IL(method.Row));
        return [.. offsets.GetRange(0, count)];
    }

    private void FindOffsets(ReadOnlySpan<byte> il)
    {
        offsets.Clear();
        offsets.Add(0);
        for (var reader = new ILReader(il); reader.MoveNext();)
            offsets.Add(reader.End);
        count = offsets.Count - 1;
    }

    // The targets of a switch, or the low and the high half of a constant.
    private int[] LongOperand(ReadOnlySpan<byte> il, in ILReader reader, Instruction[] code)
    {
        if (reader.Op != Switch)
            return [reader.Operand, ILReader.Int32(il, reader.OperandOffset + 4)];
        var targets = new int[reader.Operand];
        for (var i = 0; i < targets.Length; i++)
            targets[i] = Target(code, (long)reader.End + ILReader.Int32(il, reader.OperandOffset + (4 * (i + 1))));
        return targets;
    }

    private Region[] Regions(MethodBodyBlock block, Instruction[] code)
    {
        var regions = new Region[block.ExceptionRegions.Length];
        for (var i = 0; i < regions.Length; i++)
        {
            var region = block.ExceptionRegions[i];
            var start = NumberAt(region.TryOffset, count - 1);
            var end = NumberAt((long)region.TryOffset + region.TryLength, count);
            var entry = Target(code, region.Kind == ExceptionRegionKind.Filter ? region.FilterOffset : region.HandlerOffset);
            regions[i] = new(region.Kind, start, end, entry, NumberAt((long)region.HandlerOffset + region.HandlerLength, count))
            {
                CaughtType = region.Kind == ExceptionRegionKind.Catch ? MetadataTokens.GetToken(region.CatchType) : 0,
            };
            code[start].OpensTry = true;
        }
        return regions;
    }

    private int Target(Instruction[] code, long offset)
    {
        var target = NumberAt(offset, count - 1);
        code[target].IsTarget = true;
        return target;
    }

    private int NumberAt(long offset, int highest) =>
        offset is >= 0 and <= int.MaxValue && offsets.PositionOf((int)offset) is >= 0 and var number && number <= highest
            ? number
            : throw new BadImageFormatException("A branch leads to no instruction.");
}
