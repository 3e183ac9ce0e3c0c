using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>Says how a table's length differs from its enum's, and which edit would explain it if the table is right.</summary>
/// <param name="view">The table.</param>
/// <param name="dimension">Which of its dimensions is wrong.</param>
/// <param name="layout">What that dimension should hold.</param>
/// <param name="hasOptions">The attribute's options apply to this dimension.</param>
internal sealed class RowCountMessage(TableView view, int dimension, EnumLayout layout, bool hasOptions)
{
    private readonly int count = view.Table.Dimensions[dimension];

    private LayoutOptions Options => layout.Options;

    private string Start => $"{view.Has(dimension)} but '{layout.Enum.Name}' needs {layout.Rows.Invariant()}";

    /// <param name="identities">What the attribute says that the rows show about their members, if anything.</param>
    public string Text(RowIdentities? identities) => count > layout.Rows ? TooLong(identities) : TooShort(identities);

    /// <summary>
    /// Where missing rows go. In the middle of a table that matters, since a row that is added at the end shifts the others.
    /// </summary>
    public static string Add(EnumLayout layout, Gap gap, decimal lacking)
    {
        var next = layout.Members.Find(member => member.Value > gap.Members[^1].Value);
        var isOneRun =
            layout.Members.Count(member => member.Value >= gap.Members[0].Value && member.Value <= gap.Members[^1].Value) == gap.Count;
        var where =
            next is not null && isOneRun ? $" before the row for '{next.Name}'"
            : next is null && isOneRun ? ""
            : " in the enum's order";
        return $"Add {(lacking == 1 ? "one" : Phrases.Rows(lacking))}{where}";
    }

    private string TooLong(RowIdentities? identities)
    {
        var extra = count - layout.Rows;
        if (Removed() is [_, ..] removed)
        {
            var rows = Phrases.List(removed.Select(member => (member.Position * Options.Stride).Invariant()), removed.Count);
            return $"{Start}: {Phrases.Names(removed)} {(removed.Count == 1 ? "was removed. Remove row" : "were removed. Remove rows")} "
                + $"{rows}.";
        }
        var sources = RowEvidence
            .Possible(view, layout.Enum)
            .Select(evidence => new RowIdentities(view, layout, evidence))
            .Prepend(identities);
        var surplus =
            dimension == 0 && !view.Table.IsBuffer
                ? sources.Select(source => source?.Surplus()).FirstOrDefault(row => row is not null)
                : null;
        var which = surplus is { } row ? $": row {row.Invariant()} belongs to no member of its own" : "";
        var spare = hasOptions && !(surplus < layout.Rows) ? $", or write Spare = {(Options.Spare + extra).Invariant()}" : "";
        return $"{Start}{which}. {Explanation() ?? $"Remove {Phrases.Rows(extra)}{spare}."}";
    }

    // The members that the baseline has and the enum has not, if their rows are just what the table has too many.
    private List<EnumMember> Removed() =>
        view.Queries.ChangeOf(layout.Enum) is { New: [] } change && change.Before(layout) is var before && before.Rows == count
            ? before.Members.FindAll(member => change.Removed.Exists(gone => gone.Name == member.Name))
            : [];

    private string TooShort(RowIdentities? identities)
    {
        var lacking = layout.Rows - count;
        var shown = dimension == 0 ? Gap.In(view, layout, identities) : null;
        var atTheEnd = layout.Members.FindAll(member => (member.Position + 1) * Options.Stride > count - Options.Spare);
        if (shown is null && atTheEnd.Count == 0)
        {
            var top = layout.Members.LastOrDefault();
            var last =
                $"Add {Phrases.Rows(lacking)}{(Fits(Options with { Last = top?.Value }) ? $", or write Last = {layout.Enum.Name}.{top?.Name}" : "")}.";
            return $"{Start}: a flags enum takes a row for every combination of its bits. {Explanation() ?? last}";
        }
        var gap = shown ?? new(atTheEnd, atTheEnd.Count);
        var isInTheMiddle = gap.Members[0] != atTheEnd.FirstOrDefault();
        return $"{Start}: {gap.Phrase}. {(isInTheMiddle ? null : Explanation()) ?? $"{Add(layout, gap, lacking)}{LeaveOut(gap)}."}";
    }

    // A member in the middle keeps its slot, so leaving it out would not mend the table.
    private string LeaveOut(Gap gap)
    {
        if (gap.Count < gap.Members.Count)
            return "";
        if (
            hasOptions
            && Options.First is null
            && gap.Members[0] == layout.Members[0]
            && layout.Members.Count > gap.Count
            && layout.Members[gap.Count] is var first
            && Fits(Options with { First = first.Value })
        )
            return $", or write First = {layout.Enum.Name}.{first.Name}";
        return Fits(Without(gap.Members)) ? $", or {Phrases.LeaveOut(layout, gap.Members, hasOptions)}" : "";
    }

    private string? Explanation() => AboutMarker() ?? (hasOptions && Options.Mode == IndexMode.Value ? AboutIndex() : null);

    private string? AboutMarker()
    {
        var name = layout.Enum.Name;
        // Members after a count marker need no row in any table, which one edit to the enum says for all of them.
        var marker = layout.Members.FindLastIndex(member =>
            member.Fields.TrueForAll(field => Words.SuggestEnd(field.Name) || Options.EndMarkers.Match(field.Name))
        );
        if (marker >= 0 && layout.Members[^1] == layout.All[^1] && Fits(Without([.. layout.Members.Skip(marker)])))
        {
            var (end, late) = (layout.Members[marker], layout.Members.Skip(marker + 1).ToList());
            if (late.Count == 0)
                return $"Add one, or if '{end.Name}' only marks the end, put [EndMarker] on it.";
            var mark = Options.EndMarkers.Match(end.Name) ? "" : $", and [EndMarker] on '{end.Name}'";
            return $"If '{end.Name}' marks the end, put [NoRow] on {Phrases.Names(late)} in '{name}'{mark}.";
        }
        if (layout.AssumedMarker is not { } assumed || !Fits(Options with { Include = [assumed.Value] }))
            return null;
        var include = hasOptions ? $", or write Include = {name}.{assumed.Name} if it is a real member" : "";
        return $"'{assumed.Name}' is taken as the end marker: remove its row{include}.";
    }

    private string? AboutIndex()
    {
        if (Options.First is null && layout.All is [{ Value: not 0 } lowest, ..] && Fits(Options with { First = lowest.Value }))
        {
            return "Row 0 belongs to the value 0: add what is missing, "
                + $"or if the table starts at '{lowest.Name}', write First = {layout.Enum.Name}.{lowest.Name}.";
        }
        if (layout.Enum.IsFlags && Fits(Options with { Mode = IndexMode.Bit }))
            return "Add what is missing, or if the table has one row for each bit, write Index = TableIndex.Bit.";
        if (Fits(Options with { Mode = IndexMode.Ordinal }))
            return "Gaps between values take a row: add them, or if the table has one row for each member, "
                + "write Index = TableIndex.Ordinal.";
        if (
            Options.Stride == 1
            && layout.Slots > 1
            && count > layout.Rows
            && (count - Options.Spare) % layout.Slots == 0
            && (int)((count - Options.Spare) / layout.Slots) is var stride
            && Fits(Options with { Stride = stride })
        )
            return $"Remove {Phrases.Rows(count - layout.Rows)}, or if each member has several, write Stride = {stride.Invariant()}.";
        return null;
    }

    private LayoutOptions Without(List<EnumMember> members)
    {
        decimal[] marker = layout.AssumedMarker is { } assumed ? [assumed.Value] : [];
        return Options with { Except = [.. Options.Except, .. members.Select(member => member.Value), .. marker] };
    }

    private bool Fits(LayoutOptions other) =>
        layout.With(other) is var changed && changed.Rows == count && ReadAgreement.Holds(view, changed, dimension);
}
