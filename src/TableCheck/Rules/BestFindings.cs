using TableCheck.Diagnostics;

namespace TableCheck.Rules;

/// <summary>One fault gives one finding. No rule knows what another has found, so this pass chooses among them.</summary>
internal static class BestFindings
{
    /// <summary>Those that no better finding shares a subject with, in the order in which they were given.</summary>
    public static List<Finding> Among(List<Finding> findings)
    {
        if (findings.Count < 2)
            return findings;
        Dictionary<Subject, Finding> claims = [];
        var isKept = new bool[findings.Count];
        foreach (var index in Enumerable.Range(0, findings.Count).OrderBy(index => (int)findings[index].Rule.Rank))
        {
            var finding = findings[index];
            isKept[index] = Array.TrueForAll(finding.Subjects, subject => IsAsGood(finding, claims.GetValueOrDefault(subject), subject));
            // A finding that is dropped must not take others with it.
            if (isKept[index])
                Array.ForEach(finding.Subjects, subject => claims[subject] = finding);
        }
        return [.. findings.Where((_, index) => isKept[index])];
    }

    private static bool IsAsGood(Finding finding, Finding? rival, Subject subject) =>
        rival is null || (!subject.IsSingle && finding.Rule.Rank == rival.Rule.Rank);
}
