using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter;
using TableCheck.Reads.Verdicts;
using TableCheck.Tables;

namespace TableCheck.Reads;

/// <summary>
/// The way into this folder: the tables of an assembly with their reads, what each holds, and what becomes of a member that has no row.
/// <para>
/// It works in two steps. <see cref="ReadIndex"/> links reads to tables and enums, looking at no branch, so it finds too many and not too
/// few.
/// <see cref="Judge"/> then takes one link and one member, and says that it fails only if the evaluator finds a way on which it does.
/// </para>
/// </summary>
internal sealed class ReadAnalysis(
    AssemblyCode code,
    IPrefilter prefilter,
    List<Annotation> annotations,
    Func<TableReader> tables,
    Action<Member, Action> guard
)
{
    private static readonly Unknown NotReached = new("code that could not be followed up to the table");
    private static readonly Unknown SetElsewhere = new("what is stored in it while the program runs");
    private readonly Reachability reachability = new(code);
    private readonly Dictionary<Candidate, TableValue> values = [];
    private readonly Dictionary<Candidate, Judge> judges = [];

    public IPrefilter Prefilter => prefilter;

    public ReadIndex Index => field ??= new(code, prefilter, annotations, guard);

    private Evaluator Evaluator => tables().Evaluator;

    /// <summary>What may be true of a table, without evaluating it.</summary>
    public CollectionFacts FactsOf(Candidate table)
    {
        if (table.Local is not { Creation: var point })
            return prefilter.FactsOf(table.Field ?? table.Member);
        var creation = new Node(code.FlowOf(point.Method), point.At);
        var mayBeArray = creation.Instruction.Op is not (ILOpCode.Ldstr or ILOpCode.Newobj);
        return new((int)Math.Min(creation.ConstantLength ?? 0, int.MaxValue), mayBeArray, MayRepeatKey: true);
    }

    public TableValue ValueOf(Candidate table)
    {
        if (table.CanBeAnnotated)
        {
            var initialised = tables().Read(table.Member);
            return initialised.WhyUnknown is null || table.Attributes.Count > 0
                ? initialised
                : values.GetValueOrDefault(table) ?? (values[table] = Assigned(table) ?? initialised);
        }
        return values.GetValueOrDefault(table)
            ?? (values[table] = table.Local is { } local ? At(local.Exit) : Assigned(table) ?? new([], SetElsewhere, SetElsewhere));
    }

    /// <summary>Null if the table's rows are not fixed.</summary>
    public Judge? JudgeOf(Candidate table)
    {
        if (!judges.TryGetValue(table, out var judge) && ValueOf(table) is { Tables: [var rows, ..], Rows: not null } value)
            judges[table] = judge = new(Evaluator, reachability, rows, value.Value is Null ? NotReached : value.Value, table.Reads);
        return judge;
    }

    /// <summary>A judge for questions that are about no table.</summary>
    public Judge NewJudge() => new(Evaluator, reachability, null, null, []);

    // A field that is set in one place, wherever that is, has the length of the array that is made there.
    private TableValue? Assigned(Candidate table) =>
        AssignedLength(table) is { } rows
            ? tables().Of(new Run(Evaluator).Sequences.Unreadable(Mutability.FixedSize, table.Field!.Type.Element, rows, SetElsewhere))
            : null;

    private int? AssignedLength(Candidate table)
    {
        if (table.Field is not { Type.Kind: TypeKind.Vector } field || code.OnlyStore(field) is not { } usage)
            return null;
        var store = Node.Anywhere(code, usage);
        var length = store.Operand(store.OperandCount - 1) is { Instruction.Op: ILOpCode.Newarr } made ? made.Operand(0)?.Constant : null;
        return length is > 0 and <= int.MaxValue ? (int)length : null;
    }

    // What a method has built by the time that it reads a local table, or hands it on.
    private TableValue At(Operand exit)
    {
        var question = new Question(Route.To(exit.Point), null, 0);
        var probe = new Probe(Evaluator, reachability, question, new(code, question, null));
        probe.Run();
        return tables().Of(probe.Arrivals.Operands?.ElementAtOrDefault(exit.Position) ?? probe.Limit ?? NotReached);
    }
}
