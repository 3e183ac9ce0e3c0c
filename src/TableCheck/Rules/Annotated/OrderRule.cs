using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;

namespace TableCheck.Rules.Annotated;

/// <summary>TBL006: each row stands where its key, name or label says that it belongs. A run of wrong rows is one finding.</summary>
internal static class OrderRule
{
    public static readonly Rule Descriptor = new(
        "TBL006",
        "RowOutOfPlace",
        RuleKind.Stated,
        "A row's key, name or label is not that of the member at its position.",
        "Put the rows in the enum's order, or correct the key, name or label."
    );

    private const int MostRuns = 20;

    /// <param name="view">The table.</param>
    /// <param name="rows">The row of each member.</param>
    /// <param name="identities">What the rows say.</param>
    /// <param name="rule">What to report under, if not this rule.</param>
    /// <param name="advice">What follows the fix in a message.</param>
    public static void Check(TableView view, List<MemberRow> rows, RowIdentities identities, Rule? rule = null, string advice = "")
    {
        List<List<(MemberRow Row, Claim Claim)>> runs = [];
        var isInRun = false;
        foreach (var row in rows)
        {
            var claims = identities.ClaimsAt(row.Index).ToList();
            if (claims.Find(claim => claim.WhyUnknown is not null)?.WhyUnknown is { } why)
            {
                view.Queries.NotFixed(view.Member, $"The row for '{row.Member.Name}' of {view.Name}", why);
                return;
            }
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
        for (var i = 0; i < Math.Min(runs.Count, MostRuns); i++)
        {
            var later = i == MostRuns - 1 ? runs.Skip(MostRuns).Sum(run => run.Count) : 0;
            view.Report(
                rule ?? Descriptor,
                Message(view, identities, runs[i], later) + advice,
                view.LocationOf(runs[i][0].Row.Index),
                runs[i].Select(wrong => wrong.Row.Member.Name)
            );
        }
    }

    private static string Message(TableView view, RowIdentities identities, List<(MemberRow Row, Claim Claim)> run, int later)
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
