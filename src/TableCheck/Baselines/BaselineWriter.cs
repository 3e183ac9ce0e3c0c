using System.Text;

namespace TableCheck.Baselines;

/// <summary>Writes a baseline. The order is fixed, so the same content gives the same bytes on any machine.</summary>
internal static class BaselineWriter
{
    private const string Explanation =
        "# The members that each enum had when this was last accepted. 'tablecheck accept' brings it up to date.";

    /// <param name="baseline">The content.</param>
    /// <param name="earlier">The text that it replaces, whose comments are kept with the lines that they stood on or before.</param>
    public static string TextOf(Baseline baseline, string? earlier = null)
    {
        var (comments, text, block) = (CommentsIn(earlier ?? ""), new StringBuilder(), "");
        foreach (var line in Lines(baseline))
        {
            block = line.StartsWith(' ') ? block : BlockOf(line);
            var own = comments.GetValueOrDefault(KeyOf(block, line));
            text.Append(line.StartsWith(' ') || text.Length == 0 ? "" : "\n")
                .Append(own?.Before)
                .Append(line)
                .Append(own?.After)
                .Append('\n');
            text.Append(line.HasPrefix(BaselineReader.Heading) ? Explanation + "\n" : "");
        }
        return text.Append(comments.GetValueOrDefault("")?.Before).ToString();
    }

    private static IEnumerable<string> Lines(Baseline baseline)
    {
        yield return $"{BaselineReader.Heading} {BaselineReader.Version}";
        foreach (var recorded in baseline.Enums.OrderBy(recorded => recorded.Key, StringComparer.Ordinal))
        {
            yield return $"enum {Escaped(recorded.Name)}{(recorded.Assembly is { } assembly ? " in " + Escaped(assembly) : "")}"
                + $"{(recorded.Storage == RecordedEnum.DefaultStorage ? "" : " as " + recorded.Storage)}{(recorded.IsStable ? " stable" : "")}";
            foreach (
                var member in recorded
                    .Members.Distinct()
                    .OrderBy(member => member.Value)
                    .ThenBy(member => member.Name, StringComparer.Ordinal)
            )
                yield return $"  {Escaped(member.Name)} = {member.Value.Invariant()}{(member.IsRetired ? " retired" : "")}";
        }
        foreach (var own in baseline.Warnings.GroupBy(warning => warning.Assembly).OrderBy(own => own.Key, StringComparer.Ordinal))
        {
            yield return $"warnings in {Escaped(own.Key)}";
            var lines = own.Select(warning => $"  {warning.Code} {Escaped(warning.Member)} {Escaped(warning.Item)}".TrimEnd());
            foreach (var line in lines.Distinct().OrderBy(line => line, StringComparer.Ordinal))
                yield return line;
        }
    }

    private static string Escaped(string word) =>
        string.Concat(
            word.Select(c =>
                c is '%' or '#' || char.IsWhiteSpace(c) || char.IsControl(c) ? Uri.EscapeDataString(c.ToString()) : c.ToString()
            )
        );

    private static string BlockOf(string heading) => string.Join(" ", BaselineReader.WordsOf(heading).Take(4));

    // A member keeps its comment when its number changes.
    private static string KeyOf(string block, string line) =>
        BaselineReader.WordsOf(line) switch
        {
            [var name, "=", ..] => $"{block} {name}",
            [var code, ..] words when code.HasPrefix("TBL") => string.Join(" ", words),
            _ => block,
        };

    private static Dictionary<string, Comments> CommentsIn(string text)
    {
        Dictionary<string, Comments> comments = [];
        var (before, block) = ("", "");
        foreach (var line in text.Split('\r', '\n').Where(line => line.Trim() is not ("" or Explanation)))
        {
            if (BaselineReader.WordsOf(line) is not ([var first, ..] and var words))
            {
                before += line.TrimEnd() + "\n";
                continue;
            }
            block = words is [_, "=", ..] || first.HasPrefix("TBL") ? block : BlockOf(line);
            comments[KeyOf(block, line)] = new(before, line.Contains('#') ? " " + line[line.IndexOf('#')..].TrimEnd() : "");
            before = "";
        }
        comments[""] = new(before, "");
        return comments;
    }

    private sealed record Comments(string Before, string After);
}
