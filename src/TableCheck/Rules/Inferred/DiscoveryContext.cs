using TableCheck.Evaluation.Changes;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Rules.Changed;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Rules.Inferred;

/// <summary>What the rules for tables without attributes share: how sure they must be, and how they point at tables and reads.</summary>
internal sealed class DiscoveryContext(RuleContext rules)
{
    private readonly Dictionary<Candidate, ExpressionKind> expressions = [];

    public RuleContext Rules => rules;

    public ReadAnalysis Reads => rules.Reads;

    public AssemblyCode Code => rules.Code;

    /// <summary>The tables that have an error, and so need no guess.</summary>
    public HashSet<Candidate> Settled { get; } = [];

    /// <summary>All guesses share one budget. It is counted in steps, so that the verdict is the same on every machine.</summary>
    public bool HasStepsLeft => rules.Evaluator.Effort.StepsLeft > 0;

    /// <summary>
    /// Whether an attribute on a member has an error, which comes first. That of a <c>[CasesFor]</c> counts only for its own enum.
    /// </summary>
    public bool HasError(Member member, EnumInfo info) =>
        rules.Findings.Exists(finding =>
            finding.Member == member.FullName
            && finding.Rule != NewMemberRule.Descriptor
            && finding.Rule != MovedMemberRule.Descriptor
            && (finding.Enum ?? info.FullName) == info.FullName
        ) && rules.Annotations.Exists(annotation => annotation.Member == member);

    public bool IsAlmost(decimal present, decimal needed) =>
        present < needed && needed >= rules.Settings.MinRows && present >= rules.Settings.Threshold * needed;

    /// <summary>
    /// Whether the dimension that a read indexes may be too short for a row. Unlike its length, that needs no evaluating.
    /// </summary>
    public bool MayLack(Candidate table, Read read, decimal row) =>
        (read.Dimension > 0 || (table.Shape.Length ?? Reads.FactsOf(table).LeastRows) <= row) && !Grows(table);

    /// <summary>A list or dictionary that the program adds to has no fixed length. An array behind an IList has.</summary>
    public bool Grows(Candidate table) =>
        table.Field is { } field
        && CollectionTypes.CanGrow(field.Type)
        && rules
            .Evaluator.Changes.Of(field, isDeep: false)
            .Exists(change =>
                !change.IsDeep
                && change.Kind switch
                {
                    ChangeKind.Add => true,
                    ChangeKind.Set => table.Shape.IsKeyed,
                    ChangeKind.Remove => !field.Type.ShortName.HasPrefix("I"),
                    _ => false,
                }
            );

    /// <summary>The table, if it is one thing whichever way the program goes.</summary>
    public TableView? View(Candidate candidate) =>
        Reads.ValueOf(candidate) is { Tables: [var table, ..], Rows: not null } ? View(candidate, table) : null;

    public TableView View(Candidate candidate, Table table) =>
        new(rules, candidate.Member, table, candidate.Shape)
        {
            Creation = candidate.Local?.Creation,
            Fallback = () => candidate.Reads is [var first, ..] ? LocationOf(first, candidate) : null,
        };

    /// <summary>The members that a read needs rows for, leaving aside those at the end of the enum that look like markers.</summary>
    public Expectation? Expected(Read read, Table table) =>
        read.Index.Enum is { } info ? Expectation.Of(read, table, rules.Layouts.Lenient(info)) : null;

    /// <summary>"'Type.Method' at File.cs(3,14)".</summary>
    public string Reader(Read read, Candidate table) =>
        NameOf(read)
        + (LocationOf(read, table) is { } location ? $" at {Path.GetFileName(location.File)}({location.Line},{location.Column})" : "");

    /// <summary>The member that a read is written in, with quotes.</summary>
    public string NameOf(Read read) => $"'{Holders.Of(Code, read.Method).ShortName}'";

    public SourceLocation? LocationOf(Read read, Candidate table)
    {
        if (!expressions.TryGetValue(table, out var kind))
        {
            // Only their order tells the reads of one statement apart in the source.
            Reads.Index.CompleteReads(table);
            var variable = table.Local is { } local ? rules.Source.LocalAt(local.Creation)?.Variable : table.Member.WrittenName;
            expressions[table] = kind = new(
                table.Reads.Select(other => other.Point).OrderBy(point => point.Method.Token).ThenBy(point => point.At),
                [
                    .. table
                        .Reads.SelectMany(other => other.Carriers)
                        .Select(carrier => carrier.WrittenName.Replace("get_", ""))
                        .Append(variable ?? "")
                        .Distinct(),
                ],
                isCall: false
            );
        }
        return rules.Source.ExpressionAt(read.Point, kind)?.Location;
    }

    /// <summary>Whether the program adds to or replaces what the table's field holds, which makes it state and not a table.</summary>
    public bool IsState(Candidate table) =>
        table.Field is { } field
        && rules
            .Evaluator.Changes.Of(field, isDeep: false)
            .Exists(change => change.Kind is ChangeKind.Assign or ChangeKind.Add || (change.Kind == ChangeKind.Set && table.Shape.IsKeyed));
}
