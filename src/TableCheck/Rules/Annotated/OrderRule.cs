using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;

namespace TableCheck.Rules.Annotated;

/// <summary>TBL006: each row stands where its key, name or label says that it belongs. </summary>
internal static class OrderRule
{
    public static readonly Rule Descriptor = new(
        "TBL006",
        "RowOutOfPlace",
        RuleKind.Stated,
        "A row's key, name or label is not that of the member at its position.",
        "Put the rows in the enum's order, or correct the key, name or label."
    );

    public static IEnumerable<Finding> Check(TableView view, List<MemberRow> rows, RowIdentities identities)
    {
        var misplaced = new MisplacedRows(view, rows, identities);
        foreach (var (row, claims) in misplaced.Claims)
        {
            if (claims.Find(claim => claim.WhyUnknown is not null)?.WhyUnknown is { } why)
                return [view.Queries.NotFixed(view.Member, $"The row for '{row.Member.Name}' of {view.Name}", why)];
        }
        return misplaced.Findings(Descriptor);
    }
}
