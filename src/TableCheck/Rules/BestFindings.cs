using TableCheck.Diagnostics;

namespace TableCheck.Rules;

/// <summary>One fault gives one finding. No rule knows what another has found, so this pass chooses among them.</summary>
internal static class BestFindings
{
    /// <summary>Those that are the best for each of their subjects, in the order in which they were given.</summary>
    public static List<Finding> Among(List<Finding> findings)
    {
        Dictionary<Subject, Finding> best = [];
        foreach (var finding in findings)
        {
            foreach (var subject in finding.Subjects)
            {
                if (!best.TryGetValue(subject, out var rival) || finding.Rule.Rank < rival.Rule.Rank)
                    best[subject] = finding;
            }
        }
        return findings.FindAll(finding => Array.TrueForAll(finding.Subjects, subject => IsAsGood(finding, best[subject], subject)));
    }

    private static bool IsAsGood(Finding finding, Finding best, Subject subject) =>
        subject.IsSingle ? ReferenceEquals(finding, best) : finding.Rule.Rank == best.Rule.Rank;
}
