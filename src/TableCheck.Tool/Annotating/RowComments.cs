using TableCheck.Rules;
using TableCheck.Source;
using TableCheck.Tables;
using TableCheck.Tool.Editing;

namespace TableCheck.Tool.Annotating;

/// <summary>The comments that name each row's member, for <c>annotate --labels</c>.</summary>
internal static class RowComments
{
    /// <summary>Null if the rows are not written out one by one, in one file.</summary>
    public static (SourceFile File, List<TextEdit> Edits)? For(TableView view, EnumLayout layout)
    {
        if (view.Table.Entries is not null || view.Initialiser is not [var first, ..] rows || rows.Count != view.Table.Count
            || rows.Exists(row => row.File != first.File) || rows.Distinct().Count() < rows.Count)
            return null;
        var (identities, stride, text) = (new RowIdentities(view, layout, new(Labels: true)), layout.Options.Stride, first.File.Text!);
        var unnamed = Cells.RowsOf(layout).FindAll(row => !identities.ClaimsAt(row.Index).Any(claim => claim.Members.Contains(row.Member.Value)));
        return (first.File, unnamed.ConvertAll(row => Comment(text, rows[row.Index].Extent.Start, rows[row.Index + stride - 1].Extent.End, row.Member.Name)));
    }

    // After a row that has its lines to itself, and otherwise before it.
    private static TextEdit Comment(string text, int start, int end, string name)
    {
        var rest = text[end..text.LineEnd(end)].TrimEnd();
        return text.StartsLine(start) && rest.Trim() is "" or "," ? TextEdit.Insert(end + rest.Length, $" // {name}") : TextEdit.Insert(start, $"/* {name} */ ");
    }
}
