namespace TableCheck.Prefilter;

/// <summary>
/// The IL stack during the scan. One pass in order is enough, since the stack before an instruction is known by then (ECMA-335 III.1.7.5).
/// Popping too much gives a plain value, which is what the exception at the start of a handler is.
/// </summary>
internal sealed class OperandStack(FlowGraph graph)
{
    private AbstractValue[] values = new AbstractValue[16];

    // The stacks that forward branches carry to their targets, the nearest target last. Most carry none, and are not listed.
    private readonly List<Carried> carried = [];
    private int height;

    // The offset of that target.
    private int nextJoin = int.MaxValue;

    public void Push(in AbstractValue value)
    {
        if (height == values.Length)
            Grow();
        values[height++] = value;
    }

    public AbstractValue Pop() => height > 0 ? values[--height] : AbstractValue.Plain;

    /// <summary>The value that has so many above it.</summary>
    public AbstractValue Peek(int above = 0) => (uint)above < height ? values[height - 1 - above] : AbstractValue.Plain;

    public void Drop(int count) => height = Math.Max(0, height - count);

    public void Clear() => height = 0;

    public void StartMethod()
    {
        Clear();
        carried.Clear();
        nextJoin = int.MaxValue;
    }

    public void BranchTo(int target)
    {
        if (height == 0)
            return;
        var copy = new AbstractValue[height];
        Array.Copy(values, copy, height);
        nextJoin = Math.Min(nextJoin, target);
        carried.Insert(PositionOf(target), new(target, copy));
    }

    /// <summary>Joins in what branches carry to this offset.</summary>
    public void JoinAt(int offset)
    {
        for (; nextJoin <= offset; nextJoin = carried.Count > 0 ? carried[^1].Target : int.MaxValue)
        {
            var arriving = carried.Pop().Values;
            for (var i = 0; i < arriving.Length; i++)
            {
                if (i < height)
                    values[i] = graph.Join(values[i], arriving[i]);
                else
                    Push(arriving[i]);
            }
        }
    }

    private int PositionOf(int target) => carried.CountBefore(other => other.Target < target);

    private void Grow() =>
        Array.Resize(
            ref values,
            height <= ushort.MaxValue ? 2 * height : throw new BadImageFormatException("A method's IL overflows its stack.")
        );

    private sealed record Carried(int Target, AbstractValue[] Values);
}
