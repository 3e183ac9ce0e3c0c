using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Reads;

namespace TableCheck.Rules.Inferred;

/// <summary>Runs the rules that guess, where no attribute says what is meant.</summary>
internal static class Discoverer
{
    // One fault gives one finding: a table goes through these in order, until one says that it has reported it.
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

    public static void Check(AssemblyQueries queries)
    {
        var effort = queries.Evaluator.Effort;
        effort.LastStep = effort.Steps + Limits.GuessSteps + (queries.Code.Image.PE.PEHeaders.PEHeader?.SizeOfCode ?? 0);
        var tables = queries.Reads.Index.Candidates.OfInterest().FindAll(table => !queries.Settled.Contains(table));
        foreach (var table in tables.TakeWhile(_ => queries.HasStepsLeft))
            queries.Guard(table.Member, () => _ = Array.Exists(Guesses, guess => guess.OfTable?.Invoke(queries, table) == true));
        foreach (var guess in Guesses)
            guess.OfAssembly?.Invoke(queries);
        effort.LastStep = long.MaxValue;
    }

    private sealed record Guess(
        Rule Descriptor,
        Func<AssemblyQueries, Candidate, bool>? OfTable = null,
        Action<AssemblyQueries>? OfAssembly = null
    );
}
