using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Evaluation.Values;

namespace TableCheck.Rules.Annotated;

/// <summary>Walks into the rows of a jagged or nested table.</summary>
internal static class InnerTables
{
    /// <summary>Measures the table in each of these cells, up to the first fault. A null row is left to the check for holes.</summary>
    public static bool Measure(TableView view, Cells cells, Func<TableView, bool> measure)
    {
        var shape = view.Shape.Inner!;
        foreach (var index in cells.Indexes)
        {
            var row = view.Table.RowAt(index).Content;
            if (row is Null && view.Table.Changing is null)
                continue;
            var inner = view.Queries.Tables.Inner(row, shape);
            if (((shape.Length is null ? view.Table.Changing : null) ?? inner.WhyUnknown) is { } why)
            {
                view.Queries.NotFixed(view.Member, $"The length of the row for {cells.NameOf(index)} of {view.Name}", why);
                return false;
            }
            var outer = (view, index / (view.Table.FlatCount / view.Table.Count), cells.NameOf(index));
            if (!inner.Tables.TrueForAll(table => measure(new(view.Queries, view.Member, table, shape) { Outer = outer })))
                return false;
        }
        return true;
    }
}
