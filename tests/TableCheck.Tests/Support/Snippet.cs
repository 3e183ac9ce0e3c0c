using System.Text.RegularExpressions;
using TableCheck.Reporting;

namespace TableCheck.Tests.Support;

/// <summary>
/// Checks marked-up source in Debug and Release. <c>&lt;&lt;TBL001 Amber|3 rows&gt;&gt;</c> expects that code exactly where the mark
/// stands,
/// with each of the phrases in its message. There must be no other finding.
/// </summary>
internal static partial class Snippet
{
    /// <summary>Enums that many snippets share.</summary>
    public const string Enums = "\nenum Suit { Club, Diamond, Heart, Spade }\nenum Side { Left, Right }\n";

    /// <summary>The members of one static class, with discovery off.</summary>
    public static void Members(string members, string types = "") =>
        Check($"static unsafe class T\n{{\n{members}\n}}\n{types}{Enums}", "Discovery=off");

    /// <summary>The same with discovery on.</summary>
    public static void Discover(string members, string types = "") =>
        Check($"public static class T\n{{\n{members}\n}}\n{types}{Enums.Replace("enum", "public enum", StringComparison.Ordinal)}");

    public static void Check(string marked, params string[] settings) => Check(marked, withSymbols: true, [], settings);

    public static void Check(string marked, bool withSymbols, string[] libraries, params string[] settings)
    {
        foreach (var level in Compiled.Levels)
        {
            var compiled = new Compiled(Unmarked(marked), level, withSymbols, libraries: libraries);
            Compare(marked, compiled.Check(settings).Diagnostics, level.ToString());
            Compare(marked, Compiled.Check(NaivePrefilter.In(compiled.Request(settings))).Diagnostics, $"{level}, with no prefilter");
        }
    }

    public static string Unmarked(string marked) => Mark().Replace(marked, "");

    public static void Compare(string marked, List<Diagnostic> diagnostics, string context)
    {
        List<string> faults = [];
        List<Diagnostic> unmatched = [.. diagnostics];
        foreach (Match mark in Mark().Matches(marked))
        {
            var lines = Unmarked(marked[..mark.Index]).Split('\n');
            var (code, line, column) = (mark.Groups[1].Value, lines.Length, lines[^1].Length + 1);
            var phrases = mark.Groups[2].Value.Trim().Split('|');
            var match = unmatched.Find(found => (found.Finding.Code, found.Location.Line, found.Location.Column) == (code, line, column));
            if (match is null || !unmatched.Remove(match))
                faults.Add($"missed {code} at ({line},{column}): {Unmarked(marked).Split('\n')[line - 1].Trim()}");
            else if (Array.Find(phrases, phrase => !match.Finding.Message.HasPart(phrase)) is { } lacking)
                faults.Add($"no \"{lacking}\" in {match.Finding.Message}");
        }
        // The problem matcher of GitHub's setup-dotnet cuts a message at its first " [".
        faults.AddRange(
            diagnostics
                .Select(found => found.Finding)
                .Where(finding => finding.Code != "TBL008")
                .Where(finding => $" {finding.Message}".Split(" [") is [var shown, _, ..] && !shown.HasPart(". "))
                .Select(finding => $"a bracket comes before the facts in {finding.Message}")
        );
        faults.AddRange(unmatched.Select(found => $"unexpected {found}"));
        Assert.IsEmpty(faults, $"{context}:\n{string.Join("\n", faults)}\n");
    }

    [GeneratedRegex("<<(TBL[0-9]{3})(.*?)>>")]
    private static partial Regex Mark();
}
