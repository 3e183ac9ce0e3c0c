using TableCheck.Tables;

namespace TableCheck.Rules;

/// <summary>Says how a table's length differs from its enum's, and which option would explain it if the table is right.</summary>
internal static class RowCountMessage
{
    /// <param name="view">The table.</param>
    /// <param name="dimension">Which of its dimensions is wrong.</param>
    /// <param name="layout">What that dimension should hold.</param>
    /// <param name="identities">What its rows say about their members, if they say anything.</param>
    /// <param name="hasOptions">The attribute's options apply to this dimension.</param>
    public static string For(TableView view, int dimension, EnumLayout layout, RowIdentities? identities, bool hasOptions)
    {
        var count = view.Table.Dimensions[dimension];
        var start = $"{view.Has(dimension)} but '{layout.Enum.Name}' needs {layout.Rows.Invariant()}";
        var hint = Explanation(layout, count, hasOptions);
        if (count > layout.Rows)
        {
            var extra = count - layout.Rows;
            var which = identities?.Surplus() is { } row ? $": row {row.Invariant()} belongs to no member of its own" : "";
            var spare = hasOptions ? $", or write Spare = {(layout.Options.Spare + extra).Invariant()}" : "";
            return $"{start}{which}. {hint ?? $"Remove {Phrases.Rows(extra)}{spare}."}";
        }

        var lacking = layout.Rows - count;
        var missing = identities?.Missing()
            ?? layout.Members.FindAll(member => (member.Position + 1) * layout.Options.Stride > count - layout.Options.Spare);
        if (missing.Count == 0)
        {
            hint ??= $"Add {Phrases.Rows(lacking)}, or write Last = {layout.Enum.Name}.{layout.Members.LastOrDefault()?.Name}.";
            return $"{start}: a [Flags] enum takes a row for every combination of its bits. {hint}";
        }
        hint ??= $"Add {(lacking == 1 ? "one" : Phrases.Rows(lacking))}, or {Phrases.LeaveOut(layout, missing, hasOptions)}.";
        return $"{start}: {Phrases.Lack(missing)}. {hint}";
    }

    private static string? Explanation(EnumLayout layout, int count, bool hasOptions)
    {
        var (options, name) = (layout.Options, layout.Enum.Name);
        if (layout.Members is [.., var top] && top == layout.All[^1] && top.Fields.TrueForAll(field => Words.SuggestEnd(field.Name))
            && Fits(options with { Except = [.. options.Except, top.Value] }))
            return $"Add one, or if '{top.Name}' only marks the end, put [EndMarker] on it.";
        if (layout.AssumedMarker is { } marker && Fits(options with { Include = [marker.Value] }))
        {
            var include = hasOptions ? $", or write Include = {name}.{marker.Name} if it is a real member" : "";
            return $"'{marker.Name}' is taken as the end marker: remove its row{include}.";
        }
        if (!hasOptions || options.Mode != IndexMode.Value)
            return null;
        if (options.First is null && layout.All is [{ Value: not 0 } lowest, ..] && Fits(options with { First = lowest.Value }))
        {
            return "Row 0 belongs to the value 0: add what is missing, "
                + $"or if the table starts at '{lowest.Name}', write First = {name}.{lowest.Name}.";
        }
        if (layout.Enum.IsFlags && Fits(options with { Mode = IndexMode.Bit }))
            return "Add what is missing, or if the table has one row for each bit, write Index = TableIndex.Bit.";
        if (Fits(options with { Mode = IndexMode.Ordinal }))
        {
            return "Gaps between values take a row: add them, "
                + "or if the table has one row for each member, write Index = TableIndex.Ordinal.";
        }
        if (options.Stride == 1 && layout.Slots > 1 && count > layout.Rows && (count - options.Spare) % layout.Slots == 0)
        {
            var stride = (count - options.Spare) / layout.Slots;
            return $"Remove {Phrases.Rows(count - layout.Rows)}, or if each member has several, write Stride = {stride.Invariant()}.";
        }
        return null;

        bool Fits(LayoutOptions other) => layout.With(other).Rows == count;
    }
}
