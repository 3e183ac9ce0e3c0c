namespace TableCheck.Code.Scanning;

/// <summary>
/// Follows the integer locals of one method that are stepped, as in <c>i++</c>. A loop's counter starts at a constant but does not stay one,
/// so it is only worth judging if a constant bounds it too. After a step, in the order of the code, it may be past any such constant.
/// </summary>
internal sealed class Counters(Leads leads)
{
    private Local[] locals = new Local[64];
    private int firstPlace;

    // The latest step, if control can go straight on from it to the instruction at hand; else below zero.
    private int stepped;
    private int steppedAt;

    /// <param name="count">How many locals it has.</param>
    /// <param name="first">The place of the first.</param>
    public void StartMethod(int count, int first)
    {
        locals = count > locals.Length ? new Local[count] : locals;
        for (var i = 0; i < count; i++)
            locals[i] = default;
        (firstPlace, stepped) = (first, -1);
    }

    public bool IsStepped(int local) => locals[local].IsStepped;

    public void Store(int local, in Sketch value)
    {
        ref var stored = ref locals[local];
        stored.IsStepped = value.Source == firstPlace + local;
        if (stored.IsStepped)
            (stepped, steppedAt) = (local, leads.Offset);
        else
            stored.AssignedAt = leads.Offset;
    }

    /// <summary>Control does not go on to the next instruction.</summary>
    public void Leave() => stepped = -1;

    /// <summary>A branch leads back to this offset.</summary>
    public void LoopFrom(int offset)
    {
        if (stepped >= 0 && steppedAt >= offset && locals[stepped].AssignedAt < offset)
            leads.NoteCounter(firstPlace + stepped, offset);
        stepped = -1;
    }

    private struct Local
    {
        public int AssignedAt;
        public bool IsStepped;
    }
}
