using TableCheck.Reads;

namespace TableCheck.Discovery;

/// <summary>Runs the rules that need no attribute on the table.</summary>
internal static class Discoverer
{
    /// <param name="context">The assembly and the findings.</param>
    /// <param name="guesses">Also give the warnings, TBL101 and up.</param>
    public static void Check(DiscoveryContext context, bool guesses)
    {
        var index = context.Reads.Index;
        foreach (var candidate in index.Candidates.OfInterest())
        {
            context.Rules.Guard(candidate.Member, () =>
            {
                if (!FullTableRule.Check(context, candidate) && guesses)
                    Guess(context, candidate);
            });
        }
        foreach (var read in index.Lost)
            context.Rules.Guard(read.Method, () => FullTableRule.CheckLost(context, read));
        if (!guesses)
            return;
        RepeatedKeyRule.CheckLocals(context);
        new MismatchedCastRule(context).Check();
    }

    // One fault gives one finding.
    private static void Guess(DiscoveryContext context, Candidate candidate)
    {
        var isBare = candidate.Attributes.Count == 0;
        if (candidate.Shape.IsKeyed)
        {
            if (!candidate.Attributes.Contains("TableFor") && !RepeatedKeyRule.Check(context, candidate) && isBare)
                MissingKeyRule.Check(context, candidate);
            return;
        }
        if (isBare && ShortTableRule.Check(context, candidate))
            return;
        if (isBare && !UnfinishedTableRule.Check(context, candidate))
            MisplacedRowRule.Check(context, candidate);
        if (!context.Rules.Faulted.Contains(candidate.Member) || candidate.Local is not null)
            PastTheEndRule.Check(context, candidate);
    }
}
