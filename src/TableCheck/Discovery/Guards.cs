using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Metadata;

namespace TableCheck.Discovery;

/// <summary>Whether the code before a read looks at its index or its table. Any such test makes the read the user's business.</summary>
internal sealed class Guards(AssemblyCode code, IndexTracer tracer)
{
    private const int FarthestCaller = 2;

    public bool Cover(Access access, Candidate table) =>
        IsCaught(access) || Tests(access.Flow, TableKeys(access.Flow.Code, table), access.At) || CoverIndex(access);

    /// <summary>The same for a loop, whose own condition is no guard.</summary>
    public bool CoverLoop(Access access, Candidate table, int condition)
    {
        HashSet<int> keys = [.. TableKeys(access.Flow.Code, table), .. KeysIn(access.Flow, access.Index)];
        return IsCaught(access) || new Conditions(code, access.Flow, keys, access.At).Exist(ignored: condition);
    }

    // The outermost catch block of a state machine is the compiler's.
    private static bool IsCaught(Access access) => access.Flow.Code.Regions is var regions && Array.Exists(regions, region =>
        region.Catches && region.Protects(access.At) && !(access.Method.IsStateMachine && region == regions[^1]));

    private static HashSet<int> KeysIn(ValueFlow flow, Term index) =>
        [.. index.Path.Where(node => node.Flow == flow).Select(node => node.Key).OfType<int>()];

    private static Member? MemberAt(MethodCode body, int at) => body[at] switch
    {
        { UsesField: true } => body.FieldAt(at).Definition,
        { IsCall: true } => body.MethodAt(at).Definition,
        _ => null,
    };

    private bool Tests(ValueFlow flow, HashSet<int> keys, int? read) => new Conditions(code, flow, keys, read).Exist();

    // The table under each of its names.
    private HashSet<int> TableKeys(MethodCode body, Candidate table)
    {
        HashSet<Member?> names = [table.Field, .. table.Getters];
        HashSet<int> keys = [];
        for (var at = 0; at < body.Exit; at++)
        {
            if (MemberAt(body, at) is { } member && (names.Contains(member) || (Captures(member) is { } held && names.Contains(held))))
                keys.Add(body[at].Operand);
        }
        return keys;
    }

    // The field that a captured variable is set from.
    private FieldDef? Captures(Member member)
    {
        if (member is not FieldDef { Owner.IsGenerated: true } variable || code.OnlyStore(variable) is not { At: > 0 } store)
            return null;
        var body = code.Of(store.Method);
        return body[store.At - 1].LoadsField ? body.FieldAt(store.At - 1).Definition : null;
    }

    private bool CoverIndex(Access access)
    {
        var index = tracer.Trace(access.Flow, access.At, access.Dimension + 1);
        return index.IsConstant != access.Index.IsConstant || CoverIndex(access.Flow, access.At, index, 0);
    }

    private bool CoverIndex(ValueFlow flow, int at, Term index, int distance)
    {
        if ((index.IsComputed && !index.IsConstant) || Tests(flow, KeysIn(flow, index), at))
            return true;
        foreach (var node in index.Path)
        {
            if ((node.Flow != flow && Tests(node.Flow, KeysIn(node.Flow, index), node.At)) || IsChosen(node) || IsTestedElsewhere(node))
                return true;
        }
        return index.Path.FindLast(node => node.Flow == flow) is { Instruction.Op: ILOpCode.Ldarg } argument && CallersCover(argument, distance);
    }

    // A variable that only ever gets constants, or that is corrected after it is first set.
    private static bool IsChosen(Node node)
    {
        if (node.Instruction.Op is not (ILOpCode.Ldloc or ILOpCode.Ldarg))
            return false;
        var (flow, stores) = (node.Flow, node.Flow.Variables.Stores(Variables.Of(node.Instruction)));
        return stores.Count > (node.Instruction.Op == ILOpCode.Ldloc ? 1 : 0) || stores.Exists(store => !flow.IsSingle(flow.Operand(store, 0)));
    }

    // A captured variable is tested outside its lambda; a lambda's argument, or the item of a loop, by an earlier filter.
    private bool IsTestedElsewhere(Node node)
    {
        var (body, method) = (node.Flow.Code, node.Flow.Code.Method);
        if (node.Captured is { } variable)
            return code.Usages.Of(variable).Exists(usage => usage.Method != method && Tests(code.FlowOf(usage.Method), [node.Key!.Value], null));
        if (node.Instruction.Op == ILOpCode.Ldarg && method.IsNestedFunction)
            return code.Usages.Of(method).Exists(usage => Filters(code.Of(usage.Method)));
        return node.Instruction.IsCall && body.MethodAt(node.At).Name == "get_Current" && Filters(body);
    }

    private static bool Filters(MethodCode body) => body.Any(at =>
        body[at].IsCall && body.MethodAt(at) is { Owner.Name: "System.Linq.Enumerable", Name: var name }
        && (name is "Where" or "Except" or "Intersect" || name.HasPrefix("Take") || name.HasPrefix("Skip")));

    // Nobody else can call it, and its callers pass only constants, or most of them test what they pass.
    private bool CallersCover(Node argument, int distance)
    {
        var method = argument.Flow.Code.Method;
        if (distance >= FarthestCaller || method.IsVisibleOutside || method.IsVirtual || code.Usages.Of(method) is not [_, ..] calls)
            return false;
        var balance = 0;
        foreach (var call in calls)
        {
            var (flow, position) = (code.FlowOf(call.Method), argument.Instruction.Operand - (call.Op == ILOpCode.Newobj ? 1 : 0));
            if (call.MakesDelegate || (uint)position >= flow.OperandCount(call.At))
                return false;
            if (tracer.Trace(flow, call.At, position) is { Enum: not null } passed)
                balance += CoverIndex(flow, call.At, passed, distance + 1) ? 1 : -1;
        }
        return balance >= 0;
    }
}
