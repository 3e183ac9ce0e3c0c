using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation;

/// <summary>
/// What becomes of an exception. On a way that may not be taken, or under a catch, it just ends that way.
/// Anywhere else the initialiser always fails. The run then goes on, as a compiler does after an error,
/// so that the field that is to blame is refused and its neighbours are still checked.
/// </summary>
internal sealed class Exceptions(Run run)
{
    private readonly List<Blame> blamed = [];
    private List<Collection> beingBuilt = [];
    private bool isInStatement;
    private bool hasSpoiledAField;

    /// <summary>How many deferred queries are being worked out. Their consumer may stop before the row that throws.</summary>
    public int Deferrals { get; set; }

    /// <summary>What ended the latest way that died.</summary>
    public Thrown? Last { get; private set; }

    /// <summary>The first exception that always happens and that no field has taken the blame for yet.</summary>
    public Thrown? Pending { get; private set; }

    /// <summary>Code that throws here throws every time.</summary>
    public bool AreCertain => run.Catchers == 0 && Deferrals == 0 && !run.Heap.IsBranching && run.Observer is null;

    /// <summary>Why a method gave no result.</summary>
    public Thrown From(MethodRef method) => Last ?? new($"'{method.ShortName}', which never returns");

    /// <summary>Notes a <c>throw</c> instruction, which always ends its way.</summary>
    public void NoteThrow(Frame frame)
    {
        var isNew = frame.At > 0 && frame.Code[frame.At - 1].Op == ILOpCode.Newobj;
        var what = isNew ? " " + frame.Code.MethodAt(frame.At - 1).Owner.ShortName : "";
        Last = new($"'{frame.Method.ShortName}', which throws{what}");
    }

    /// <summary>Ends the way, as a method that never returns does. Gives the result of a call that has none.</summary>
    public Value? EndWay(Thrown thrown)
    {
        Last = thrown;
        return null;
    }

    /// <summary>False if the exception ends the way; true if the run goes on with an unknown result.</summary>
    public bool Raise(Thrown thrown)
    {
        Last = thrown;
        if (!AreCertain)
            return false;
        // Discovery reports such an index itself, and needs the table for that.
        if (thrown.IsPastTheEnd && !run.Evaluator.Effort.IsThorough)
            return true;
        if (thrown is { Target: { } target, Repeat: null } && target.Heap == run.Heap && target[Slot.Throws] is null)
            run.Heap.Write(target, Slot.Throws, thrown);
        if (Pending is not null)
            return true;
        var root = run.Frame;
        while (root?.Caller is not null)
            root = root.Caller;
        beingBuilt = [.. new[] { thrown.Target, root?.Stack.FirstOrDefault() }.Select(CollectionOf).OfType<Collection>()];
        (Pending, isInStatement, hasSpoiledAField) = (thrown, true, false);
        return true;
    }

    /// <summary>A field is given a value after the exception. If its initialiser is not the one that threw, later fields are spoiled too.</summary>
    public void NoteStore(int slot, Value value)
    {
        blamed.Add(new(slot, Pending!));
        hasSpoiledAField = true;
        if ((isInStatement && run.Frame is { Caller: null }) || IsBeingBuilt(value))
            Pending = null;
    }

    /// <summary>The statement that threw has stored no field. It is blamed on the field that holds what it was filling, if there is one.</summary>
    public void EndStatement()
    {
        if (!isInStatement || run.Subject is not { } subject)
            return;
        isInStatement = false;
        var holders = subject.StoredSlots.FindAll(slot => IsBeingBuilt(subject[slot]!));
        blamed.AddRange(holders.Select(slot => new Blame(slot, Pending!)));
        if (holders.Count > 0)
            Pending = null;
    }

    /// <summary>Puts each exception in the field that is to blame. Gives one that no field is to blame for, and that spoils them all.</summary>
    public Thrown? SpoilFields()
    {
        foreach (var (slot, thrown) in blamed)
            run.Heap.Write(run.Subject!, slot, Spoiled(run.Subject![slot]!, thrown));
        return hasSpoiledAField ? null : Pending;
    }

    /// <summary>The result of a getter or method, or the exception that it always meets.</summary>
    public Value Outcome(Value? result, MethodRef method) => result is null ? From(method) : Pending is null ? result : Spoiled(result, Pending);

    // A table that shows the fault itself is kept, so that a wrong length or a repeated key is reported as that.
    private static Value Spoiled(Value value, Thrown thrown) =>
        CollectionOf(value) is { } table && (table[Slot.Throws] == thrown || Repeat.In(table).Contains(thrown.Repeat!)) ? value : thrown;

    private static Collection? CollectionOf(Value? value) => value switch
    {
        Window window => window.Target,
        Address address => address.Target as Collection,
        Wrapper wrapper => wrapper.Inner,
        _ => value as Collection,
    };

    private bool IsBeingBuilt(Value value) => CollectionOf(value) is { } table && beingBuilt.Contains(table);

    private sealed record Blame(int Slot, Thrown Thrown);
}
