using System.Reflection.Metadata;

namespace TableCheck.Code;

/// <summary>Where a method reads and writes each of its locals and arguments.</summary>
internal sealed class Variables(MethodCode code)
{
    // A shorter method is quicker to search again than to index.
    private const int LongMethod = 500;
    private Dictionary<int, Places>? index;

    /// <summary>One numbering for both: locals from zero up, arguments below zero.</summary>
    public static int Of(in Instruction instruction) => instruction.Op >= ILOpCode.Ldloc ? instruction.Operand : Argument(instruction.Operand);

    public static int Argument(int position) => ~position;

    /// <summary>The instructions that load a variable or its address.</summary>
    public List<int> Reads(int variable) => Find(variable).Reads;

    public List<int> Stores(int variable) => Find(variable).Stores;

    /// <summary>The stores, and the instructions that take its address, through which it can change too.</summary>
    public List<int> Writes(int variable) => Find(variable).Writes;

    public bool IsAddressed(int variable) => Find(variable) is var places && places.Writes.Count > places.Stores.Count;

    /// <summary>The reads that can see what a store wrote. Compilers reuse their temporaries, so not all do.</summary>
    public List<int> ReadsAfter(int store)
    {
        var variable = Of(code[store]);
        if (Find(variable) is { Stores.Count: 1 } places)
            return places.Reads;

        List<int> found = [], pending = [store + 1];
        HashSet<int> seen = [];
        while (pending.Count > 0)
        {
            var at = pending.Pop();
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
        var variable = Of(code[read]);
        if (variable < 0 || Stores(variable) is not [var first, ..] all)
            return null;
        if (all.Count == 1)
            return first;
        var before = ~all.BinarySearch(read) - 1;
        return before >= 0 && code.IsStraight(all[before], read) ? all[before] : null;
    }

    private Places Find(int variable)
    {
        if (code.Exit >= LongMethod)
            return (index ??= Index()).Ensure(variable);
        var places = new Places();
        for (var at = 0; at < code.Exit; at++)
        {
            if (code[at].UsesVariable && Of(code[at]) == variable)
                places.Add(code[at], at);
        }
        return places;
    }

    private Dictionary<int, Places> Index()
    {
        Dictionary<int, Places> all = [];
        for (var at = 0; at < code.Exit; at++)
        {
            if (code[at].UsesVariable)
                all.Ensure(Of(code[at])).Add(code[at], at);
        }
        return all;
    }

    private sealed class Places
    {
        public List<int> Reads { get; } = [];

        public List<int> Stores { get; } = [];

        public List<int> Writes { get; } = [];

        public void Add(in Instruction instruction, int at)
        {
            (instruction.StoresVariable ? Stores : Reads).Add(at);
            if (instruction.Op is not (ILOpCode.Ldloc or ILOpCode.Ldarg))
                Writes.Add(at);
        }
    }
}
