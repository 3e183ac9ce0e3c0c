using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;

namespace TableCheck.Rules.Annotated;

/// <summary>Walks into the rows of a jagged or nested table.</summary>
internal static class InnerTables
{
    /// <summary>Measures the table in each of these cells, up to the first fault. A null row is left to the check for holes.</summary>
    public static List<Finding> Measure(TableView view, Cells cells, Func<TableView, List<Finding>> measure) =>
        FirstFaulty.Among(cells.Indexes, index => MeasureRow(view, cells, index, measure));

    private static List<Finding> MeasureRow(TableView view, Cells cells, int index, Func<TableView, List<Finding>> measure)
    {
        var shape = view.Shape.Inner!;
        var row = view.Table.RowAt(index).Content;
        if (row is Null && view.Table.Changing is null)
            return [];
        var inner = view.Queries.Tables.Inner(row, shape);
        var changing = shape.Length is null ? view.Table.Changing : null;
        if ((changing ?? inner.WhyUnknown) is { } why)
            return [view.Queries.NotFixed(view.Member, $"The length of the row for {cells.NameOf(index)} of {view.Name}", why)];
        var outer = (view, index / (view.Table.FlatCount / view.Table.Count), cells.NameOf(index));
        return FirstFaulty.Among(inner.Tables, table => measure(new(view.Queries, view.Member, table, shape) { Outer = outer }));
    }
}
