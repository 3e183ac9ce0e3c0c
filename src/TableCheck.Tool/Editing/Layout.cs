namespace TableCheck.Tool.Editing;

/// <summary>How a text is laid out around a position, so that what is added looks like its neighbours.</summary>
internal static class Layout
{
    private static readonly char[] LineEnds = ['\r', '\n'];

    public static bool HasLineBreak(this string text) => text.IndexOfAny(LineEnds) >= 0;

    public static int LineStart(this string text, int at) => at == 0 ? 0 : text.LastIndexOfAny(LineEnds, at - 1) + 1;

    /// <summary>Where the line's text ends, before its line break.</summary>
    public static int LineEnd(this string text, int at) => text.IndexOfAny(LineEnds, at) is >= 0 and var end ? end : text.Length;

    public static string Indentation(this string text, int at) =>
        string.Concat(text[text.LineStart(at)..at].TakeWhile(c => c is ' ' or '\t'));

    public static bool StartsLine(this string text, int at) => string.IsNullOrWhiteSpace(text[text.LineStart(at)..at]);

    /// <summary>The line break of this line, else of the one before.</summary>
    public static string LineBreak(this string text, int at)
    {
        var end = text.IndexOfAny(LineEnds, at) is >= 0 and var next ? next : text.LastIndexOfAny(LineEnds);
        return end < 0 ? Environment.NewLine
            : text.AsSpan(end).StartsWith("\r\n") || (end > 0 && text.AsSpan(end - 1).StartsWith("\r\n")) ? "\r\n"
            : text[end].ToString();
    }
}
