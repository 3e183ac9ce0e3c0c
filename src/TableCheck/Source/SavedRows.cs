namespace TableCheck.Source;

/// <summary>The rows of an initialiser and their labels, as positions in their file.</summary>
internal static class SavedRows
{
    public static int[] Numbers(List<WrittenRow> rows)
    {
        List<int> numbers = [];
        foreach (var row in rows)
        {
            numbers.AddRange([row.Extent.Start, row.Extent.End, row.Extent.FirstLine, row.Extent.LastLine, row.Labels.Count]);
            foreach (var label in row.Labels)
                numbers.AddRange([label.Start, label.Text.Length, label.Index, label.Sharers]);
        }
        return [.. numbers];
    }

    /// <param name="file">Their file.</param>
    /// <param name="numbers">What <see cref="Numbers"/> gave.</param>
    /// <param name="parse">Gives the same rows from the parser, which only a finding needs.</param>
    public static List<WrittenRow> From(SourceFile file, int[] numbers, Func<List<WrittenRow>> parse)
    {
        List<WrittenRow> rows = [];
        var at = 0;
        while (at < numbers.Length)
        {
            var index = rows.Count;
            rows.Add(new(file, new(Next(), Next(), Next(), Next()), () => parse()[index].Location, () => parse()[index].Inner));
            for (var labels = Next(); labels > 0; labels--)
            {
                var start = Next();
                rows[index].Labels.Add(new(file.Text!.Substring(start, Next()), start, Next(), Next()));
            }
        }
        return rows;

        int Next() => numbers[at++];
    }
}
