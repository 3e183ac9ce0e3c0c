namespace TableCheck.Source;

/// <summary>Decides which row each comment in an initialiser belongs to.</summary>
internal static class LabelAssignment
{
    /// <param name="text">The file.</param>
    /// <param name="rows">The rows of one list, in order.</param>
    /// <param name="comments">The comments in and right after it, in order.</param>
    public static void Assign(string text, List<WrittenRow> rows, List<Stretch> comments)
    {
        List<Action> farther = [];
        HashSet<int> linesLabelledAfter = [],
            linesLabelledBefore = [];
        var neighbours = Neighbours(rows, comments);
        foreach (var (comment, before, after) in neighbours)
        {
            if (after - before == 1 && Touches(before, comment) != Touches(after, comment))
                (Touches(before, comment) ? linesLabelledAfter : linesLabelledBefore).Add(comment.LastLine);
        }

        foreach (var (comment, before, after) in neighbours)
        {
            var label = new Label(text[comment.Start..comment.End], comment.Start);
            if (after - before > 1)
            {
                // Inside a row: only on its first or last line is it about the whole row.
                if (
                    rows[before + 1] is var row
                    && (comment.FirstLine == row.Extent.FirstLine || comment.FirstLine == row.Extent.LastLine)
                    && row.Extent.FirstLine != row.Extent.LastLine
                )
                    farther.Add(() => row.Labels.Add(label));
            }
            else if (Touches(before, comment) && Touches(after, comment))
            {
                var trails =
                    text.IndexOfAny([',', ';'], rows[before].Extent.End, comment.Start - rows[before].Extent.End) < 0
                    || (linesLabelledAfter.Contains(comment.LastLine) && !linesLabelledBefore.Contains(comment.LastLine));
                rows[trails ? before : after].Labels.Add(label);
            }
            else if (Touches(after, comment))
            {
                rows[after].Labels.Add(label);
            }
            else if (Touches(before, comment))
            {
                Share(label, OnLine(before, -1));
            }
            else if (after < rows.Count)
            {
                farther.Add(() => Share(label, OnLine(after, 1)));
            }
        }
        farther.ForEach(assign => assign());

        bool Touches(int index, Stretch comment) =>
            index >= 0
            && index < rows.Count
            && (
                rows[index].Extent.End <= comment.Start
                    ? rows[index].Extent.LastLine == comment.FirstLine
                    : rows[index].Extent.FirstLine == comment.LastLine
            );

        // A comment above or after a line is about all its rows, unless they have comments between them.
        List<WrittenRow> OnLine(int index, int step)
        {
            List<WrittenRow> line = [rows[index]];
            for (
                var next = index + step;
                next >= 0
                    && next < rows.Count
                    && (step > 0 || rows[next].Labels.Count == 0)
                    && rows[Math.Min(next, next - step)].Extent.LastLine == rows[Math.Max(next, next - step)].Extent.FirstLine;
                next += step
            )
            {
                line.Add(rows[next]);
            }
            if (step < 0)
                line.Reverse();
            return line;
        }
    }

    private static void Share(Label label, List<WrittenRow> line)
    {
        for (var i = 0; i < line.Count; i++)
            line[i].Labels.Add(label with { Index = i, Sharers = line.Count });
    }

    // For each comment, the last row that ends before it and the first that starts after it.
    private static List<(Stretch Comment, int Before, int After)> Neighbours(List<WrittenRow> rows, List<Stretch> comments)
    {
        List<(Stretch, int, int)> found = [];
        var next = 0;
        foreach (var comment in comments)
        {
            while (next < rows.Count && rows[next].Extent.End <= comment.Start)
                next++;
            found.Add((comment, next - 1, next < rows.Count && rows[next].Extent.Start < comment.End ? next + 1 : next));
        }
        return found;
    }
}
