using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Memory;

/// <summary>A stretch of a run in which writes to the objects that already existed are recorded.</summary>
internal sealed class Scope(int birth, int depth)
{
    public int Birth => birth;

    /// <summary>How many scopes of its kind are open around it.</summary>
    public int Depth => depth;

    public SlotMap Record { get; } = new();
}

/// <summary>
/// The one writer of a run's objects, with an undo log. Each way of a branch runs in a scope that records what its writes replace,
/// and that is then undone, so a branch costs what it changes and not what the heap holds. An object that is made inside a scope needs no
/// record.
/// </summary>
internal sealed class Heap
{
    private readonly List<Scope> branches = [];
    private readonly List<Scope> watches = [];
    private static int heaps;
    private Scope? innermost;
    private int births;
    private int notedBefore;
    private HeapObject? unnoted;

    /// <summary>With an object's birth, this tells it from every other object of the process.</summary>
    public int Number { get; } = Interlocked.Increment(ref heaps);

    public bool IsBranching => branches.Count > 0;

    /// <summary>An object that <see cref="NoteChangesBesides"/> is about has been given another value.</summary>
    public bool HasChanged => notedBefore == 0;

    /// <summary>Starts to look for a change to any of the objects that exist now, except one.</summary>
    public void NoteChangesBesides(HeapObject ignored) => (notedBefore, unnoted) = (births, ignored);

    public int NextBirth() => births++;

    public void Write(HeapObject target, int slot, Value? value)
    {
        if (innermost is not null && target.Birth < innermost.Birth)
            innermost.Record.Keep(target, slot, target[slot]);
        for (var i = watches.Count - 1; i >= 0 && target.Birth < watches[i].Birth; i--)
            Note(watches[i].Record, target, slot, value);

        // The count of a dictionary's entries as they were written is only for messages.
        if (target.Birth < notedBefore && target != unnoted && slot != Slot.Given && !Lattice.Same(target[slot], value))
            notedBefore = 0;
        target.Put(slot, value);
    }

    /// <summary>Starts recording what each slot held before it was first written.</summary>
    public Scope BeginBranch() => innermost = Begin(branches, births);

    public static void Undo(Scope branch)
    {
        foreach (var entry in branch.Record)
            entry.Target.Put(entry.Slot, entry.Value);
        branch.Record.Clear();
    }

    public void EndBranch()
    {
        branches.Pop();
        innermost = branches.Count > 0 ? branches[^1] : null;
    }

    /// <summary>Starts recording every slot that is written, on any way, with the objects that were stored in it.</summary>
    /// <param name="before">Only for the objects that were made before this birth; by default, for all that exist.</param>
    public Scope BeginWatch(int before = int.MaxValue) => Begin(watches, Math.Min(before, births));

    public void EndWatch() => watches.RemoveAt(watches.Count - 1);

    /// <summary>What the slots written since a branch began hold now.</summary>
    public SlotMap Changes(Scope branch)
    {
        var changes = new SlotMap();
        for (var i = branch.Depth; i < branches.Count; i++)
        {
            foreach (var (target, slot) in branches[i].Record)
                changes.Set(target, slot, target[slot]);
        }
        return changes;
    }

    private static void Note(SlotMap record, HeapObject target, int slot, Value? value)
    {
        if (Lattice.Same(target[slot], value))
            return;
        var earlier = record.Find(target, slot)?.Value;
        record.Set(target, slot, value is { ReachesHeap: true } ? new Unknown("", earlier is null ? [value] : [earlier, value]) : earlier);
    }

    private static Scope Begin(List<Scope> scopes, int birth)
    {
        scopes.Add(new(birth, scopes.Count));
        return scopes[^1];
    }
}
