using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Reads;

namespace TableCheck.Rules.Inferred;

/// <summary>Runs the rules that guess, where no attribute says what is meant.</summary>
internal static class Discoverer
{
    private static readonly Guess[] Guesses =
    [
        new(RepeatedKeyRule.Descriptor, RepeatedKeyRule.Check, RepeatedKeyRule.CheckLocals),
        new(MissingKeyRule.Descriptor, MissingKeyRule.Check),
        new(ShortTableRule.Descriptor, ShortTableRule.Check),
        new(PastTheEndRule.Descriptor, PastTheEndRule.Check),
        new(UnfinishedTableRule.Descriptor, UnfinishedTableRule.Check),
        new(MisplacedRowRule.Descriptor, MisplacedRowRule.Check),
        new(MismatchedCastRule.Descriptor, OfAssembly: queries => new MismatchedCastRule(queries).Check()),
    ];

    public static IEnumerable<Rule> Descriptors => Guesses.Select(guess => guess.Descriptor);

    public static List<Finding> Check(AssemblyQueries queries)
    {
        List<Finding> findings = [];
        queries.Guessing(() => AddGuesses(queries, findings));
        return findings;
    }

    private static void AddGuesses(AssemblyQueries queries, List<Finding> findings)
    {
        var effort = queries.Evaluator.Effort;
        effort.LastStep = effort.Steps + Limits.GuessSteps + (queries.Code.Image.PE.PEHeaders.PEHeader?.SizeOfCode ?? 0);
        foreach (var table in queries.Reads.Index.Candidates.OfInterest().TakeWhile(_ => queries.HasStepsLeft))
            queries.Guard(table.Member, () => findings.AddRange(Guesses.SelectMany(guess => guess.OfTable?.Invoke(queries, table) ?? [])));
        findings.AddRange(Guesses.SelectMany(guess => guess.OfAssembly?.Invoke(queries) ?? []));
        effort.LastStep = long.MaxValue;
    }

    private sealed record Guess(
        Rule Descriptor,
        Func<AssemblyQueries, Candidate, IEnumerable<Finding>>? OfTable = null,
        Func<AssemblyQueries, IEnumerable<Finding>>? OfAssembly = null
    );
}
