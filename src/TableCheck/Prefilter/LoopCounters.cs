namespace TableCheck.Prefilter;

/// <summary>
/// Finds the integer locals of one method that count a loop. In <c>for (var i = 0; i &lt; 3; i++) Use(rows[i]);</c> the read needs 3 rows.
/// A read that stands after the <c>i++</c> may need more.
/// </summary>
internal sealed class LoopCounters(Sinks sinks)
{
    private const int None = -1;

    private Local[] locals = [];
    private int firstNode;

    // The latest local that was stepped, if control can go straight on from there to the instruction at hand.
    private int stepped;
    private int steppedAt;

    /// <param name="count">How many locals it has.</param>
    /// <param name="first">The node of the first.</param>
    public void StartMethod(int count, int first)
    {
        locals = count > locals.Length ? new Local[count] : locals;
        Array.Clear(locals, 0, count);
        (firstNode, stepped) = (first, None);
    }

    /// <summary>Whether the latest store to a local, in the order of the code, was made from the local itself.</summary>
    public bool IsStepped(int local) => locals[local].IsStepped;

    public void Store(int local, in AbstractValue value)
    {
        ref var stored = ref locals[local];
        stored.IsStepped = value.Node == firstNode + local;
        if (stored.IsStepped)
            (stepped, steppedAt) = (local, sinks.Offset);
        else
            stored.AssignedAt = sinks.Offset;
    }

    /// <summary>Control does not go on to the next instruction.</summary>
    public void Leave() => stepped = None;

    /// <summary>A branch leads back to this offset. A local that is assigned before the loop and stepped at its end counts it.</summary>
    public void LoopFrom(int offset)
    {
        if (stepped != None && steppedAt >= offset && locals[stepped].AssignedAt < offset)
            sinks.NoteCounter(firstNode + stepped, offset);
        stepped = None;
    }

    private struct Local
    {
        public int AssignedAt;
        public bool IsStepped;
    }
}
