using System.Reflection.Metadata;
using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Baselines;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Places;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Rules.Changed;

/// <summary>
/// TBL014: members have other numbers than the baseline's, and a table whose rows go by position does not show that it moved too.
/// </summary>
internal static class MovedMemberRule
{
    public static readonly Rule Descriptor = new(
        "TBL014",
        "RowsMayNotHaveMoved",
        RuleKind.Inferred,
        "Members of an enum have other numbers, and a table whose rows go by position does not show that it moved with them.",
        "Put the rows in the new order and label them, or run 'tablecheck accept' if they are in that order."
    )
    {
        Rank = Rank.ChangedEnum,
    };

    public static IEnumerable<Finding> Check(AssemblyQueries queries, TablePlaces tables, EnumChange change)
    {
        if (change.Moved.Count == 0)
            yield break;
        foreach (var table in tables.Of(change.Enum))
        {
            var (candidate, view) = (table.Candidate, table.View);
            if (
                table.Layout is not { } layout
                || candidate.Attributes.Contains("PartialTable")
                || view.Table.IsBuffer
                || view.Table.Lost is not null
            )
                continue;
            var before = change.EarlierPositions(layout);
            var moved = Cells
                .RowsOf(layout)
                .FindAll(row =>
                    row.Index < table.Rows && before.TryGetValue(row.Member.Value, out var position) && position != row.Member.Position
                );
            if (moved.Count == 0 || Shows(table, layout, moved))
                continue;
            var finding = queries.Finding(
                Descriptor,
                view.Member,
                $"{Phrases.Names(moved.ConvertAll(row => row.Member))} of '{change.Enum.Name}' {(moved.Count == 1 ? "has" : "have")} "
                    + "moved, "
                    + $"and nothing shows that the rows of {view.Name} moved too. "
                    + "Put them in the new order with each member's name in a comment, or run 'tablecheck accept' if they are in that order.",
                view.Location,
                change.Enum
            );
            yield return finding.About(ChangeRules.SubjectsOf(view.Member, candidate, change.Enum));
        }
    }

    /// <summary>Whether every row shows that it is in its member's place.</summary>
    public static bool ShowsOrder(EnumTable table, EnumLayout layout) =>
        Shows(table, layout, Cells.RowsOf(layout).FindAll(row => row.Index < table.Rows));

    private static bool Shows(EnumTable table, EnumLayout layout, List<MemberRow> moved)
    {
        var view = table.View;
        var width = view.Table.FlatCount / Math.Max(1, view.Table.Count);
        if (!table.IsOutermost)
            return view.Table.Dimensions.Length == 1
                ? view.Table.FirstInnerTable is not { } inner || IsComputed(view, new(inner), 0)
                : IsComputed(view, view.Table, 0);
        var identities = RowEvidence.InRows(view, layout.Enum).Select(evidence => new RowIdentities(view, layout, evidence)).ToList();
        var matcher = new LabelMatcher(layout.Enum);
        var rows = moved.FindAll(row =>
            view.Table.RowAt(row.Index * width).Content is not Null && !IsComputed(view, view.Table, row.Index * width)
        );
        return rows.TrueForAll(row =>
            identities.Exists(kind => kind.ClaimsAt(row.Index).Any(claim => claim.Members.Contains(row.Member.Value)))
            || TextsOf(view, row.Index, width, layout.Options.Stride).Any(label => matcher.Named(label).Contains(row.Member.Value))
        );
    }

    // A loop or a query made the row, or nothing was stored in it.
    private static bool IsComputed(TableView view, Table table, int index) =>
        table.RowAt(index) switch
        {
            { IsBlank: true, Site: var origin } => table.IsBuffer || BlankRows.IsWrittenOut(view, origin) == false,
            { Site: { } site } => site.IsRepeated,
            _ => view.Member.Type.Primitive != PrimitiveTypeCode.String && view.Declaration?.Expression?.HasPart(".Split(") != true,
        };

    // What is written for a row: its comments and its own text, or else the line that stores it.
    private static IEnumerable<Label> TextsOf(TableView view, int index, int width, int stride)
    {
        if (view.Written(index) is not null)
        {
            var written = Enumerable.Range(index, Math.Min(stride, view.Table.Count - index)).Select(row => view.Written(row)!);
            return written.SelectMany(row => row.Labels.Append(new(row.Text)));
        }
        var row = view.Table.RowAt(index * width);
        var location = row.Site is { } site ? view.Queries.Source.LocationOf(new CodePoint(site.Method, site.At)) : null;
        var line = location is null
            ? null
            : view.Queries.Source.Files.At(location.File)?.Text?.Split('\n').ElementAtOrDefault(location.Line - 1);
        return new[] { line, (row.Content as Text)?.Value }.OfType<string>().Select(text => new Label(text));
    }
}
