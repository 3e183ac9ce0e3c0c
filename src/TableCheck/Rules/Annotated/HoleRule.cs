using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Source;

namespace TableCheck.Rules.Annotated;

/// <summary>TBL003: rows that are null, the placeholder, or never assigned.</summary>
internal sealed class HoleRule(TableView view, HoleOptions options, bool isInnermost)
{
    public static readonly Rule Descriptor = new(
        "TBL003",
        "Hole",
        RuleKind.Stated,
        "A row is null, the placeholder, or never assigned.",
        "Give the row a value, or write AllowNull = true."
    );

    private const int MostSeparate = 10;
    private const int MostNamed = 100;
    private Dictionary<Site, bool?>? writtenOut;
    private Unknown? whyUnknown;

    private enum Hole
    {
        None,
        Null,
        Placeholder,
        Unassigned,
    }

    private bool Applies => !options.AllowNull && !view.Table.IsBuffer;

    // Most tables are lists of plain values, whose rows need no visit.
    private bool MayHaveHoles =>
        options.Placeholder is not null
        || view.Shape.Row.IsValueType != true
        || view.Shape.Row.Name == Casts.Nullable
        || view.Table.Fill is { IsBlank: true }
        || view.Table.Stored.Exists(index => view.Table.RowAt(index).IsBlank);

    public static List<Finding> Check(TableView view, Cells cells, HoleOptions options, bool isInnermost) =>
        new HoleRule(view, options, isInnermost).Check(cells, 0);

    /// <summary>
    /// Checks every row. Those that were not stored singly are all alike, so a vast table costs no more than a small one.
    /// </summary>
    public static List<Finding> CheckAll(TableView view, HoleOptions options, bool isInnermost)
    {
        var (rule, table) = (new HoleRule(view, options, isInnermost), view.Table);
        var indexes = Enumerable.Range(0, Math.Min(table.FlatCount, Limits.Rows));
        var isSparse = table.FlatCount > Limits.Rows && table.Fill is not null;
        if (isSparse)
            indexes = indexes.Union(table.Stored);
        var skipped = isSparse && rule.Applies && rule.Classify(table.Fill!) != Hole.None ? table.FlatCount - indexes.Count() : 0;
        if (table.FlatCount > Limits.Rows && !isSparse && options.Placeholder is not null)
            rule.whyUnknown = Budget.TooManyRows;
        return rule.Check(new(indexes, NameOf), skipped);

        string NameOf(int index) =>
            table.Entries is { } entries ? Phrases.Show(entries[index].Key, view.Shape.Key?.Enum) : Cells.Numbered(index);
    }

    private List<Finding> Check(Cells cells, long unlisted)
    {
        if (ThrowRule.Check(view) is [_, ..] thrown)
            return thrown;
        List<FoundHole> holes = [];
        if (Applies && MayHaveHoles)
            FindHoles(cells, holes);
        if (holes.Count > 0)
            return [.. FindingsFor(holes, cells, unlisted)];
        return whyUnknown is null ? [] : [view.Queries.NotFixed(view.Member, $"Whether {view.Name} has holes", whyUnknown)];
    }

    private void FindHoles(Cells cells, List<FoundHole> holes)
    {
        var left = Limits.Cells;
        foreach (var index in cells.Indexes)
        {
            if (left-- == 0)
                return;
            if (Classify(view.Table.RowAt(index)) is not Hole.None and var kind)
                holes.Add(new(index, kind));
        }
    }

    private Hole Classify(Row row)
    {
        if (row.Content is Null || (row.Content is Struct { Type.Name: Casts.Nullable } optional && optional["hasValue"] is null))
            return Hole.Null;
        if (row.IsBlank && !IsZeroWritten(row))
            return Hole.Unassigned;
        if (options.Placeholder is not { } placeholder || !isInnermost)
            return Hole.None;
        var matches = RowValues.Matches(row.Content, placeholder);
        whyUnknown ??= matches is null ? row.Content.WhyUnknown : null;
        return matches == true ? Hole.Placeholder : Hole.None;
    }

    private bool IsZeroWritten(Row row)
    {
        if (row.Site is not { } origin)
            return false;
        if (!(writtenOut ??= []).TryGetValue(origin, out var known))
            writtenOut[origin] = known = BlankRows.IsWrittenOut(view, origin);
        if (known is null)
            whyUnknown ??= new(
                "its source, which was not found: only that tells a zero that was written from a slot that was never assigned"
            );
        return known != false;
    }

    // A row that is written gets a finding of its own; the others share one.
    private IEnumerable<Finding> FindingsFor(List<FoundHole> holes, Cells cells, long unlisted)
    {
        var locations = holes.Take(MostSeparate).Select(hole => view.LocationOf(hole.Index)).ToList();
        foreach (var group in Enumerable.Range(0, holes.Count).GroupBy(i => locations[Math.Min(i, locations.Count - 1)], i => holes[i]))
        {
            var names = group.Take(MostNamed).Select(hole => cells.NameOf(hole.Index)).Distinct().ToList();
            var count = (group.Count() <= MostNamed ? names.Count : group.Count()) + (group.Key is null ? unlisted : 0);
            var state = StateOf(group.First(), group.Key);
            var fault =
                count == 1
                    ? $"a hole: the row for {names[0]} is {state}. Give it a value"
                    : $"holes: the rows for {Phrases.List(names, count)} are {state}. Give them values";
            var option = (count == 1 ? cells.OptionToLeaveOut?.Invoke(group.First().Index) : null) ?? "AllowNull = true";
            yield return view.Finding(Descriptor, $"{view.Subject} has {fault}, or write {option}.", group.Key);
        }
    }

    private string StateOf(FoundHole hole, SourceLocation? location)
    {
        if (hole.Kind == Hole.Placeholder)
            return $"the placeholder {Phrases.Written(options.Placeholder!, view.Shape.Row)}";
        return location is null && view.Table.RowAt(hole.Index).IsBlank ? "never assigned" : "null";
    }

    private sealed record FoundHole(int Index, Hole Kind);
}
