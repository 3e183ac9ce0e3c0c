using System.Reflection.Metadata;

namespace TableCheck.IL;

/// <summary>Where a method reads and writes each of its locals and arguments.</summary>
internal sealed class Variables(ValueFlow flow)
{
    private readonly MethodCode code = flow.Code;
    private readonly Dictionary<int, Places> index = [];

    // Chains of the instructions that use each variable. Each link is one more than its instruction's number.
    private readonly Dictionary<int, int> firstUse = [];
    private int[]? nextUse;

    // For each instruction, the latest walk that has been there.
    private int[]? visits;
    private int walk;

    /// <summary>One numbering for both: locals from zero up, arguments below zero.</summary>
    public static int Of(in Instruction instruction) =>
        instruction.Op >= ILOpCode.Ldloc ? instruction.Operand : Argument(instruction.Operand);

    public static int Argument(int position) => ~position;

    /// <summary>The instructions that load a variable or its address.</summary>
    public List<int> Reads(int variable) => Find(variable).Reads;

    /// <summary>The instructions that take the address of the variable that another one loads.</summary>
    public List<Use> AddressUses(int load)
    {
        List<Use> uses = [];
        foreach (var address in Find(Of(code[load])).Addresses)
            uses.AddRange(flow.Uses(address));
        return uses;
    }

    public bool HasAddressTaken(int load) => Find(Of(code[load])).Addresses.Count > 0;

    /// <summary>
    /// Whether the variable that an instruction loads is also handed to a method that may set it. Calling a method of its own does not.
    /// </summary>
    public bool IsPassedByReference(int load) =>
        HasAddressTaken(load)
        && AddressUses(load)
            .Exists(use => !(use.Position == 0 && code[use.At].IsCall && code.MethodAt(use.At).HasThis) && !code[use.At].LoadsIndirect);

    /// <summary>The reads that can see what a store wrote. Compilers reuse their temporaries, so not all do.</summary>
    public List<int> ReadsAfter(int store)
    {
        var variable = Of(code[store]);
        if (Find(variable) is { Stores.Count: 1 } places)
            return places.Reads;

        List<int> found = [],
            pending = [store + 1];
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

        // Each step takes the code from an instruction back to where a branch leads into it.
        List<int> found = [],
            pending = [load];
        (walk, visits) = (walk + 1, visits ?? new int[code.Exit]);
        while (pending.Count > 0)
        {
            var end = pending.Pop();
            var (start, position) = (code.StartOfBlock(end), all.BinarySearch(end));
            var latest =
                position >= 0 ? end
                : ~position > 0 ? all[~position - 1]
                : -1;
            var reached = Math.Max(latest, start);
            if (visits[reached] == walk)
                continue;
            visits[reached] = walk;
            // A handler may be entered after any of them.
            if (code.StartsHandler(reached))
                return all;
            if (latest >= start)
                found.Add(latest);
            else
                code.AddBranchesTo(start, pending);
        }
        found.Sort();
        return found;
    }

    private Places Find(int variable)
    {
        if (index.TryGetValue(variable, out var places))
            return places;
        nextUse ??= ChainUses();
        index[variable] = places = new();
        for (firstUse.TryGetValue(variable, out var link); link != 0; link = nextUse[link - 1])
            places.Add(code[link - 1], link - 1);
        return places;
    }

    private int[] ChainUses()
    {
        var next = new int[code.Exit];
        for (var at = code.Exit - 1; at >= 0; at--)
        {
            if (!code[at].UsesVariable)
                continue;
            firstUse.TryGetValue(Of(code[at]), out next[at]);
            firstUse[Of(code[at])] = at + 1;
        }
        return next;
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
