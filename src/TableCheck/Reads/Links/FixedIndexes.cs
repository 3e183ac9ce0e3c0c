using System.Reflection.Metadata;
using TableCheck.IL;

namespace TableCheck.Reads.Links;

/// <summary>
/// Indexes that no enum has a part in: a constant, and a counter that starts at a constant and is compared with one.
/// The highest value of a counter is only an estimate, which spares asking the judge about loops that are plainly in range.
/// </summary>
internal sealed class FixedIndexes(AssemblyCode code)
{
    private const int Farthest = 8;

    // The reads in one loop follow each other, and share its counter.
    private Bound? latest;

    public Index? Of(ReadSite site)
    {
        var (node, stride, offset, ceiling) = (site.Node.Operand(site.Index), 1L, 0L, long.MaxValue);
        for (var steps = 0; node is not null && steps < Farthest; steps++)
        {
            if (node.Constant is { } constant)
                return new(null, 0, (stride * constant) + offset, node);
            if (Linear.Of(node) is { } step)
            {
                (node, stride, offset) = (node.Operand(step.Position), stride * step.Factor, offset + (stride * step.Addend));
                continue;
            }
            var stores = StoresOf(node);
            if (stores.Count > 1)
            {
                return Counter(node, stores) is var (start, highest)
                    ? new(null, 0, Math.Min(ceiling, (stride * highest) + offset), start) { IsCounter = true }
                    : null;
            }
            if (stores is [var tested] && BoundBetween(tested, node) is { } bound)
                ceiling = Math.Min(ceiling, (stride * bound) + offset);
            node =
                node.Instruction.IsConversion ? node.Operand(0)
                : stores is [var only] ? ValueOf(only)
                : null;
        }
        return null;
    }

    // As in "i++; if (i < 7) table[i]": a test after the store jumps over the load unless the variable is within a bound.
    private static long? BoundBetween(Node store, Node load)
    {
        for (
            var test = load with { At = load.At - 1 };
            test.At > store.At && !test.Flow.Code[test.At + 1].IsTarget;
            test = test with { At = test.At - 1 }
        )
        {
            if (
                test.Instruction.Op is ILOpCode.Bge or ILOpCode.Bgt
                && test.Operand(0) is { } tested
                && tested.At > store.At
                && load.Instruction.Op == ILOpCode.Ldloc
                && IsSameVariable(tested, load)
            )
                return BoundAt(test, 0);
            if (load.At - test.At > Farthest)
                break;
        }
        return null;
    }

    private static bool IsSameVariable(Node left, Node right) =>
        left.Instruction.Op == right.Instruction.Op && left.Instruction.Operand == right.Instruction.Operand;

    // The stores of a local, also of one that a state machine keeps in a field.
    private List<Node> StoresOf(Node load)
    {
        if (load.Instruction.Op == ILOpCode.Ldloc)
            return load.Flow.Variables.IsPassedByReference(load.At) ? [] : load.Stores();
        var writes =
            load.Instruction.Op == ILOpCode.Ldfld && load.Field.Definition is { Owner.IsGenerated: true } field ? code.Writes(field) : [];
        return writes.TrueForAll(write => write.StoresField && write.Method == load.Method)
            ? writes.ConvertAll(write => load with { At = write.At })
            : [];
    }

    private Count? Counter(Node load, List<Node> stores)
    {
        // A state machine may keep the counters of several loops in one field.
        var start = stores.FindLast(store => store.At < load.At && ValueOf(store)?.Constant is not null) is { } assignment
            ? ValueOf(assignment)
            : null;
        if (start is null || !load.Flow.Code.IsInLoop(load.At) || !stores.Exists(store => IsMadeFrom(ValueOf(store), load, Farthest)))
            return null;
        if (latest?.Stores.SequenceEqual(stores) != true)
            latest = new(stores, HighestBound(load, stores));
        var first = start.Constant!.Value;
        return latest.Highest is { } bound && Math.Max(first, bound) is var top
            ? new(start, top - ((top - first) % StepOf(load, stores)))
            : null;
    }

    private long? HighestBound(Node load, List<Node> stores)
    {
        var isLocal = load.Instruction.Op == ILOpCode.Ldloc;
        var loads = isLocal ? load.Flow.Variables.Reads(Variables.Of(load.Instruction)) : LoadsOfField(load);
        long? highest = null;
        foreach (var at in loads)
        {
            foreach (var use in load.Flow.Uses(at))
            {
                if (BoundAt(load with { At = use.At }, use.Position) is { } bound && (!isLocal || SeesAnyOf(load with { At = at }, stores)))
                    highest = Math.Max(highest ?? bound, bound);
            }
        }
        return highest;
    }

    private static Node? ValueOf(Node store) => store.Operand(store.OperandCount - 1);

    private List<int> LoadsOfField(Node load)
    {
        List<int> loads = [];
        foreach (var usage in code.Usages.Of(load.Field.Definition!).FindAll(usage => usage.LoadsField && usage.Method == load.Method))
            loads.Add(usage.At);
        return loads;
    }

    // Whether a value may come of the variable that a load reads. One that is only ever given other values counts nothing.
    private static bool IsMadeFrom(Node? value, Node load, int depth)
    {
        if (value is null || depth == 0 || IsSameVariable(value, load))
            return true;
        if (value.Instruction.Op == ILOpCode.Ldloc)
            return value.Stores() is [var store] && IsMadeFrom(ValueOf(store), load, depth - 1);
        return MethodCode.Any(0, value.OperandCount, position => IsMadeFrom(value.Operand(position), load, depth - 1));
    }

    // One variable may count several loops, each with a bound of its own.
    private static bool SeesAnyOf(Node load, List<Node> stores) =>
        load.Flow.Variables.StoresBefore(load.At).Exists(seen => stores.Exists(store => store.At == seen));

    // What a local counts by, if one store starts it and one other adds to it; else one.
    private static long StepOf(Node load, List<Node> stores) =>
        load.Instruction.Op == ILOpCode.Ldloc
        && stores is [var start, var next]
        && start.Operand(0)?.Constant is not null
        && next.Operand(0) is { } sum
        && Linear.Of(sum) is { Factor: 1, Addend: > 0 } step
        && sum.Operand(step.Position) is { } own
        && IsSameVariable(own, load)
            ? step.Addend
            : 1;

    private static long? BoundAt(Node comparison, int position) =>
        comparison.Instruction.Op switch
        {
            _ when position != 0 => null,
            ILOpCode.Blt or ILOpCode.Blt_un or ILOpCode.Clt or ILOpCode.Clt_un or ILOpCode.Bge or ILOpCode.Bge_un or ILOpCode.Bne_un =>
                comparison.Operand(1)?.Constant - 1,
            ILOpCode.Ble or ILOpCode.Ble_un or ILOpCode.Cgt or ILOpCode.Cgt_un or ILOpCode.Bgt or ILOpCode.Bgt_un => comparison
                .Operand(1)
                ?.Constant,
            _ => null,
        };

    private sealed record Bound(List<Node> Stores, long? Highest);

    private sealed record Count(Node Start, long Highest);
}
