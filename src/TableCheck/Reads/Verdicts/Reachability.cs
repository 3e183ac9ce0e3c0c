using TableCheck.Code;

namespace TableCheck.Reads.Verdicts;

/// <summary>The instructions of a method from which control can still get to a given one. A probe takes no other way.</summary>
internal sealed class Reachability(AssemblyCode code)
{
    private const int MostKept = 64;
    private readonly Dictionary<CodePoint, bool[]> known = [];

    public bool[] Of(CodePoint target)
    {
        if (known.TryGetValue(target, out var reaches))
            return reaches;
        if (known.Count == MostKept)
            known.Clear();
        var body = code.Of(target.Method);
        known[target] = reaches = new bool[body.Exit + 1];
        for (List<int> pending = [target.At]; pending.Count > 0;)
        {
            var at = pending.Pop();
            if (reaches[at])
                continue;
            reaches[at] = true;
            pending.AddRange(body.Predecessors(at));
            // A finally block is entered from anywhere in its try block.
            foreach (var region in Array.FindAll(body.Regions, region => region.Entry == at && !region.Catches))
                pending.AddRange(Enumerable.Range(region.Start, region.End - region.Start));
        }
        // Where a finally block goes on to depends on how it was entered.
        foreach (var region in Array.FindAll(body.Regions, region => !region.Catches && region.Entry < region.HandlerEnd))
            reaches.AsSpan(region.Entry, region.HandlerEnd - region.Entry).Fill(true);
        return reaches;
    }
}
