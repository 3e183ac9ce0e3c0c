using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>Finds the tables of an assembly and where they are read, and runs the rules that need no attribute on the table.</summary>
internal static class Discoverer
{
    /// <param name="context">The assembly and the findings.</param>
    /// <param name="annotations">The attributes that have been checked already.</param>
    /// <param name="guesses">Also give TBL101 to TBL105.</param>
    public static List<Candidate> Check(DiscoveryContext context, List<Annotation> annotations, bool guesses)
    {
        var candidates = Candidates.In(context.Code, annotations);
        var accesses = new Accesses(context.Code, context.Tracer);
        foreach (var candidate in candidates)
        {
            context.Rules.Guard(candidate.Member, () =>
            {
                candidate.Accesses = accesses.Of(candidate);
                if (!FullTableRule.Check(context, candidate) && guesses)
                    Guess(context, candidate);
            });
        }
        return candidates;
    }

    private static void Guess(DiscoveryContext context, Candidate candidate)
    {
        if (candidate.Shape.IsKeyed)
        {
            if (!candidate.Attributes.Contains("TableFor") && !RepeatedKeyRule.Check(context, candidate) && candidate.Attributes.Count == 0)
                MissingKeyRule.Check(context, candidate);
            return;
        }
        if (candidate.Attributes.Count == 0 && !ShortTableRule.Check(context, candidate))
            UnfinishedTableRule.Check(context, candidate);
        if (!context.Rules.Faulted.Contains(candidate.Member))
            PastTheEndRule.Check(context, candidate);
    }
}
