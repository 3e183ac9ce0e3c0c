using TableCheck.Diagnostics;
using TableCheck.Tables;

namespace TableCheck.Analysis.Rows;

/// <summary>The members that a short table lacks, as its rows' keys, names or comments show them.</summary>
/// <param name="Members">Ascending.</param>
/// <param name="Count">How many of them have no row: all, unless rows that say nothing stand among them.</param>
internal sealed record Gap(List<EnumMember> Members, int Count)
{
    /// <summary>"'A' has no row", or "one of 'A' and 'B' has no row".</summary>
    public string Phrase =>
        Count == Members.Count
            ? Phrases.Lack(Members)
            : $"{(Count == 1 ? "one" : Count.Invariant())} of {Phrases.Names(Members)} {(Count == 1 ? "has" : "have")} no row";

    /// <summary>Null if the rows do not show where the gap is.</summary>
    /// <param name="view">A table that is too short for the layout.</param>
    /// <param name="layout">What it should hold.</param>
    /// <param name="stated">What its attribute says that its rows show, if anything.</param>
    public static Gap? In(TableView view, EnumLayout layout, RowIdentities? stated = null)
    {
        // A table that has just the rows of the recorded members lacks those of the new ones, unless its rows say otherwise.
        var added =
            view.Queries.ChangeOf(layout.Enum) is { Removed: [] } change && change.Before(layout).Rows == view.Table.Count
                ? layout.Members.FindAll(member => change.EarlierValue(member.Value) is null)
                : [];
        var ofBaseline = added.Count > 0 ? new Gap(added, added.Count) : null;
        if (view.Table.Dimensions.Length > 1 || view.Table.IsBuffer)
            return ofBaseline;
        var unstated = RowEvidence.Possible(view, layout.Enum).Select(evidence => new RowIdentities(view, layout, evidence));
        var gaps = (stated is null ? unstated : unstated.Prepend(stated)).Select(In).OfType<Gap>().ToList();
        return gaps.Find(gap => gap.Count == gap.Members.Count) ?? ofBaseline ?? gaps.FirstOrDefault();
    }

    private static Gap? In(RowIdentities identities) =>
        identities.Missing() is { } missing ? new(missing, missing.Count)
        : identities.Layout.Options.Stride == 1 ? BetweenAnchors(identities)
        : null;

    // Rows that name their members stand further and further from their places. Each step is a gap between two such rows.
    private static Gap? BetweenAnchors(RowIdentities identities)
    {
        var layout = identities.Layout;
        var positions = layout.Members.ToDictionary(member => member.Value, member => member.Position);
        var anchors = identities
            .Claimed()
            .Select((value, row) => (Row: (decimal)row, Position: value is { } known && positions.TryGetValue(known, out var at) ? at : -1))
            .Where(anchor => anchor.Position >= 0)
            .ToList();
        if (anchors.Count < 2)
            return null;

        var (members, count, before) = (new List<EnumMember>(), 0, (Row: -1m, Position: -1m));
        foreach (var anchor in anchors.Append((identities.Rows - layout.Options.Spare, layout.Slots)))
        {
            var step = anchor.Position - anchor.Row - (before.Position - before.Row);
            var between =
                step > 0 ? layout.Members.FindAll(member => member.Position > before.Position && member.Position < anchor.Position) : [];
            if (step < 0 || between.Count < step)
                return null;
            members.AddRange(between);
            (count, before) = (count + (int)step, anchor);
        }
        return count > 0 ? new(members, count) : null;
    }
}
