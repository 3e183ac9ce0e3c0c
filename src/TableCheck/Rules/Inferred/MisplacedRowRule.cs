using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Reads;
using TableCheck.Tables;

namespace TableCheck.Rules.Inferred;

/// <summary>TBL106: the rows are members' names, or hold them as keys, and one stands on another member's row and not on its own.</summary>
internal static class MisplacedRowRule
{
    public static readonly Rule Descriptor = new(
        "TBL106",
        "RowOnAnotherMember",
        RuleKind.Guess,
        "A row holds a member's name or key, but stands on another member's row.",
        "Put the rows in the enum's order, and put [TableFor] with Names or Key on the table to keep them so."
    )
    {
        Rank = Rank.MisplacedRow,
    };

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Candidate candidate)
    {
        var read = candidate.Reads.Find(read => read is { Index: { Enum: not null, Stride: 1, IsExact: true }, Dimension: 0 });
        if (
            read is null
            || candidate is not { IsBare: true, Shape: { IsKeyed: false, Row.Enum: null } }
            || !RowEvidence.MayBeInRows(candidate.Member, candidate.Shape, read.Index.Enum!)
        )
            return [];
        if (queries.View(candidate) is not { Table: { Dimensions.Length: 1, IsBuffer: false, Changing: null } } view)
            return [];
        var layout = queries.Layouts.Of(read.Index.Enum!, IndexMode.Ordinal);
        var rows = layout
            .All.Where(member => read.Index.For(member.Value) is >= 0 and var at && at < view.Table.Count)
            .Select(member => new MemberRow(member, (int)read.Index.For(member.Value)))
            .ToList();

        // A row may hold several members, such as its own and its parent's. The one that is most often right is its key.
        var kinds = RowEvidence.InRows(view, layout.Enum).ToList();
        if (
            kinds.Exists(evidence => IsAlwaysRight(new(view, layout, evidence), view.Table, rows))
            || !kinds.Exists(evidence => HasStranger(new(view, layout, evidence), view.Table, rows))
        )
            return [];
        Sorted? best = null;
        foreach (var evidence in kinds)
        {
            var sorted = Sort(new(view, layout, evidence), evidence, rows);
            best = best?.Right >= sorted.Right ? best : sorted;

            // Only one that is right in every row could be better.
            if (best.Right >= rows.Count - 1 && best.Misplaced.Count == 0)
                return [];
        }
        if (
            best is not { Right: > 0, Misplaced.Count: > 0 }
            || 2 * (best.Right + best.Misplaced.Count) <= rows.Count
            || MayLinkMembers(best, candidate, rows.Count)
        )
            return [];
        var option = best.Evidence.Key is { } key ? $"Key = \"{key.Name}\"" : "Names = true";
        var advice = candidate.CanBeAnnotated ? $" Then write [TableFor(typeof({layout.Enum.Name}), {option})] to keep them so." : "";
        var findings = new MisplacedRows(view, best.Judged, best.Identities).Findings(Descriptor, advice);
        return findings.Select(finding => finding.About(Subject.RowsOf(candidate)));
    }

    // A table of next states or opposites also holds each member once. Unless most rows are right, only a name tells the two apart.
    private static bool MayLinkMembers(Sorted sorted, Candidate table, int rows)
    {
        var (key, info) = (sorted.Evidence.Key?.Name, sorted.Identities.Layout.Enum);
        if (Words.Of(key ?? table.Member.WrittenName).Exists(Words.SuggestLink))
            return true;
        var isNamedLikeKey =
            key is null
            || info.Name.HasSuffix(Phrases.Capitalised(key))
            || Words.Of(key) is [.., "id" or "key" or "kind" or "type" or "code"] or ["item", "1"];
        var claims = sorted.Misplaced.ToDictionary(row => row.Member.Value, row => ClaimedBy(sorted.Identities, row)!.Value);
        var arePairs = claims.Count > 2 && claims.All(claim => claims.TryGetValue(claim.Value, out var back) && back == claim.Key);
        return 2 * sorted.Right < rows && (!isNamedLikeKey || arePairs);
    }

    // A blank row is at home with the member that is zero.
    private static bool IsAlwaysRight(RowIdentities identities, Table table, List<MemberRow> rows) =>
        rows.TrueForAll(row => (table.RowAt(row.Index).IsBlank ? 0 : ClaimedBy(identities, row)) == row.Member.Value);

    // Only the source tells a blank row from one that was written as zero, and it is not opened unless another row is out of place.
    private static bool HasStranger(RowIdentities identities, Table table, List<MemberRow> rows) =>
        rows.Exists(row => !table.RowAt(row.Index).IsBlank && ClaimedBy(identities, row) is { } claimed && claimed != row.Member.Value);

    private static decimal? ClaimedBy(RowIdentities identities, MemberRow row) =>
        identities.ClaimsAt(row.Index).FirstOrDefault() is { Members: [var claimed, ..] } ? claimed : null;

    // A member goes by its first name.
    private static Sorted Sort(RowIdentities identities, RowEvidence evidence, List<MemberRow> rows)
    {
        var info = identities.Layout.Enum;
        var claims = rows.ToDictionary(
            row => info.NameOf(row.Member.Value)!,
            row => ClaimedBy(identities, row) is { } claimed ? info.NameOf(claimed) : null
        );
        string? ClaimOf(MemberRow row) => claims[info.NameOf(row.Member.Value)!];
        var right = rows.FindAll(row => ClaimOf(row) == info.NameOf(row.Member.Value));

        // A member that is also on its own row only lends its name to another. Keys that come twice are a mapping.
        var misplaced = rows.FindAll(row => ClaimOf(row) is { } claimed && claims.GetValueOrDefault(claimed) != claimed);
        if (misplaced.Select(ClaimOf).Distinct().Count() < misplaced.Count)
            misplaced = [];
        return new(
            identities,
            evidence,
            right.Count,
            misplaced,
            misplaced.Count == 0 ? right : [.. right.Concat(misplaced).OrderBy(row => row.Index)]
        );
    }

    private sealed record Sorted(
        RowIdentities Identities,
        RowEvidence Evidence,
        int Right,
        List<MemberRow> Misplaced,
        List<MemberRow> Judged
    );
}
