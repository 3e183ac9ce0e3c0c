using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Source;
using TableCheck.Tool.Editing;

namespace TableCheck.Tool.Fixing;

/// <summary>The rows of one member as they are written, with the comments that move with them.</summary>
/// <param name="Lead">The comments before them, and the space up to the first.</param>
/// <param name="Core">The rows, up to the comma after the last.</param>
/// <param name="Trail">The comments after that comma on its line, with the space before them.</param>
internal sealed record Unit(string Lead, string Core, string Trail)
{
    /// <summary>Where it stood; below zero for a new one.</summary>
    public int Slot { get; init; } = -1;
}

/// <summary>
/// The text of a list of rows, cut into units that can be put in another order while the space between them stays where it is.
/// </summary>
internal sealed class RowList
{
    private readonly string text;
    private readonly List<string> gaps = [];
    private readonly int stride;
    private readonly int start;
    private readonly int end;
    private readonly bool endsWithComma;
    private readonly Label? commentAfterList;

    /// <param name="rows">All of one list, in order.</param>
    /// <param name="list">Its syntax.</param>
    /// <param name="stride">The rows of one unit.</param>
    public RowList(List<WrittenRow> rows, SyntaxNode list, int stride)
    {
        (text, this.stride) = (rows[0].File.Text!, stride);
        var commas = list.ChildTokens().Where(token => token.IsKind(SyntaxKind.CommaToken)).Select(token => token.Span.End).ToList();
        var comments = list.DescendantTrivia().Where(IsComment).Select(trivia => trivia.Span).ToList();
        endsWithComma = commas.Count == rows.Count;
        // A comment after the opening bracket, on a line without rows, is about the whole list.
        var opening = list.GetFirstToken().Span.End;
        start = end =
            text.LineEnd(opening) < rows[0].Extent.Start && !comments.Exists(comment => comment.Contains(text.LineEnd(opening)))
                ? text.LineEnd(opening)
                : opening;
        for (var first = 0; first < rows.Count; first += stride)
        {
            var last = Math.Min(first + stride, rows.Count) - 1;
            var (from, to) = (rows[first].Extent.Start, last < commas.Count ? commas[last] - 1 : rows[last].Extent.End);
            var lead = from - text[end..from].TrimStart().Length;
            var (after, next) = (last < commas.Count ? to + 1 : to, last + 1 < rows.Count ? rows[last + 1].Extent.Start : list.Span.End);
            var endsLine = text.LineEnd(after) < next || last + 1 == rows.Count;
            var trailing = comments.Where(comment =>
                comment.Start >= after
                && comment.Start < Math.Min(next, text.LineEnd(after))
                && (endsLine || rows[last].Labels.Exists(label => label.Start == comment.Start))
            );
            gaps.Add(text[end..lead]);
            end = trailing.Select(comment => comment.End).DefaultIfEmpty(after).Max();
            Units.Add(new(text[lead..from], text[from..to], text[after..end]) { Slot = Units.Count });
        }
        commentAfterList = rows[^1].Labels.Find(label => label.Start >= list.Span.End);
    }

    public List<Unit> Units { get; } = [];

    /// <summary>Each unit starts a line.</summary>
    public bool IsVertical => gaps.Skip(gaps.Count > 1 ? 1 : 0).All(gap => gap.HasLineBreak());

    /// <summary>The list that holds these rows and no others; null if they come from several, or some are under <c>#if</c>.</summary>
    public static SyntaxNode? Holding(List<WrittenRow> rows, SyntaxNode root)
    {
        var list = root.FindNode(new(rows[0].Extent.Start, rows[0].Extent.End - rows[0].Extent.Start))
            .AncestorsAndSelf()
            .Where(node => node is InitializerExpressionSyntax or CollectionExpressionSyntax or ArgumentListSyntax)
            .FirstOrDefault(node => node.SpanStart < rows[0].Extent.Start);
        if (list is null || !rows.TrueForAll(row => row.File == rows[0].File))
            return null;
        var holdsJustTheRows = list.ChildNodes().Select(node => node.SpanStart).SequenceEqual(rows.Select(row => row.Extent.Start));
        var tokens = list.ChildNodes().Select(node => node.GetFirstToken()).Concat(list.ChildTokens().Skip(1));
        return holdsJustTheRows && !tokens.Any(token => token.LeadingTrivia.Any(trivia => trivia.IsDirective)) ? list : null;
    }

    /// <summary>The edits that leave these units in the list.</summary>
    public List<TextEdit> Rewrite(List<Unit> units)
    {
        List<TextEdit> edits = [];
        if (commentAfterList is { } outer && units[^1].Slot != Units.Count - 1)
        {
            units = units.ConvertAll(unit => unit.Slot == Units.Count - 1 ? unit with { Trail = $"{unit.Trail} {outer.Text}" } : unit);
            edits.Add(new(text[..outer.Start].TrimEnd(' ', '\t').Length, outer.Start + outer.Text.Length, ""));
        }
        // A new unit brings a gap of its own, so that the others keep theirs.
        var (usual, taken) = (
            gaps.Count > 1 ? gaps.Skip(1).MinBy(gap => gap.Length)!
            : gaps[0].HasLineBreak() ? gaps[0]
            : " ",
            0
        );
        var spaces = units.Select((unit, i) => (unit.Slot >= 0 && taken < gaps.Count) || i == 0 ? gaps[taken++] : usual).ToList();
        if (units[0].Slot < 0)
            spaces = [gaps[0], usual, .. gaps.Skip(1), .. Enumerable.Repeat(usual, units.Count)];
        // After a member's rows that end on a later line, a label could be taken for theirs.
        for (var i = 1; i < units.Count; i++)
        {
            if (stride > 1 && units[i - 1].Core.HasLineBreak() && !spaces[i].HasLineBreak())
                spaces[i] = text.LineBreak(end) + text.Indentation(end);
        }
        var written = units.Select(
            (unit, i) =>
                KeepsItsLine(units, spaces, i)
                    ? spaces[i] + unit.Lead + unit.Core + (i + 1 < units.Count || endsWithComma ? "," : "") + unit.Trail
                : i + 1 < units.Count ? Written(unit, spaces[i], ",", spaces[i + 1].HasLineBreak())
                : Written(unit, spaces[i], endsWithComma ? "," : "", string.IsNullOrWhiteSpace(text[end..text.LineEnd(end)]))
        );
        return [new(start, end, string.Concat(written)), .. edits];
    }

    // It has the same neighbours on its line as before, so its comments can stay as they are.
    private bool KeepsItsLine(List<Unit> units, List<string> spaces, int i)
    {
        var slot = units[i].Slot;
        return slot >= 0
            && spaces[i] == gaps[slot]
            && spaces.Take(units.Count).ElementAtOrDefault(i + 1) == gaps.ElementAtOrDefault(slot + 1)
            && units[i].Trail == Units[slot].Trail
            && Enumerable
                .Range(0, i + 1)
                .Reverse()
                .TakeWhile(at => at == i || !spaces[at + 1].HasLineBreak())
                .All(at => units[at].Slot == slot - (i - at) && units[at].Slot >= 0 && spaces[at] == gaps[units[at].Slot]);
    }

    private static bool IsComment(SyntaxTrivia trivia) =>
        trivia.Kind() is SyntaxKind.SingleLineCommentTrivia or SyntaxKind.MultiLineCommentTrivia;

    // A comment that would end up beside another row goes before its own, between /* and */.
    private static string Written(Unit unit, string gap, string comma, bool endsLine)
    {
        var lead = unit.Lead.HasLineBreak() && !gap.HasLineBreak() ? Inline(unit.Lead) : unit.Lead;
        return endsLine && gap.HasLineBreak()
            ? gap + lead + unit.Core + comma + unit.Trail
            : gap + lead + Inline(unit.Trail) + unit.Core + comma;
    }

    private static string Inline(string comments) =>
        string.Concat(
            SyntaxFactory
                .ParseLeadingTrivia(comments)
                .Select(trivia => trivia.ToFullString().Trim())
                .Where(comment => comment.Length > 0)
                .Select(comment =>
                    comment.HasPrefix("//")
                        ? $"/* {comment.TrimStart('/').Trim().Replace("*/", "* /", StringComparison.Ordinal)} */ "
                        : comment + " "
                )
        );
}
