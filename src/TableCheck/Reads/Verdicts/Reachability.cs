using TableCheck.Evaluation;
using TableCheck.IL;

namespace TableCheck.Reads.Verdicts;

/// <summary>The instructions of a method from which control can still get to a given one. A probe takes no other way.</summary>
internal sealed class Reachability(AssemblyCode code)
{
    private const int MostKept = 64;
    private readonly Dictionary<CodePoint, bool[]> known = [];

    private const int InstructionsPerStep = 8;

    public bool[] Of(CodePoint target, Effort effort)
    {
        if (known.TryGetValue(target, out var reaches))
            return reaches;
        if (known.Count == MostKept)
            known.Clear();
        var body = code.Of(target.Method);
        effort.Steps += body.Exit / InstructionsPerStep;
        return known[target] = Of(body, [target.At]);
    }

    /// <summary>The same for any of several instructions, by ways that pass no dead end.</summary>
    public static bool[] Of(MethodCode body, IEnumerable<int> targets, Predicate<int>? isDeadEnd = null)
    {
        var reaches = new bool[body.Exit + 1];
        for (List<int> pending = [.. targets]; pending.Count > 0; )
        {
            var at = pending.Pop();
            if (reaches[at] || isDeadEnd?.Invoke(at) == true)
                continue;
            reaches[at] = true;
            body.AddBranchesTo(at, pending);

            // A catch block is entered from the start of its try block, and a finally block from anywhere in it.
            foreach (var region in body.Regions)
            {
                for (var from = region.Start; region.Entry == at && from < (region.Catches ? region.Start + 1 : region.End); from++)
                    pending.Add(from);
            }
        }

        // Where a finally block goes on to depends on how it was entered.
        foreach (var region in body.Regions)
        {
            for (var at = region.Entry; !region.Catches && at < region.HandlerEnd; at++)
                reaches[at] = true;
        }
        return reaches;
    }
}
