using System.Reflection.Metadata;

namespace TableCheck.Code;

/// <summary>Where a method reads and writes each of its locals and arguments.</summary>
internal sealed class Variables(MethodCode code)
{
    // A shorter method is quicker to search again than to index.
    private const int LongMethod = 500;
    private Dictionary<int, List<int>>? index;

    /// <summary>One numbering for both: locals from zero up, arguments below zero.</summary>
    public static int Of(in Instruction instruction) => instruction.Op >= ILOpCode.Ldloc ? instruction.Index : Argument(instruction.Index);

    public static int Argument(int position) => ~position;

    /// <summary>The instructions that load a variable or its address.</summary>
    public List<int> Reads(int variable) => Find(variable, stores: false);

    public List<int> Stores(int variable) => Find(variable, stores: true);

    /// <summary>The reads that can see what a store wrote. Compilers reuse their temporaries, so not all do.</summary>
    public List<int> ReadsAfter(int store)
    {
        var variable = Of(code[store]);
        if (Stores(variable).Count == 1)
            return Reads(variable);

        List<int> found = [], pending = [store + 1];
        HashSet<int> seen = [];
        while (pending.Count > 0)
        {
            var at = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            if (at == code.Exit || !seen.Add(at))
                continue;
            foreach (var region in code.Regions)
            {
                if (region.Protects(at))
                    pending.Add(region.Entry);
            }
            if (code[at].UsesVariable && Of(code[at]) == variable)
            {
                if (code[at].StoresVariable)
                    continue;
                found.Add(at);
            }
            pending.AddRange(code.Successors(at));
        }
        return found;
    }

    /// <summary>The one store that a read of a local sees, or null if there may be several.</summary>
    public int? StoreBefore(int read)
    {
        var all = Stores(Of(code[read]));
        if (Of(code[read]) < 0 || all.Count == 0)
            return null;
        if (all.Count == 1)
            return all[0];
        var before = ~all.BinarySearch(read) - 1;
        return before >= 0 && code.IsStraight(all[before], read) ? all[before] : null;
    }

    private static int Key(int variable, bool stores) => (2 * variable) + (stores ? 1 : 0);

    private List<int> Find(int variable, bool stores)
    {
        if (code.Exit >= LongMethod)
            return (index ??= Index()).Ensure(Key(variable, stores));
        List<int> found = [];
        var instructions = code.Instructions;
        for (var at = 0; at < instructions.Length; at++)
        {
            if (instructions[at].UsesVariable && Of(instructions[at]) == variable && instructions[at].StoresVariable == stores)
                found.Add(at);
        }
        return found;
    }

    private Dictionary<int, List<int>> Index()
    {
        Dictionary<int, List<int>> all = [];
        for (var at = 0; at < code.Exit; at++)
        {
            if (code[at].UsesVariable)
                all.Ensure(Key(Of(code[at]), code[at].StoresVariable)).Add(at);
        }
        return all;
    }
}
