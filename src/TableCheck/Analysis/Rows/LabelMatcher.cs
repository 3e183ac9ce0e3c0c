using TableCheck.Metadata;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Analysis.Rows;

/// <summary>Finds the members of an enum that a comment names. Names are compared as runs of whole words.</summary>
internal sealed class LabelMatcher
{
    private readonly Dictionary<string, List<decimal>> valuesByName = [];
    private readonly int longest;

    public LabelMatcher(EnumInfo info)
    {
        var names = info.Fields.ConvertAll(field => Words.Of(field.Name));
        var prefix = SharedPrefix(names.FindAll(words => words.Count > 0 && !Words.SuggestEnd(string.Join("_", words))));
        for (var i = 0; i < names.Count; i++)
            valuesByName.Ensure(string.Concat(names[i])).Add(info.Fields[i].Value);

        // A comment may leave out the prefix that all members share: "red" for COLOR_RED.
        var full = valuesByName.Keys.ToHashSet();
        for (var i = 0; i < names.Count && prefix.Count > 0; i++)
        {
            if (
                names[i].Take(prefix.Count).SequenceEqual(prefix)
                && string.Concat(names[i].Skip(prefix.Count)) is [var start, ..] rest
                && !char.IsDigit(start)
                && !full.Contains(rest)
            )
                valuesByName.Ensure(rest).Add(info.Fields[i].Value);
        }
        longest = valuesByName.Keys.Select(name => name.Length).DefaultIfEmpty().Max();
    }

    public List<decimal> Named(Label label)
    {
        var matches = Matches(Words.Of(label.Text));
        // "// Red, Green, Blue" after three rows names them in turn.
        return label.Sharers > 1 && matches.Count == label.Sharers ? matches[label.Index] : [.. matches.SelectMany(values => values)];
    }

    private static List<string> SharedPrefix(List<List<string>> names) =>
        names.Count < 2
            ? []
            : [.. names[0].TakeWhile((word, position) => names.TrueForAll(other => other.Count > position + 1 && other[position] == word))];

    // A name inside a longer one does not count: "DarkRed" does not name Red if DarkRed is a member too.
    private List<List<decimal>> Matches(List<string> words)
    {
        List<List<decimal>> matches = [];
        for (int start = 0, covered = 0; start < words.Count; start++)
        {
            var (run, reach) = ("", covered);
            List<decimal>? best = null;
            for (var end = start; end < words.Count && run.Length < longest; end++)
            {
                if (valuesByName.TryGetValue(run += words[end], out var values) && end >= covered)
                    (best, reach) = (values, end + 1);
            }
            if (best is not null)
                matches.Add(best);
            covered = reach;
        }
        return matches;
    }
}
