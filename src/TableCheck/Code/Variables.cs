using System.Reflection.Metadata;

namespace TableCheck.Code;

/// <summary>Where a method reads and writes each of its locals and arguments.</summary>
internal sealed class Variables(ValueFlow flow)
{
    // A shorter method is quicker to search again than to index.
    private const int LongMethod = 500;
    private readonly MethodCode code = flow.Code;
    private Dictionary<int, Places>? index;

    /// <summary>One numbering for both: locals from zero up, arguments below zero.</summary>
    public static int Of(in Instruction instruction) => instruction.Op >= ILOpCode.Ldloc ? instruction.Operand : Argument(instruction.Operand);

    public static int Argument(int position) => ~position;

    /// <summary>The instructions that load a variable or its address.</summary>
    public List<int> Reads(int variable) => Find(variable).Reads;

    /// <summary>The instructions that take the address of the variable that another one loads.</summary>
    public List<Use> AddressUses(int load) => [.. Find(Of(code[load])).Addresses.SelectMany(flow.Uses)];

    /// <summary>Whether the variable that an instruction loads is also handed to a method that may set it. Calling a method of its own does not.</summary>
    public bool IsPassedByReference(int load) => AddressUses(load).Exists(use =>
        !(use.Position == 0 && code[use.At].IsCall && code.MethodAt(use.At).HasThis) && !code[use.At].LoadsIndirect);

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

    /// <summary>The stores that a load of a variable may see.</summary>
    public List<int> StoresBefore(int load)
    {
        var all = Find(Of(code[load])).Stores;
        if (all.Count <= 1)
            return all;
        if (~all.BinarySearch(load) - 1 is >= 0 and var last && code.IsStraight(all[last], load))
            return [all[last]];

        // A handler may be entered after any of them.
        List<int> found = [], pending = code.Predecessors(load);
        HashSet<int> seen = [];
        while (pending.Count > 0)
        {
            var at = pending.Pop();
            if (!seen.Add(at))
                continue;
            if (Array.Exists(code.Regions, region => region.Entry == at))
                return all;
            if (code[at].StoresVariable && Of(code[at]) == Of(code[load]))
                found.Add(at);
            else
                pending.AddRange(code.Predecessors(at));
        }
        found.Sort();
        return found;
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

        public List<int> Addresses { get; } = [];

        public void Add(in Instruction instruction, int at)
        {
            (instruction.StoresVariable ? Stores : Reads).Add(at);
            if (instruction.Op is ILOpCode.Ldloca or ILOpCode.Ldarga)
                Addresses.Add(at);
        }
    }
}
