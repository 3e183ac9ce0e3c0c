using System.Reflection.Metadata;

namespace TableCheck.IL;

/// <summary>
/// The answers of <see cref="ValueFlow"/> for a whole method, from one simulation of its stack. Each slot of the stack holds the number of
/// the instruction that pushed it. Where ways meet with different numbers, the slot gets a new number that stands for both, like a phi
/// node.
/// </summary>
internal sealed class StackAnalysis
{
    private readonly MethodCode code;
    private readonly int[] firstOperand;
    private readonly List<int> operands;
    private readonly List<int[]> merges = [];
    private readonly int[] depths;
    private int[]? firstUse;
    private int[] nextUse = [];
    private int[] user = [];

    // One pass in IL order is enough: ECMA-335 III.1.7.5 requires the stack to be known by then.
    public StackAnalysis(ValueFlow flow)
    {
        code = flow.Code;
        firstOperand = new int[code.Exit + 1];
        depths = new int[code.Exit];
        operands = new(code.Exit);
        List<int> stack = [];
        var arriving = new int[]?[code.Exit];
        foreach (var region in code.Regions)
            arriving[region.Entry] = region.Catches ? [Merge([])] : [];

        var reachable = true;
        for (var at = 0; at < code.Exit; at++)
        {
            if (arriving[at] is { } other)
            {
                var merged = reachable && other.Length > 0 ? Combine(other, stack) : other;
                stack.Clear();
                stack.AddRange(merged);
            }
            ref readonly var instruction = ref code[at];
            depths[at] = stack.Count;
            Apply(instruction, at, stack, flow);
            foreach (var target in code.Targets(at))
            {
                if (target > at)
                    arriving[target] = arriving[target] is { } earlier ? Combine(earlier, stack) : stack.ToArray();
            }
            reachable = instruction.FallsThrough;
            if (!reachable)
                stack.Clear();
        }
        firstOperand[code.Exit] = operands.Count;
    }

    public int Operand(int at, int position) =>
        (uint)position < (uint)(firstOperand[at + 1] - firstOperand[at]) ? operands[firstOperand[at] + position] : throw Unbalanced();

    public int Depth(int at) => depths[at];

    /// <summary>The values that meet in one that is not single.</summary>
    public int[] Merged(int value) => merges[value - code.Exit];

    public List<Use> Uses(int value)
    {
        List<Use> uses = [];
        var first = firstUse ??= IndexUses();
        List<int>? pending = null;
        for (var next = 0; ; value = pending[next++])
        {
            for (var link = first[value] - 1; link >= 0; link = nextUse[link] - 1)
            {
                if (user[link] < code.Exit)
                    uses.Add(new(user[link], link - firstOperand[user[link]]));
                else if (!(pending ??= []).Contains(user[link]))
                    pending.Add(user[link]);
            }
            if (pending is null || next == pending.Count)
                return uses;
        }
    }

    private static BadImageFormatException Unbalanced() => new("A method's IL takes more from the stack than it holds.");

    private void Apply(in Instruction instruction, int at, List<int> stack, ValueFlow flow)
    {
        firstOperand[at] = operands.Count;
        var pops = flow.OperandCount(at);
        if ((uint)(instruction.Op == ILOpCode.Dup ? 1 : pops) > (uint)stack.Count || stack.Count > ushort.MaxValue)
            throw Unbalanced();
        if (instruction.Op == ILOpCode.Dup)
        {
            stack.Add(stack[^1]);
            return;
        }
        for (var i = stack.Count - pops; i < stack.Count; i++)
            operands.Add(stack[i]);
        stack.RemoveRange(stack.Count - pops, pops);
        if (flow.ResultCount(at) > 0)
            stack.Add(at);
        if (instruction.Op is ILOpCode.Leave or ILOpCode.Endfilter)
            stack.Clear();
        if (instruction.Op == ILOpCode.Endfilter)
            stack.Add(Merge([]));
    }

    private int[] Combine(int[] left, List<int> right)
    {
        if (left.Length != right.Count)
            return left;
        for (var i = 0; i < left.Length; i++)
            left[i] = left[i] == right[i] ? left[i] : Merge([left[i], right[i]]);
        return left;
    }

    private int Merge(int[] values)
    {
        merges.Add(values);
        return code.Exit + merges.Count - 1;
    }

    private int[] IndexUses()
    {
        var first = new int[code.Exit + merges.Count];
        user = new int[operands.Count + (2 * merges.Count)];
        nextUse = new int[user.Length];
        var link = 0;
        for (var at = 0; at < code.Exit; at++)
        {
            while (link < firstOperand[at + 1])
                Link(operands[link], at);
        }
        for (var merge = 0; merge < merges.Count; merge++)
        {
            foreach (var value in merges[merge])
                Link(value, code.Exit + merge);
        }
        return first;

        void Link(int value, int by)
        {
            (user[link], nextUse[link]) = (by, first[value]);
            first[value] = ++link;
        }
    }
}
