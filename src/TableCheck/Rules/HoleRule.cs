using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Values;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Rules;

/// <summary>TBL003: rows that are null, the placeholder, or never assigned.</summary>
internal sealed class HoleRule(TableView view, HoleOptions options, bool isInnermost)
{
    private const int MostSeparate = 10;
    private readonly Dictionary<Site, bool?> writtenOut = [];
    private Unknown? doubt;

    private enum Hole { None, Null, Placeholder, Unassigned }

    /// <summary>Checks the rows of an enum's members.</summary>
    public static void Check(TableView view, List<MemberRow> rows, int stride, List<EnumLayout> innerLayouts, HoleOptions options,
        bool isInnermost) =>
        new HoleRule(view, options, isInnermost).Check(Cells(view, rows, stride, innerLayouts), 0);

    /// <summary>Checks every row. Those that were not stored singly are all alike, so a vast table costs no more than a small one.</summary>
    public static void CheckAll(TableView view, HoleOptions options, bool isInnermost)
    {
        var (rule, table) = (new HoleRule(view, options, isInnermost), view.Table);
        var indexes = Enumerable.Range(0, Math.Min(table.FlatCount, Limits.Rows));
        var isSparse = table.FlatCount > Limits.Rows && table.Fill is not null;
        if (isSparse)
            indexes = indexes.Union(table.Stored);
        var skipped = isSparse && rule.Applies && rule.Classify(table.Fill!) != Hole.None ? table.FlatCount - indexes.Count() : 0;
        if (table.FlatCount > Limits.Rows && !isSparse && options.Placeholder is not null)
            rule.doubt = Budget.TooManyRows;
        rule.Check(indexes.Select(index =>
            new Cell(index, () =>
                table.Entries is { } entries ? Phrases.Show(entries[index].Key, view.Shape.Key?.Enum) : $"index {index.Invariant()}")), skipped);
    }

    /// <summary>The cells of these members, through the further dimensions of a rectangular array.</summary>
    public static IEnumerable<Cell> Cells(TableView view, List<MemberRow> rows, int stride, List<EnumLayout> innerLayouts)
    {
        var cells = rows.SelectMany(row => Enumerable.Range(row.Index, stride).Select(index => new Cell(index, () => $"'{row.Member.Name}'")));
        for (var dimension = 1; dimension < view.Table.Dimensions.Length; dimension++)
        {
            var length = view.Table.Dimensions[dimension];
            var inner = innerLayouts.ElementAtOrDefault(dimension - 1)?.Members.Select(member =>
                new Cell((int)member.Position, () => $"'{member.Name}'"))
                ?? Enumerable.Range(0, length).Select(index => new Cell(index, () => index.Invariant()));
            cells = cells.SelectMany(outer =>
                inner.Select(cell => new Cell((outer.Index * length) + cell.Index, () => $"{outer.Name()} by {cell.Name()}")));
        }
        return cells;
    }

    /// <summary>Whether a row is null or the placeholder, which the check of order then passes over.</summary>
    public static bool IsEmpty(Value row, HoleOptions options) =>
        row is Null || (options.Placeholder is { } placeholder && Matches(row, placeholder) == true);

    /// <summary>
    /// Whether a blank row is a zero that the user wrote. IL cannot tell, since compilers leave out stores of zero into a new array.
    /// Null if there is no source to ask.
    /// </summary>
    public static bool? IsWrittenOut(TableView view, Site? origin)
    {
        if (origin is null || view.Context.Code.FlowOf(origin.Method) is not { } flow || flow.Code[origin.At].IsCall)
            return false;
        var isFilledAtOnce = flow.Uses(origin.At)
            .Exists(use => use.Position == 0 && flow.Code[use.At] is { StoresElement: true } or { Op: ILOpCode.Ldelema } or { IsCall: true }
            && (!flow.Code[use.At].IsCall || flow.Code.MethodAt(use.At).Name is "Set" or "Address"));
        return view.Context.Source.CreationAt(new CodePoint(origin.Method, origin.At), view.Member) is { } creation
            ? !creation.HasBareArray || (creation.HasRows && isFilledAtOnce)
            : isFilledAtOnce ? null : false;
    }

    private static bool? Matches(Value row, Value placeholder) => Box.Open(row) switch
    {
        Real real => Lattice.Same(real, placeholder),
        var content and (Unknown or Choice) => Comparisons.AreEqual(content, placeholder),
        var content => Comparisons.AreEqual(content, placeholder) == true,
    };

    private bool Applies => !options.AllowNull && !view.Table.IsBuffer;

    private void Check(IEnumerable<Cell> cells, long unlisted)
    {
        // Most tables are lists of plain values, whose rows need no visit.
        var mayHaveHoles = Applies
            && (options.Placeholder is not null || view.Shape.Row.IsValueType != true || view.Shape.Row.Name == Casts.Nullable
                || view.Table.Fill is { IsBlank: true } || view.Table.Stored.Exists(index => view.Table.RowAt(index).IsBlank));
        List<(Cell Cell, Hole Kind)> holes = [];
        foreach (var cell in mayHaveHoles ? cells.Take(Limits.Cells) : [])
        {
            if (Classify(view.Table.RowAt(cell.Index)) is not Hole.None and var kind)
                holes.Add((cell, kind));
        }
        if (holes.Count > 0)
            Report(holes, unlisted);
        else if (doubt is not null)
            view.Context.NotFixed(view.Member, $"Whether {view.Name} has holes", doubt);
        else if (view.Table.Overrun is { } overrun)
            view.Context.NotFixed(view.Member, $"What {view.Name} holds", overrun);
    }

    private Hole Classify(Row row)
    {
        if (row.Content is Null || (row.Content is Struct { Type.Name: Casts.Nullable } optional && optional["hasValue"] is null))
            return Hole.Null;
        if (row.IsBlank && !IsZeroWritten(row))
            return Hole.Unassigned;
        if (options.Placeholder is not { } placeholder || !isInnermost)
            return Hole.None;
        var matches = Matches(row.Content, placeholder);
        doubt ??= matches is null ? row.Content.Doubt : null;
        return matches == true ? Hole.Placeholder : Hole.None;
    }

    private bool IsZeroWritten(Row row)
    {
        if (row.Site is not { } origin)
            return false;
        if (!writtenOut.TryGetValue(origin, out var known))
            writtenOut[origin] = known = IsWrittenOut(view, origin);
        doubt ??= known is null
            ? new("its source, which was not found: only that tells a zero that was written from a slot that was never assigned")
            : null;
        return known != false;
    }

    // A row that is written gets a finding of its own; the others share one.
    private void Report(List<(Cell Cell, Hole Kind)> holes, long unlisted)
    {
        var places = holes.Take(MostSeparate).Select(hole => view.PlaceOf(hole.Cell.Index)).ToList();
        foreach (var group in holes.Select((hole, i) => (hole.Cell, hole.Kind, Place: places[Math.Min(i, places.Count - 1)]))
            .GroupBy(hole => hole.Place))
        {
            var names = group.Take(MostSeparate * MostSeparate).Select(hole => hole.Cell.Name()).Distinct().ToList();
            var count = (group.Count() <= MostSeparate * MostSeparate ? names.Count : group.Count()) + (group.Key is null ? unlisted : 0);
            var (first, kind, _) = group.First();
            var state = kind == Hole.Placeholder ? $"the placeholder {Phrases.Show(options.Placeholder!, view.Shape.Row.Enum)}"
                : group.Key is null && view.Table.RowAt(first.Index).IsBlank ? "never assigned" : "null";
            view.Report(Codes.Hole, count == 1
                ? $"{view.Subject} has a hole: the row for {names[0]} is {state}. Give it a value, or write AllowNull = true."
                : $"{view.Subject} has holes: the rows for {Phrases.List(names, count)} are {state}. Give them values, or write AllowNull = true.", group.Key);
        }
    }
}
