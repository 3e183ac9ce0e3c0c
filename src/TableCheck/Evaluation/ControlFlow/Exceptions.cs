using System.Reflection.Metadata;
using TableCheck.Evaluation.Initialisation;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.ControlFlow;

/// <summary>
/// What becomes of an exception. On a way that may not be taken, or under a catch, it just ends that way.
/// Anywhere else the initialiser always fails. The run then goes on, as a compiler does after an error,
/// so that the field that is to blame is refused and its neighbours are still checked.
/// </summary>
internal sealed class Exceptions(Heap heap, CallStack stack, Subject subject, Precision precision, bool isObserved)
{
    private readonly List<Blame> blamed = [];
    private List<Collection> beingBuilt = [];
    private int catchers;
    private int deferrals;
    private bool isInStatement;
    private bool hasPoisonedAField;

    /// <summary>A try block with a catch is open.</summary>
    public bool MayBeCaught => catchers > 0;

    /// <summary>What ended the latest way that died.</summary>
    public Thrown? Last { get; private set; }

    /// <summary>The first exception that always happens and that no field has taken the blame for yet.</summary>
    public Thrown? Pending { get; private set; }

    /// <summary>Code that throws here throws every time.</summary>
    public bool AreCertain => catchers == 0 && deferrals == 0 && !heap.IsBranching && !isObserved;

    /// <summary>Runs a try block that has a catch.</summary>
    public bool Catching(Func<bool> tryBlock)
    {
        catchers++;
        var result = tryBlock();
        catchers--;
        return result;
    }

    /// <summary>Works out all the rows of a deferred query, whose consumer may stop before the row that throws.</summary>
    public T? Deferring<T>(Func<T?> query)
        where T : class
    {
        deferrals++;
        var result = query();
        deferrals--;
        return result;
    }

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
        if (thrown.IsPastTheEnd && precision != Precision.Thorough)
            return true;
        if (thrown is { Target: { } target, Repeat: null } && target.Heap == heap && target[Slot.Throws] is null)
            heap.Write(target, Slot.Throws, thrown);
        if (Pending is not null)
            return true;
        var root = stack.Top;
        while (root?.Caller is not null)
            root = root.Caller;
        beingBuilt = [.. new[] { thrown.Target, root?.Stack.FirstOrDefault() }.Select(CollectionOf).OfType<Collection>()];
        (Pending, isInStatement, hasPoisonedAField) = (thrown, true, false);
        return true;
    }

    /// <summary>
    /// A field is given a value after the exception. If its initialiser is not the one that threw, later fields are poisoned too.
    /// </summary>
    public void NoteStore(int slot, Value value)
    {
        blamed.Add(new(slot, Pending!));
        hasPoisonedAField = true;
        if ((isInStatement && stack.Top is { Caller: null }) || IsBeingBuilt(value))
            Pending = null;
    }

    /// <summary>
    /// The statement that threw has stored no field. It is blamed on the field that holds what it was filling, if there is one.
    /// </summary>
    public void EndStatement()
    {
        if (!isInStatement || subject.Fields is not { } fields)
            return;
        isInStatement = false;
        var holders = fields.StoredSlots.FindAll(slot => IsBeingBuilt(fields[slot]!));
        blamed.AddRange(holders.Select(slot => new Blame(slot, Pending!)));
        if (holders.Count > 0)
            Pending = null;
    }

    /// <summary>
    /// Puts each exception in the field that is to blame. Gives one that no field is to blame for, and that poisons them all.
    /// </summary>
    public Thrown? PoisonFields()
    {
        foreach (var (slot, thrown) in blamed)
            heap.Write(subject.Fields!, slot, Poisoned(subject.Fields![slot]!, thrown));
        return hasPoisonedAField ? null : Pending;
    }

    /// <summary>The result of a getter or method, or the exception that it always meets.</summary>
    public Value Outcome(Value? result, MethodRef method) =>
        result is null ? From(method)
        : Pending is null ? result
        : Poisoned(result, Pending);

    // A table that shows the fault itself is kept, so that a wrong length or a repeated key is reported as that.
    private static Value Poisoned(Value value, Thrown thrown) =>
        CollectionOf(value) is { } table && (table[Slot.Throws] == thrown || Repeat.In(table).Contains(thrown.Repeat!)) ? value : thrown;

    private static Collection? CollectionOf(Value? value) =>
        value switch
        {
            Window window => window.Target,
            Address address => address.Target as Collection,
            Wrapper wrapper => wrapper.Inner,
            _ => value as Collection,
        };

    private bool IsBeingBuilt(Value value) => CollectionOf(value) is { } table && beingBuilt.Contains(table);

    private sealed record Blame(int Slot, Thrown Thrown);
}
