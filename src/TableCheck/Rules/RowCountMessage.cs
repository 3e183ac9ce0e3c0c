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
        var where = view.Table.Dimensions.Length > 1 ? $" in dimension {dimension + 1}" : "";
        var start = $"{view.Subject} has {Phrases.Rows(count)}{where} but '{layout.Enum.Name}' needs {layout.Rows.Invariant()}";
        var hint = Explanation(layout, count, hasOptions);
        if (count > layout.Rows)
        {
            var extra = count - layout.Rows;
            var which = identities?.Surplus() is { } row ? $": row {row.Invariant()} belongs to no member of its own" : "";
            return $"{start}{which}. {hint ?? $"Remove {Phrases.Rows(extra)}{(hasOptions ? $", or write Spare = {(layout.Options.Spare + extra).Invariant()}" : "")}."}";
        }

        var missing = identities?.Missing()
            ?? layout.Members.FindAll(member => (member.Position + 1) * layout.Options.Stride > count - layout.Options.Spare);
        if (missing.Count == 0)
            return $"{start}: a [Flags] enum takes a row for every combination of its bits. {hint ?? $"Add {Phrases.Rows(layout.Rows - count)}, or write Last = {layout.Enum.Name}.{layout.Members.LastOrDefault()?.Name}."}";
        var fix = hasOptions ? $"write {Phrases.Except(layout, missing)}" : "put [NoRow] on the enum's member";
        return $"{start}: {Phrases.Lack(missing)}. {hint ?? $"Add {(layout.Rows - count == 1 ? "one" : Phrases.Rows(layout.Rows - count))}, or {fix}."}";
    }

    private static string? Explanation(EnumLayout layout, int count, bool hasOptions)
    {
        var (options, name) = (layout.Options, layout.Enum.Name);
        if (layout.Members is [.., var top] && top == layout.All[^1] && top.Fields.TrueForAll(field => Words.SuggestEnd(field.Name))
            && Fits(options with { Except = [.. options.Except, top.Value] }))
            return $"Add one, or if '{top.Name}' only marks the end, put [EndMarker] on it.";
        if (layout.AssumedMarker is { } marker && Fits(options with { Include = [marker.Value] }))
            return $"'{marker.Name}' is taken as the end marker: remove its row{(hasOptions ? $", or write Include = {name}.{marker.Name} if it is a real member" : "")}.";
        if (!hasOptions || options.Mode != IndexMode.Value)
            return null;
        if (options.First is null && layout.All is [{ Value: not 0 } lowest, ..] && Fits(options with { First = lowest.Value }))
            return $"Row 0 belongs to the value 0: add what is missing, or if the table starts at '{lowest.Name}', write First = {name}.{lowest.Name}.";
        if (layout.Enum.IsFlags && Fits(options with { Mode = IndexMode.Bit }))
            return "Add what is missing, or if the table has one row for each bit, write Index = TableIndex.Bit.";
        if (Fits(options with { Mode = IndexMode.Ordinal }))
            return "Gaps between values take a row: add them, or if the table has one row for each member, write Index = TableIndex.Ordinal.";
        return options.Stride == 1 && layout.Slots > 1 && count > layout.Rows && (count - options.Spare) % layout.Slots == 0
            ? $"Remove {Phrases.Rows(count - layout.Rows)}, or if each member has several, write Stride = {((count - options.Spare) / layout.Slots).Invariant()}."
            : null;

        bool Fits(LayoutOptions other) => layout.With(other).Rows == count;
    }
}
