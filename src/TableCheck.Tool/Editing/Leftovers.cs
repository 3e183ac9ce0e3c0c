using TableCheck.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Source;
using TableCheck.Tool.Output;

namespace TableCheck.Tool.Editing;

/// <summary>The end of a command that edits: what is left, and the exit code that follows from it.</summary>
internal static class Leftovers
{
    /// <summary>Tells a declaration from every other, and is the same in each framework and project that compiles it.</summary>
    public static string IdentityOf(string member, SourceLocation? location) =>
        location is null ? member : $"{member} {location with { File = Repository.RealPath(location.File) }}";

    /// <param name="terminal">Where to print.</param>
    /// <param name="findings">What the check still says.</param>
    /// <param name="leftovers">What the command did not do.</param>
    /// <param name="summary">What it did.</param>
    public static int Report(Terminal terminal, List<Diagnostic> findings, IEnumerable<Leftover> leftovers, string summary)
    {
        var left = leftovers
            .Distinct()
            .OrderBy(leftover => leftover.Location?.File, StringComparer.Ordinal)
            .ThenBy(leftover => leftover.Location?.Line)
            .ToList();
        terminal.PrintFindings(findings);
        left.ForEach(leftover => terminal.Line(leftover.ToString()));
        var forHand = left.Where(leftover => leftover.IsForHand)
            .Select(leftover => leftover.Member)
            .Concat(findings.Select(found => found.Finding.Member ?? found.Finding.Code))
            .Distinct()
            .Count();
        terminal.Line($"{summary} {(forHand == 0 ? "Nothing is" : Phrases.Count(forHand, "thing is", "things are"))} left to do by hand.");
        return Math.Max(ExitCodes.Of(findings), forHand == 0 ? ExitCodes.Passed : ExitCodes.Failed);
    }
}
