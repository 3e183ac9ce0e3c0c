using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Tables;

namespace TableCheck.Tool.Annotating;

/// <summary>What the rows of a table without an attribute show about their order.</summary>
internal static class RowOrder
{
    /// <summary>The kinds of evidence that an attribute can ask for and that the rows could have, the strongest first.</summary>
    public static IEnumerable<RowEvidence> Kinds(TableView view, EnumLayout layout) =>
        view.Table.IsBuffer
            ? []
            : RowEvidence
                .Possible(view, layout.Enum)
                .Where(evidence =>
                    evidence switch
                    {
                        { Labels: true } => view.Table.Entries is null && view.Initialiser!.Count == view.Table.Count,
                        { Mentions: true } => false,
                        _ => view.Table.Dimensions.Length == 1,
                    }
                );

    /// <summary>The strongest evidence by which most rows name a member that no other row names, in whatever order.</summary>
    public static RowEvidence? Likeliest(TableView view, EnumLayout layout) =>
        Kinds(view, layout)
            .FirstOrDefault(evidence =>
                new RowIdentities(view, layout, evidence).Claimed().ToList() is var claimed
                && 2 * claimed.Count(member => member is not null) > claimed.Count
            );

    /// <summary>
    /// Whether a row stands on another member's row while its own member has none. A row that only mentions another is no fault.
    /// </summary>
    public static bool IsShuffled(TableView view, EnumLayout layout, RowEvidence evidence)
    {
        var identities = new RowIdentities(view, layout, evidence);
        var claims = Cells
            .RowsOf(layout)
            .ToDictionary(row => row.Member.Value, row => identities.ClaimsAt(row.Index).SelectMany(claim => claim.Members).ToList());
        return claims.Any(row =>
            !row.Value.Contains(row.Key) && row.Value.Exists(named => claims.GetValueOrDefault(named)?.Contains(named) == false)
        );
    }
}
