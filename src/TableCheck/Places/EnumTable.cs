using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Places;

/// <summary>A table that goes with an enum.</summary>
/// <param name="Candidate">The table.</param>
/// <param name="View">Its rows.</param>
/// <param name="Layout">Where the members' rows are, if they go by position; null if its keys or rows are members.</param>
/// <param name="Rows">The length of the dimension that the enum indexes.</param>
internal sealed record EnumTable(Candidate Candidate, TableView View, EnumLayout? Layout, int Rows)
{
    /// <summary>What its attribute says about this enum, if it has one that does.</summary>
    public TableForOptions? Stated { get; init; }

    /// <summary>The enum indexes its first dimension, so each member has rows of its own in the initialiser.</summary>
    public bool IsOutermost { get; init; } = true;

    /// <summary>The members in which its rows are written.</summary>
    public HashSet<Member> Builders =>
        field ??= [View.Member, .. Sites.Select(site => site.Method).Distinct().Select(method => Holders.Of(View.Queries.Code, method))];

    private IEnumerable<Site> Sites =>
        Enumerable.Range(0, Math.Min(View.Table.FlatCount, Limits.Rows)).Select(index => View.Table.RowAt(index).Site).OfType<Site>();

    private List<SourceLocation?> Statements =>
        field ??= [.. Sites.Select(site => View.Queries.Source.LocationOf(new CodePoint(site.Method, site.At))).Distinct()];

    /// <summary>Whether a list in one of its <see cref="Builders"/> is, or may be, the rows of this table.</summary>
    public bool IsWrittenIn(Place list)
    {
        var isItsOwnMember = Candidate.Local is null && list.Holder == View.Member;
        return isItsOwnMember
            || list.Lines?.Invoke() is not { } lines
            || Statements.Exists(statement => statement is null || lines.Contains(statement));
    }
}
