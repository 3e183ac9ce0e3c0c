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
/// the scan for something that its finding could not do without. A "yes" proves nothing. An exhaustive check says yes to all, and the tests compare its findings.
/// </summary>
internal sealed class Screen(RuleContext rules)
{
    private AssemblyCode Code => rules.Code;

    /// <summary>Whether the dimension that a read indexes may have a fixed length that is too short for this row.</summary>
    public bool MayLack(Candidate table, Read read, decimal row) => Code.IsExhaustive
        || ((read.Dimension > 0 || LeastRows(table) <= row) && !Grows(table));

    /// <summary>Whether an initialiser may assign rows one by one, and leave the last.</summary>
    public bool MayBeUnfinished(Candidate table) => Code.IsExhaustive || (table.Local is { } local
        ? Code.Of(local.Creation.Method)[local.Creation.At].Op is not (ILOpCode.Ldstr or ILOpCode.Newobj)
        : TraitsOf(table).Has(Trait.Blank) && IsFilled(table, Trait.Stored, Trait.StoredThroughField));

    public bool MayHaveKeys(Candidate table) => Code.IsExhaustive || !Grows(table);

    public bool MayRepeatKey(Candidate table) => Code.IsExhaustive || IsFilled(table, Trait.Repeats, Trait.RepeatsThroughField);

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
