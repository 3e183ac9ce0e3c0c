using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Reads;
using TableCheck.Tables;

namespace TableCheck.Rules.Inferred;

/// <summary>TBL103: a dictionary has almost every member of an enum, and looking up one of the others throws.</summary>
internal static class MissingKeyRule
{
    public static readonly Rule Descriptor = new(
        "TBL103",
        "AlmostEveryKey",
        RuleKind.Guess,
        "A dictionary has almost every member of an enum, and looking up a missing one throws.",
        Advice.Annotate
    )
    {
        Rank = Rank.MissingRow,
    };

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Candidate candidate)
    {
        var reads = candidate.Reads.FindAll(read => read is { Index.Enum: not null, Site.IsStore: false });
        if (
            candidate is not { IsBare: true, Shape.IsKeyed: true }
            || reads.Count == 0
            || queries.Grows(candidate)
            || queries.View(candidate) is not { } view
        )
            return [];
        foreach (var read in reads)
        {
            if (AlmostMet(queries, read, view.Table) is not { } expected)
                continue;
            var failing = expected.Failing(queries.Reads.JudgeOf(candidate)!);
            if (failing.TrueForAll(member => member.IsNothing))
                continue;
            var (present, needed) = (expected.Members.Count - expected.Missing.Count, expected.Members.Count);
            var outcome = read.Site.Throws ? "so its indexer can throw in" : "so the look-up fails and the code throws, in";
            var finding = view.Finding(
                Descriptor,
                $"{view.Subject} has {present} of the {needed} keys of '{expected.Layout.Enum.Name}': {Phrases.Lack(failing)}, "
                    + $"{outcome} {queries.Reader(read, candidate)}. "
                    + $"{Advice.For(candidate, Advice.Attribute(queries.Layouts, read, expected))}",
                items: failing.Select(member => member.Name)
            );
            return [finding.About(Subject.RowsOf(candidate))];
        }
        return [];
    }

    private static Expectation? AlmostMet(AssemblyQueries queries, Read read, Table table) =>
        queries.Expected(read, table) is { } expected
        && !expected.Missing.TrueForAll(member => member.IsNothing)
        && queries.IsAlmost(expected.Members.Count - expected.Missing.Count, expected.Members.Count)
            ? expected
            : null;
}
