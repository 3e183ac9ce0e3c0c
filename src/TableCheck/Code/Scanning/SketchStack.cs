using System.Runtime.CompilerServices;

namespace TableCheck.Code.Scanning;

/// <summary>
/// The IL stack during the scan. One pass in order is enough, since the stack before an instruction is known by then (ECMA-335 III.1.7.5).
/// Popping too much gives a plain value, which is what the exception at the start of a handler is.
/// </summary>
internal sealed class SketchStack(FlowGraph graph)
{
    // What forward branches carry, the nearest target last. Most carry nothing, and are not listed.
    private readonly List<Carried> carried = [];
    private Sketch[] values = new Sketch[64];
    private Sketch plain;
    private int height;

    /// <summary>The offset of the nearest instruction that a branch carries values to.</summary>
    public int NextJoin { get; private set; } = int.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Sketch Push()
    {
        if (height == values.Length)
            Grow();
        return ref values[height++];
    }

    /// <summary>Good until the next push.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Sketch Pop() => ref height > 0 ? ref values[--height] : ref Plain();

    /// <summary>The value that has so many above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Sketch Peek(int above = 0) => ref above < height ? ref values[height - 1 - above] : ref Plain();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drop(int count) => height = count < height ? height - count : 0;

    public void Clear() => height = 0;

    public void StartMethod()
    {
        if (NextJoin != int.MaxValue)
            carried.Clear();
        (height, NextJoin) = (0, int.MaxValue);
    }

    public void BranchTo(int target)
    {
        if (height == 0)
            return;
        for (var i = 0; i < height; i++)
            values[i].Share();
        var copy = new Sketch[height];
        Array.Copy(values, copy, height);
        var position = carried.Count;
        while (position > 0 && carried[position - 1].Target < target)
            position--;
        carried.Insert(position, new(target, copy));
        NextJoin = carried[^1].Target;
    }

    /// <summary>Joins in what branches carry to this offset.</summary>
    public void JoinAt(int offset)
    {
        for (; NextJoin <= offset; NextJoin = carried.Count > 0 ? carried[^1].Target : int.MaxValue)
        {
            var arriving = carried.Pop().Values;
            for (var i = 0; i < arriving.Length; i++)
            {
                if (i < height)
                    values[i] = graph.Join(values[i], arriving[i]);
                else
                    Push() = arriving[i];
            }
        }
    }

    private ref Sketch Plain()
    {
        plain = Sketch.Plain;
        return ref plain;
    }

    private void Grow()
    {
        var more = height <= ushort.MaxValue ? new Sketch[2 * height] : throw new BadImageFormatException("A method's IL overflows its stack.");
        Array.Copy(values, more, height);
        values = more;
    }

    private sealed record Carried(int Target, Sketch[] Values);
}
