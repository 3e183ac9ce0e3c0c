using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Code.Scanning;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.Changes;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Rules;
using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>
/// Whether a table is worth evaluating for a rule. Evaluating runs a whole constructor and all that it calls, so each rule first asks
/// for something that its finding could not do without: of the scan, which costs nothing more, and then of the table's
/// <see cref="Outline"/>. A "yes" proves nothing. An exhaustive check says yes to all, and the tests compare its findings.
/// </summary>
internal sealed class Screen(RuleContext rules)
{
    private TableReader? outlines;
    private TableReader? outlined;

    private AssemblyCode Code => rules.Code;

    /// <summary>Whether the dimension that a read indexes may have a fixed length that is too short for this row.</summary>
    public bool MayLack(Candidate table, Read read, decimal row) => Code.IsExhaustive
        || ((read.Dimension > 0 || LeastRows(table) <= row) && !Grows(table)
            && MayHold(table, rows => read.RowsIn(rows) is { } length ? length <= row : HasPartialRows(rows, read.Dimension)));

    /// <summary>Whether an initialiser may assign rows one by one, and leave the last.</summary>
    public bool MayBeUnfinished(Candidate table) => Code.IsExhaustive || (table.Local is { } local
        ? Code.Of(local.Creation.Method)[local.Creation.At].Op is not (ILOpCode.Ldstr or ILOpCode.Newobj)
        : TraitsOf(table).Has(Trait.Blank) && IsFilled(table, Trait.Stored, Trait.StoredThroughField) && !IsOpaque(table));

    /// <summary>The same, going by its outline. What a loop has begun to fill is not filled one by one.</summary>
    /// <param name="table">The table.</param>
    /// <param name="isLongEnough">Whether so many rows could be reported.</param>
    public bool MayEndInBlank(Candidate table, Predicate<int> isLongEnough) => MayHold(table, rows => isLongEnough(rows.Count) && (rows.Changing is { } why
        ? Outline.IsPartial(why) && !rows.HasRowFromLoop
        : rows is { Count: > 0, Dimensions.Length: 1 } && rows.RowAt(rows.Count - 1) is var last
            && (last.IsBlank || last.Content.Taint.HasFlag(Taint.Mixed))));

    /// <summary>Whether its rows may be known, and stay as they are.</summary>
    public bool MayKeepRows(Candidate table) => MayHold(table, rows => rows.Changing is { } why ? Outline.IsPartial(why) : !rows.IsBuffer);

    /// <summary>Whether its keys may be fixed, and be such that a test holds.</summary>
    public bool MayHaveKeys(Candidate table, Predicate<Table> holds) =>
        Code.IsExhaustive || (!Grows(table) && MayHold(table, rows => rows.OpenKey is { } why ? Outline.IsPartial(why) : holds(rows)));

    public bool MayRepeatKey(Candidate table)
    {
        if (Code.IsExhaustive)
            return true;
        if (!IsFilled(table, Trait.Repeats, Trait.RepeatsThroughField) || !KeyIdentities.MayBeKnown(table.Shape.Key!) || IsOpaque(table))
            return false;
        return OutlineOf(table) is not { Value: var value } || Outline.IsPartial(value) || Choice.Unwrapped(value).OfType<Keyed>().Any(keyed =>
            keyed[Slot.Repeats] is not null || Outline.IsPartial(keyed.Lost) || keyed.Parts.Any(part => Outline.IsPartial((part as Entry)?.Key)));
    }

    // Whether the full evaluation may know more about the lengths of a jagged table's rows, down to a dimension.
    private static bool HasPartialRows(Table table, int dimension) => dimension >= table.Dimensions.Length && (Outline.IsPartial(table.Changing)
        || (table is { Changing: null, Entries: null, FlatCount: <= Limits.Rows }
            && MethodCode.Any(0, table.FlatCount, index => IsPartialRow(Wrapper.Open(table.RowAt(index).Content), dimension - table.Dimensions.Length))));

    private static bool IsPartialRow(Value row, int dimension) =>
        row is Sequence { Whole: { } rows } ? HasPartialRows(new(rows), dimension) : Outline.IsPartial(row) || Outline.IsPartial(row.WhyUnknown);

    private bool MayHold(Candidate table, Predicate<Table> holds) => !IsOpaque(table) && OutlineOf(table) switch
    {
        null => true,
        { Rows: not null, Tables: [var rows, ..] } => holds(rows),
        var value => Outline.IsPartial(value.WhyRowsUnknown) || Outline.IsPartial(value.Value) || rules.Reads.HasAssignedLength(table),
    };

    private bool IsOpaque(Candidate table) => rules.Reads.Index.Opaque.Includes(table);

    // Null if there is no cheaper way than the full evaluation.
    private TableValue? OutlineOf(Candidate table)
    {
        if (Code.IsExhaustive || !table.CanBeAnnotated || rules.Tables.HasRead(table.Member))
            return null;

        // A fault in TableCheck replaces the evaluator that it left half-way.
        if (outlined != rules.Tables)
            (outlined, outlines) = (rules.Tables, rules.Tables.With(Precision.Outline));

        // An object's property only hands out its field. Asking for the field spares the constructor if later code assigns it.
        return outlines!.Read(table is { Member.IsStatic: false, Field: { } field } ? field : table.Member);
    }

    private Traits TraitsOf(Candidate table) => Code.Scan.Of(table.Field ?? table.Member);

    private bool IsFilled(Candidate table, Trait beforehand, Trait throughField) => TraitsOf(table).Has(beforehand)
        || (table.Field is { } field && TraitsOf(table).Has(throughField)
            && Code.Usages.Of(field).Exists(usage => usage.LoadsField && rules.Evaluator.Initialisers.Initialises(usage.Method, field)));

    private long LeastRows(Candidate table) => table.Local is { Creation: var point }
        ? new Node(Code.FlowOf(point.Method), point.At).ConstantLength ?? 0
        : table.Shape.Length ?? TraitsOf(table).LeastRows;

    // A list or dictionary that the program adds to has no fixed length. An array may stand behind an IList, and nothing adds to one.
    private bool Grows(Candidate table) => table.Field is { } field && CollectionTypes.CanGrow(field.Type)
        && rules.Evaluator.Changes.Of(field, isDeep: false).Exists(change => !change.IsDeep && change.Kind switch
        {
            ChangeKind.Add => true,
            ChangeKind.Set => table.Shape.IsKeyed,
            ChangeKind.Remove => !field.Type.ShortName.HasPrefix("I"),
            _ => false,
        });
}
