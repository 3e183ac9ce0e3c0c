namespace TableCheck.Files;

/// <summary>A text as words and single marks, so that a phrase is found as whole words, whatever white space is between them.</summary>
internal sealed class TokenIndex
{
    private readonly List<(string Text, int Line)> tokens;
    private readonly Dictionary<string, List<int>> positions = [];

    public TokenIndex(string text)
    {
        tokens = Split(text);
        for (var at = 0; at < tokens.Count; at++)
            positions.Ensure(tokens[at].Text).Add(at);
    }

    /// <summary>Null if the phrase is not there.</summary>
    public int? LineOf(string phrase)
    {
        var wanted = Split(phrase).ConvertAll(token => token.Text);
        var rarest = Enumerable.Range(0, wanted.Count).OrderBy(index => positions.GetValueOrDefault(wanted[index])?.Count ?? 0).First();
        var starts = (positions.GetValueOrDefault(wanted[rarest]) ?? []).Select(at => at - rarest);
        return starts
            .Where(start => start >= 0 && start + wanted.Count <= tokens.Count)
            .Where(start => tokens.GetRange(start, wanted.Count).Select(token => token.Text).SequenceEqual(wanted))
            .Select(start => (int?)tokens[start].Line)
            .FirstOrDefault();
    }

    private static bool IsOfWord(char c) => c == '_' || char.IsLetterOrDigit(c);

    private static List<(string Text, int Line)> Split(string text)
    {
        List<(string, int)> found = [];
        for (int at = 0, line = 1; at < text.Length; )
        {
            var start = at++;
            while (IsOfWord(text[start]) && at < text.Length && IsOfWord(text[at]))
                at++;
            if (!char.IsWhiteSpace(text[start]))
                found.Add((text[start..at], line));
            else if (text[start] == '\n' || (text[start] == '\r' && (at == text.Length || text[at] != '\n')))
                line++;
        }
        return found;
    }
}
