using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

/// <summary>One thing that code does with a value. It holds whichever field the value came from.</summary>
internal abstract record Consequence;

/// <summary>The method gives it to its caller: as its result, or through the <c>ref</c> or <c>out</c> argument at a position.</summary>
internal sealed record Returned(Track Track, int Through = Returned.Result) : Consequence
{
    public const int Result = -1;
}

/// <summary>It is stored in a field of this assembly.</summary>
internal sealed record Kept(FieldDef Holder, Track Track) : Consequence;

/// <summary>It becomes a row of an array or span, and is not followed from there.</summary>
internal sealed record LostFromSight : Consequence;

/// <summary>It is changed, as a <see cref="Change"/> describes.</summary>
internal sealed record Altered(ChangeKind Kind, bool IsDeep, FieldRef? Field = null) : Consequence;

/// <summary>A value at one place: an instruction or argument of a method, what a method returns, or what a field holds.</summary>
internal sealed record Point(Member Member, int Position, Track Track);

/// <summary>All that becomes of a value in a method and those that it calls. Under recursion it grows after callers have read it.</summary>
internal sealed class FlowSummary
{
    private HashSet<Consequence>? known;
    private HashSet<Point>? followed;
    private List<Consequence>? consequences;
    private List<Action<Consequence>>? listeners;

    /// <summary>In the order in which they were found.</summary>
    public IReadOnlyList<Consequence> Consequences => consequences ?? (IReadOnlyList<Consequence>)[];

    /// <summary>False if this read of a variable has been followed already.</summary>
    public bool Visit(Point read) => (followed ??= []).Add(read);

    public void Add(Consequence? consequence)
    {
        if (consequence is null || !(known ??= []).Add(consequence))
            return;
        (consequences ??= []).Add(consequence);
        for (int i = 0, count = listeners?.Count ?? 0; i < count; i++)
            listeners![i](consequence);
    }

    /// <summary>Tells the listener of every consequence, also of those that are found later.</summary>
    public void Listen(Action<Consequence> listener)
    {
        (listeners ??= []).Add(listener);
        for (int i = 0, count = Consequences.Count; i < count; i++)
            listener(Consequences[i]);
    }
}
