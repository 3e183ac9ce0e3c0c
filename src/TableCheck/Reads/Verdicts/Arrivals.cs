using TableCheck.Evaluation;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;

namespace TableCheck.Reads.Verdicts;

/// <summary>What a probe finds each time that it gets to the instruction in question, and where the code throws after that.</summary>
internal sealed class Arrivals(Run run, Question question, PathState state)
{
    private int? rowLength;

    /// <summary>The value got there, unguarded, and if the instruction is a read, that throws.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>The same on a way that may contradict itself, if the member is kept out on another.</summary>
    public bool HasFailedConditionally { get; private set; }

    public bool HasThrownAfterAsking { get; private set; }

    /// <summary>For a loop, the highest index that it gets to.</summary>
    public long Highest { get; private set; }

    /// <summary>The operands at the first arrival of a question that only asks for those.</summary>
    public Value[]? Operands { get; private set; }

    /// <summary>Nothing that the probe could still find would change the answer.</summary>
    public bool AreEnough => Operands is not null || (HasFailed && question.Read is not { Index.IsCounter: true });

    /// <summary>True if the way need not go on.</summary>
    public bool Note(Frame frame, Value[] operands)
    {
        if (question is { Position: null, Table: null })
            Operands = Array.ConvertAll(operands, Snapshot);
        else if (
            state.May(PathFact.Guarded)
            || state.Must(PathFact.Overwritten)
            || (question.Position is { } position && !IsTheValue(operands[position]))
        )
            return false;
        else if (question.Read is not { } read)
            NoteFailure(frame);
        else if (IsOfTheTable(read, operands[read.Site.Table]) && !MayBeChosenFor(operands[read.Site.Table]))
            NoteRead(frame, read, operands);
        return AreEnough;
    }

    public void NoteAsking()
    {
        if (question.Read is { Index.Enum: not null } && !state.May(PathFact.Guarded))
            state.Set(PathFact.Asked);
    }

    public void NoteThrow(Frame frame) =>
        HasThrownAfterAsking |=
            state.Must(PathFact.Asked)
            && !state.May(PathFact.Named)
            && !state.May(PathFact.Guarded)
            && run.Budget.LimitPassed is null
            && !Catches.Handle(frame, isOfRead: false);

    // A lambda, iterator or task that is made under a catch mostly runs there too.
    private void NoteFailure(Frame frame)
    {
        if (question.Table is not null && Catches.Handle(frame, isOfRead: true))
            return;
        HasFailed |= !state.Must(PathFact.Conditional);
        HasFailedConditionally = true;
    }

    private void NoteRead(Frame frame, Read read, Value[] operands)
    {
        if (read.Site.Throws)
            NoteFailure(frame);
        else
            NoteAsking();
        Highest = Math.Max(Highest, (operands[read.Site.Index] as Number)?.Bits ?? question.Value);
    }

    // One branch chose among several tables, and a later one leads to the read. The two may depend on the same thing.
    private bool MayBeChosenFor(Value table) =>
        state.Must(PathFact.Conditional)
        && run.Memory.Behind(table) is Choice choice
        && !Array.TrueForAll(choice.Options, question.IsTable);

    // What is added to a member may be unknown, and a counter may step over a value.
    private bool IsTheValue(Value operand) =>
        Box.Open(operand) switch
        {
            Number number when question.Read is { Index: { IsExact: false } or { IsCounter: true } } => number.Bits >= question.Value
                && number.Taint != Taint.None,
            Number number => number.Bits == question.Value || (!number.IsWide && number.Bits == (int)question.Value),
            var other => (other.Taint & (Taint.Index | Taint.Mixed)) == Taint.Index && question.Read is not { Index.Enum: null },
        };

    // The assumption puts the table in wherever it is handed on, so a collection that is not known is another, unless there was nothing to
    // put in.
    // A list or dictionary of this run may have been given the row.
    private bool IsOfTheTable(Read read, Value operand) =>
        run.Memory.Behind(operand) switch
        {
            Unknown unknown => !unknown.Taint.HasFlag(Taint.Mixed)
                && (unknown.ReachesHeap ? question.IsTable(unknown) : question.Collection is Unknown),
            Keyed keyed when keyed.Heap == run.Heap && keyed.Lost is not null => false,
            var row when read.IsOfRow => JaggedRows.Includes(run, read, rowLength ??= read.RowsIn(question.Table!), row),
            var known => question.IsTable(known) && !known.Taint.HasFlag(Taint.Mixed),
        };

    // The ways that are open are undone when the probe stops.
    private Value Snapshot(Value operand) =>
        (operand is Address pointer ? run.Memory.Peek(pointer) : Wrapper.Open(operand)) switch
        {
            Sequence sequence => sequence.CopyTo(
                new Sequence(run.Heap, sequence.Mutability, sequence.Element, 0) { Dimensions = sequence.Dimensions }
            ),
            Keyed keyed => keyed.CopyTo(new Keyed(run.Heap, keyed.Mutability, keyed.Type)).Reindexed(),
            var other => other,
        };
}
