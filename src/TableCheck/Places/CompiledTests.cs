using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;

namespace TableCheck.Places;

/// <summary>An instruction that compares a value of an enum with constants.</summary>
/// <param name="Node">The instruction.</param>
/// <param name="Enum">The enum.</param>
/// <param name="Subject">The same for each test of one value.</param>
/// <param name="Values">The constants that it tells from the others.</param>
internal sealed record CompiledTest(Node Node, EnumInfo Enum, string Subject, List<decimal> Values);

/// <summary>
/// Reads the tests that compilers turn a switch or a comparison into: a jump table, an equality, or a range of adjacent cases.
/// </summary>
internal static class CompiledTests
{
    private const int Farthest = 8;
    private const int WidestRange = 10_000;

    public static CompiledTest? At(Node node, Predicate<TypeSig> isWanted)
    {
        var op = node.Instruction.Op;
        if (!node.Instruction.Branches && op is not (>= ILOpCode.Ceq and <= ILOpCode.Clt_un))
            return null;
        var isBinary = node.OperandCount == 2;
        var position = isBinary && node.Operand(0)?.Constant is not null ? 1 : 0;
        var constant = isBinary ? node.Operand(1 - position)?.Constant : 0;
        if (constant is null || SubjectOf(node.Operand(position), isWanted) is not var (info, subject, offset, mask))
            return null;
        IEnumerable<long> values = op switch
        {
            _ when mask is not null => info.IsFlags && info.IsSingleBit(mask.Value) ? [mask.Value] : [],
            ILOpCode.Switch => Cases(node, subject, isWanted),
            ILOpCode.Brtrue or ILOpCode.Brfalse or ILOpCode.Beq or ILOpCode.Bne_un or ILOpCode.Ceq => [constant.Value],
            ILOpCode.Cgt_un when constant == 0 => [0],
            ILOpCode.Ble_un or ILOpCode.Bgt_un or ILOpCode.Cgt_un when position == 0 && constant is > 0 and < WidestRange => Enumerable
                .Range(0, (int)constant.Value + 1)
                .Select(index => (long)index),
            _ => [],
        };
        return new(node, info, subject, [.. values.Select(value => Number.Of(value + offset, info.Underlying).As(info.Underlying))]);
    }

    // The enum that a tested value is of, what was subtracted from it, and the bits that it was masked with.
    private static (EnumInfo Enum, string Subject, long Offset, long? Mask)? SubjectOf(Node? node, Predicate<TypeSig> isWanted)
    {
        var (offset, mask) = (0L, (long?)null);
        for (var steps = 0; node is not null && steps < Farthest; steps++)
        {
            if (node.DeclaredType() is { Kind: TypeKind.Named, Primitive: 0 } type)
                return isWanted(type) && type.Enum is { } info ? (info, KeyOf(node, Farthest), offset, mask) : null;
            if (Linear.Of(node) is { Factor: 1 } step)
                (node, offset) = (node.Operand(step.Position), offset - step.Addend);
            else if (node.Instruction.Op == ILOpCode.And && node.Operand(1)?.Constant is { } bits)
                (node, mask) = (node.Operand(0), bits);
            else if (node.Behind() is var earlier && earlier != node)
                node =
                    node.Instruction.IsConversion ? node.Operand(0)
                    : node.Stores() is [var store, ..] ? store.Operand(0)
                    : earlier;
            else
                node = null;
        }
        return null;
    }

    private static string KeyOf(Node load, int depth)
    {
        var node = load.Behind();
        var instruction = node.Instruction;
        var isRepeatable =
            instruction.UsesField
            || instruction.LoadsElement
            || instruction.LoadsIndirect
            || (instruction.IsCall && (node.Callee.Name.HasPrefix("get_") || node.Callee.Owner.Name == Casts.Nullable));
        return instruction.UsesVariable ? $"v{Variables.Of(instruction)}"
            : instruction.IsInteger ? $"c{node.Constant}"
            : !isRepeatable || depth == 0 ? $"@{node.At}"
            : $"{instruction.Operand}({string.Concat(Enumerable.Range(0, node.OperandCount).Select(position => node.Operand(position) is { } part ? KeyOf(part, depth - 1) : "?"))})";
    }

    // A gap in a jump table leads where a value outside it goes, perhaps through further tests.
    private static IEnumerable<long> Cases(Node table, string subject, Predicate<TypeSig> isWanted)
    {
        var body = table.Flow.Code;
        HashSet<int> defaults = [];
        for (var at = Landing(body, table.At + 1); defaults.Add(at); )
        {
            var next = Enumerable
                .Range(at, Math.Min(Farthest, body.Exit - at))
                .FirstOrDefault(step => body[step].Branches || !body[step].FallsThrough);
            if (body[next].Branches && next >= at && SubjectOf((table with { At = next }).Operand(0), isWanted)?.Subject == subject)
                at = Landing(body, body[next].Op is ILOpCode.Bne_un or ILOpCode.Bgt_un or ILOpCode.Brtrue ? body[next].Operand : next + 1);
        }
        var targets = body.SwitchTargets(table.At);
        return Enumerable
            .Range(0, targets.Length)
            .Where(index => !defaults.Contains(Landing(body, targets[index])))
            .Select(index => (long)index);
    }

    private static int Landing(MethodCode body, int at)
    {
        for (var steps = 0; steps < Farthest && body[at].Op == ILOpCode.Br; steps++)
            at = body[at].Operand;
        return at;
    }
}
