using TableCheck.Evaluation.Changes;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Analysis;

// The questions about tables that need no attribute: their rows, their reads, and what the program does to them.
internal sealed partial class AssemblyQueries
{
    private readonly Dictionary<Candidate, ExpressionKind> expressions = [];

    /// <summary>All guesses share one budget. It is counted in steps, so that the verdict is the same on every machine.</summary>
    public bool HasStepsLeft => Evaluator.Effort.StepsLeft > 0;

    public bool IsAlmost(decimal present, decimal needed) =>
        present < needed && needed >= Settings.MinRows && present >= Settings.Threshold * needed;

    /// <summary>
    /// Whether the dimension that a read indexes may be too short for a row. Unlike its length, that needs no evaluating.
    /// </summary>
    public bool MayLack(Candidate table, Read read, decimal row) =>
        (read.Dimension > 0 || (table.Shape.Length ?? Reads.FactsOf(table).LeastRows) <= row) && !Grows(table);

    /// <summary>A list or dictionary that the program adds to has no fixed length. An array behind an IList has.</summary>
    public bool Grows(Candidate table) =>
        table.Field is { } field
        && CollectionTypes.CanGrow(field.Type)
        && Evaluator
            .Changes.Of(field, isDeep: false)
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
        new(this, candidate.Member, table, candidate.Shape)
        {
            Creation = candidate.Local?.Creation,
            Fallback = () => candidate.Reads is [var first, ..] ? LocationOf(first, candidate) : null,
        };

    /// <summary>The members that a read needs rows for, leaving aside those at the end of the enum that look like markers.</summary>
    public Expectation? Expected(Read read, Table table) =>
        read.Index.Enum is { } info ? Expectation.Of(read, table, Layouts.Lenient(info)) : null;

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
            var variable = table.Local is { } local ? Source.LocalAt(local.Creation)?.Variable : table.Member.WrittenName;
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
        return Source.ExpressionAt(read.Point, kind)?.Location;
    }

    /// <summary>Whether the program adds to or replaces what the table's field holds, which makes it state and not a table.</summary>
    public bool IsState(Candidate table) =>
        table.Field is { } field
        && Evaluator
            .Changes.Of(field, isDeep: false)
            .Exists(change => change.Kind is ChangeKind.Assign or ChangeKind.Add || (change.Kind == ChangeKind.Set && table.Shape.IsKeyed));
}
