using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;

namespace TableCheck.Rules;

/// <summary>The findings for rows that say they belong to another member. A run of such rows is one finding.</summary>
internal sealed class MisplacedRows(TableView view, List<MemberRow> rows, RowIdentities identities)
{
    private const int MostRuns = 20;

    /// <summary>What each row says about itself.</summary>
    public List<(MemberRow Row, List<Claim> Claims)> Claims { get; } =
        rows.ConvertAll(row => (row, identities.ClaimsAt(row.Index).ToList()));

    /// <param name="rule">What to report under.</param>
    /// <param name="advice">What follows the fix in a message.</param>
    public IEnumerable<Finding> Findings(Rule rule, string advice = "")
    {
        var runs = Runs();
        for (var i = 0; i < Math.Min(runs.Count, MostRuns); i++)
        {
            var later = i == MostRuns - 1 ? runs.Skip(MostRuns).Sum(run => run.Count) : 0;
            var members = runs[i].Select(wrong => wrong.Row.Member.Name);
            yield return view.Finding(rule, Message(runs[i], later) + advice, view.LocationOf(runs[i][0].Row.Index), members);
        }
    }

    private List<List<(MemberRow Row, Claim Claim)>> Runs()
    {
        List<List<(MemberRow Row, Claim Claim)>> runs = [];
        var isInRun = false;
        foreach (var (row, claims) in Claims)
        {
            if (claims.Find(claim => !claim.Members.Contains(row.Member.Value)) is { } wrong)
            {
                if (!isInRun)
                    runs.Add([]);
                runs[^1].Add((row, wrong));
                isInRun = true;
            }
            else
            {
                // A hole neither ends a run nor is part of it.
                isInRun &= claims.Count == 0;
            }
        }
        return runs;
    }

    private string Message(List<(MemberRow Row, Claim Claim)> run, int later)
    {
        var (row, claim) = run[0];
        var others = run.Skip(1).Where(wrong => wrong.Claim.IsUnlabelled == claim.IsUnlabelled).Select(wrong => wrong.Row.Member).ToList();
        var rest =
            others.Count == 0 ? ""
            : claim.IsUnlabelled ? $" Nor {(others.Count == 1 ? "has the row" : "have the rows")} for {Phrases.Names(others)}."
            : $" So {(others.Count == 1 ? "is the row" : "are the rows")} for {Phrases.Names(others)}.";
        var more = later == 0 ? "" : $" Further on, {Phrases.Rows(later)} more are out of place.";
        var fix =
            claim.IsUnlabelled ? $"If it belongs to '{row.Member.Name}', write that name in a comment beside it."
            : view.Table.Entries is null && claim.Members.Count > 0 ? $"Put the rows in the order of '{identities.Layout.Enum.Name}'."
            : $"Make it name '{row.Member.Name}'.";
        var fault = claim.IsUnlabelled
            ? $"Row {row.Index.Invariant()} of {view.Name} has no label."
            : $"Row {row.Index.Invariant()} of {view.Name} is out of place: it belongs to '{row.Member.Name}' but {claim.Evidence()}.";
        return $"{fault}{rest}{more} {fix}";
    }
}
