using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Code.Scanning;
using TableCheck.Evaluation.Changes;
using TableCheck.Evaluation.Library;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Rules;

namespace TableCheck.Discovery;

/// <summary>
/// Whether a table is worth evaluating for a rule. Evaluating runs a whole constructor and all that it calls, so each rule first asks
/// for something that its finding could not do without. A "yes" proves nothing, and a "no" is never wrong.
/// </summary>
internal sealed class Screen(RuleContext rules)
{
    private AssemblyCode Code => rules.Code;

    /// <summary>Whether the dimension that a read indexes may have a fixed length that is too short for this row.</summary>
    public bool MayLack(Candidate table, Read read, decimal row) =>
        Code.Scan.PassesAll || ((read.Dimension > 0 || LeastRows(table) <= row) && !Grows(table));

    /// <summary>Whether an initialiser may assign rows one by one, and leave the last.</summary>
    public bool MayBeUnfinished(Candidate table) => table.Local is { } local
        ? Code.Of(local.Creation.Method)[local.Creation.At].Op is not (ILOpCode.Ldstr or ILOpCode.Newobj) || Code.Scan.PassesAll
        : TraitsOf(table).Has(Trait.Blank) && IsFilled(table, Trait.Stored, Trait.StoredThroughField);

    public bool MayRepeatKey(Candidate table) =>
        Code.Scan.PassesAll || (IsFilled(table, Trait.Repeats, Trait.RepeatsThroughField) && KeyIdentities.MayBeKnown(table.Shape.Key!));

    private Traits TraitsOf(Candidate table) => Code.Scan.Of(table.Field ?? table.Member);

    private bool IsFilled(Candidate table, Trait beforehand, Trait throughField) => TraitsOf(table).Has(beforehand)
        || (table.Field is { } field && TraitsOf(table).Has(throughField)
            && Code.Usages.Of(field).Exists(usage => usage.LoadsField && rules.Evaluator.Initialisers.Initialises(usage.Method, field)));

    private long LeastRows(Candidate table)
    {
        if (table.Local is not { Creation: var point })
            return table.Shape.Length ?? TraitsOf(table).LeastRows;
        var creation = new Node(Code.FlowOf(point.Method), point.At);
        return creation.Instruction.Op switch
        {
            ILOpCode.Newarr => creation.Operand(0)?.Constant ?? 0,
            ILOpCode.Ldstr => Code.Image.StringOf(creation.Instruction.Operand).Length,
            _ => 0,
        };
    }

    // A list that the program adds to has no fixed length.
    private bool Grows(Candidate table) => table is { Field: { } field, Shape.IsKeyed: false } && CollectionTypes.CanGrow(field.Type)
        && field.Type.Name != "System.Collections.Generic.IList`1"
        && rules.Evaluator.Changes.Of(field, isDeep: false).Exists(change => change is { Kind: ChangeKind.Add or ChangeKind.Remove, IsDeep: false });
}
