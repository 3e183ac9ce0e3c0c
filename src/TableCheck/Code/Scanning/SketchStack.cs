using System.Runtime.CompilerServices;

namespace TableCheck.Code.Scanning;

/// <summary>
/// The IL stack during the scan. One pass in order is enough, since the stack before an instruction is known by then (ECMA-335 III.1.7.5).
/// Popping too much gives a plain value, which is what the exception at the start of a handler is.
/// </summary>
internal sealed class SketchStack(FlowGraph graph)
{
    // What forward branches carry, the nearest target last. Most carry nothing, and are not listed.
    private Carried[] carried = new Carried[16];
    private int branches;

    // The values of those branches, one run after another.
    private Sketch[] saved = new Sketch[64];
    private int savedCount;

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

    public void StartMethod() => (height, branches, NextJoin) = (0, 0, int.MaxValue);

    public void BranchTo(int target)
    {
        if (height == 0)
            return;
        savedCount = branches == 0 ? 0 : savedCount;
        saved = WithRoom(saved, savedCount + height);
        for (var i = 0; i < height; i++)
        {
            values[i].Share();
            saved[savedCount + i] = values[i];
        }
        carried = WithRoom(carried, ++branches);
        var position = branches - 1;
        for (; position > 0 && carried[position - 1].Target < target; position--)
            carried[position] = carried[position - 1];
        carried[position] = new() { Target = target, First = savedCount, Count = height };
        (savedCount, NextJoin) = (savedCount + height, carried[branches - 1].Target);
    }

    /// <summary>Joins in what branches carry to this offset.</summary>
    public void JoinAt(int offset)
    {
        for (; NextJoin <= offset; NextJoin = branches > 0 ? carried[branches - 1].Target : int.MaxValue)
        {
            var arriving = carried[--branches];
            for (var i = 0; i < arriving.Count; i++)
            {
                if (i < height)
                    values[i] = graph.Join(values[i], saved[arriving.First + i]);
                else
                    Push() = saved[arriving.First + i];
            }
        }
    }

    private static T[] WithRoom<T>(T[] items, int count)
    {
        if (count <= items.Length)
            return items;
        var more = new T[2 * count];
        Array.Copy(items, more, items.Length);
        return more;
    }

    private ref Sketch Plain()
    {
        plain = Sketch.Plain;
        return ref plain;
    }

    private void Grow() =>
        values = height <= ushort.MaxValue ? WithRoom(values, height + 1) : throw new BadImageFormatException("A method's IL overflows its stack.");

    private struct Carried
    {
        public int Target;
        public int First;
        public int Count;
    }
}
