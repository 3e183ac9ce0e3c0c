using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.IL;

/// <summary>Turns IL bytes into instructions, and rejects a branch that leads to none.</summary>
internal sealed class Decoder(MethodDef method)
{
    private readonly MethodBodyBlock body = method.Image.BodyOf(method.Handle) ?? throw new BadImageFormatException("A method has no IL.");

    /// <summary>Where each instruction starts, which is how symbols name them, and then where the last one ends.</summary>
    public List<int> Offsets => field ??= FindOffsets();

    private int Count => Offsets.Count - 1;

    public MethodCode Decode()
    {
        var code = new Instruction[Count];
        List<int[]>? longOperands = null;
        var reader = new ILReader(body);
        for (var at = 0; reader.MoveNext(); at++)
        {
            ref var instruction = ref code[at];
            (instruction.Op, instruction.Operand) = (reader.Op, (int)reader.Operand);
            if (instruction.IsConditional || instruction.IsJump)
            {
                instruction.Operand = Target(code, reader.End + reader.Operand);
            }
            else if (instruction.Op is Switch or Ldc_i8 or Ldc_r8)
            {
                instruction.Operand = (longOperands ??= []).Count;
                longOperands.Add(reader.Op == Switch ? Targets(code, reader) : [(int)reader.Operand, (int)(reader.Operand >> 32)]);
            }
        }
        if (Count == 0 || code[^1].FallsThrough)
            throw new BadImageFormatException("A method's IL runs past its end.");
        return new(method, code, Regions(body, code), longOperands, MetadataTokens.GetRowNumber(body.LocalSignature));
    }

    private List<int> FindOffsets()
    {
        List<int> offsets = [0];
        for (var reader = new ILReader(body); reader.MoveNext(); )
            offsets.Add(reader.End);
        return offsets;
    }

    private int[] Targets(Instruction[] code, ILReader reader) =>
        Array.ConvertAll(reader.Cases!, distance => Target(code, (long)reader.End + distance));

    private Region[] Regions(MethodBodyBlock block, Instruction[] code)
    {
        var regions = new Region[block.ExceptionRegions.Length];
        for (var i = 0; i < regions.Length; i++)
        {
            var region = block.ExceptionRegions[i];
            var start = NumberAt(region.TryOffset, Count - 1);
            var end = NumberAt((long)region.TryOffset + region.TryLength, Count);
            var entry = Target(code, region.Kind == ExceptionRegionKind.Filter ? region.FilterOffset : region.HandlerOffset);
            regions[i] = new(region.Kind, start, end, entry, NumberAt((long)region.HandlerOffset + region.HandlerLength, Count))
            {
                CaughtType = region.Kind switch
                {
                    ExceptionRegionKind.Catch => MetadataTokens.GetToken(region.CatchType),
                    ExceptionRegionKind.Filter when code[entry].Op == Isinst => code[entry].Operand,
                    _ => 0,
                },
            };
            code[start].OpensTry = true;
        }
        return regions;
    }

    private int Target(Instruction[] code, long offset)
    {
        var target = NumberAt(offset, Count - 1);
        code[target].IsTarget = true;
        return target;
    }

    private int NumberAt(long offset, int highest) =>
        offset is >= 0 and <= int.MaxValue && Offsets.BinarySearch((int)offset) is >= 0 and var number && number <= highest
            ? number
            : throw new BadImageFormatException("A branch leads to no instruction.");
}
