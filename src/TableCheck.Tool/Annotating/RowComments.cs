using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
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
        if (
            view.Table.Entries is not null
            || view.Initialiser is not [var first, ..] rows
            || rows.Count != view.Table.Count
            || rows.Exists(row => row.File != first.File)
            || rows.Distinct().Count() < rows.Count
        )
            return null;
        var (identities, stride, text) = (new RowIdentities(view, layout, new(Labels: true)), layout.Options.Stride, first.File.Text!);
        var unnamed = Cells
            .RowsOf(layout)
            .FindAll(row => !identities.ClaimsAt(row.Index).Any(claim => claim.Members.Contains(row.Member.Value)));
        var (edits, labelledLine) = (new List<TextEdit>(), -1);
        foreach (var (member, index) in unnamed)
        {
            var (row, end) = (rows[index].Extent, rows[index + stride - 1].Extent.End);
            var rest = text[end..text.LineEnd(end)].TrimEnd();
            // A comment between two rows is only sure to be the second one's if the first row of its line has one before it too.
            var needsOwnLine =
                index > 0 && rows[index - 1].Extent.LastLine == row.FirstLine && labelledLine != row.FirstLine && rest.Contains('/');
            var lineBreak = needsOwnLine ? text.LineBreak(row.Start) + text.Indentation(row.Start) : "";
            edits.Add(
                text.StartsLine(row.Start) && row.FirstLine == rows[index + stride - 1].Extent.LastLine && rest.Trim() is "" or ","
                    ? TextEdit.Insert(end + rest.Length, $" // {member.Name}")
                    : TextEdit.Insert(row.Start, $"{lineBreak}/* {member.Name} */ ")
            );
            labelledLine = row.FirstLine;
        }
        return (first.File, edits);
    }
}
