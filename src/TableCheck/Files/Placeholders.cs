using System.Text.RegularExpressions;
using TableCheck.Metadata;

namespace TableCheck.Files;

/// <summary>Spells a member into a pattern such as <c>Ore_{name}</c>. Braces around anything but a word are text.</summary>
internal static class Placeholders
{
    private static readonly Regex Placeholder = new(@"\{(\w+)\}", RegexOptions.CultureInvariant);

    private static readonly Dictionary<string, Func<EnumField, string>> Spellings = new()
    {
        ["name"] = field => field.Name,
        ["camel"] = field => Camel(field.Name),
        ["snake"] = field => Joined(field.Name, "_").ToLowerInvariant(),
        ["upper"] = field => Joined(field.Name, "_").ToUpperInvariant(),
        ["kebab"] = field => Joined(field.Name, "-").ToLowerInvariant(),
        ["lower"] = field => field.Name.ToLowerInvariant(),
        ["value"] = field => field.Value.Invariant(),
    };

    public static string All => string.Join(", ", Spellings.Keys.Select(name => $"{{{name}}}"));

    public static bool AreIn(string pattern) => Placeholder.IsMatch(pattern);

    public static string? UnknownIn(string pattern) =>
        Placeholder.Matches(pattern).Cast<Match>().FirstOrDefault(match => !Spellings.ContainsKey(match.Groups[1].Value))?.Value;

    public static string Fill(string pattern, EnumField field) =>
        Placeholder.Replace(pattern, match => Spellings[match.Groups[1].Value](field));

    // As System.Text.Json splits names: a number stays with the word before it.
    private static List<string> WordsOf(string name)
    {
        List<string> words = [];
        for (var at = 0; at < name.Length; at++)
        {
            var startsWord =
                at == 0
                || name[at - 1] == '_'
                || (char.IsUpper(name[at]) && (!char.IsUpper(name[at - 1]) || (at + 1 < name.Length && char.IsLower(name[at + 1]))));
            if (name[at] == '_')
                continue;
            if (startsWord)
                words.Add("");
            words[^1] += name[at];
        }
        return words;
    }

    private static string Joined(string name, string separator) => string.Join(separator, WordsOf(name));

    private static string Camel(string name) =>
        string.Concat(
            WordsOf(name)
                .Select(
                    (word, index) =>
                        index == 0
                            ? word.ToLowerInvariant()
                            : char.ToUpperInvariant(word[0]) + (name.Contains('_') ? word[1..].ToLowerInvariant() : word[1..])
                )
        );
}
