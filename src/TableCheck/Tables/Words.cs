namespace TableCheck.Tables;

/// <summary>The words of names and comments, and what they suggest about an enum's member.</summary>
internal static class Words
{
    /// <summary>Lower-case words, split at anything but letters and digits, at humps and around numbers.</summary>
    public static List<string> Of(string text)
    {
        List<string> words = [];
        for (int start = 0, at = 0; at <= text.Length; at++)
        {
            var isPart = at < text.Length && char.IsLetterOrDigit(text[at]);
            if (isPart && (at == start || !StartsWord(text, at)))
                continue;
            if (at > start)
                words.Add(text[start..at].ToLowerInvariant());
            start = isPart ? at : at + 1;
        }
        return words;
    }

    /// <summary>A name such as <c>Max</c> or <c>NumColors</c>: often an end marker, but too often a real member to assume so.</summary>
    public static bool SuggestEnd(string name) =>
        Of(name) switch
        {
            [.., var last] when IsEndWord(last) => true,
            // Size64 and Num0 are real members.
            [_, [var initial, ..], ..] when char.IsDigit(initial) => false,
            ["n" or "number", _, ..] or ["next", "available" or "free" or "unused"] => true,
            ["k" or "e", var second, ..] => IsEndWord(second),
            [var first, ..] => IsEndWord(first),
            _ => false,
        };

    /// <summary>A name such as <c>None</c> or <c>Unknown</c>, for a value that code rarely looks up.</summary>
    public static bool SuggestNothing(string name) =>
        Of(name)
            is [.., "none" or "unknown" or "invalid" or "undefined" or "unspecified" or "unset" or "uninitialized"]
                or ["not", "set" or "valid", ..];

    /// <summary>A word such as <c>next</c>, for something that leads from one member to another.</summary>
    public static bool SuggestLink(string word) =>
        word.TrimEnd('s')
            is "next"
                or "previou"
                or "prev"
                or "opposite"
                or "inverse"
                or "reverse"
                or "parent"
                or "fallback"
                or "target"
                or "successor"
                or "mirror"
                or "negated"
                or "transition"
                or "complement";

    private static bool IsEndWord(string word) =>
        word
            is "max"
                or "maximum"
                or "last"
                or "end"
                or "num"
                or "total"
                or "count"
                or "size"
                or "length"
                or "limit"
                or "sentinel"
                or "terminator"
                or "lim"
                or "cnt";

    private static bool StartsWord(string text, int at) =>
        char.IsDigit(text[at]) != char.IsDigit(text[at - 1])
        || (char.IsUpper(text[at]) && (char.IsLower(text[at - 1]) || (at + 1 < text.Length && char.IsLower(text[at + 1]))));
}
