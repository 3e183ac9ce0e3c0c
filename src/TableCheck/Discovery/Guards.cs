using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Metadata;

namespace TableCheck.Discovery;

/// <summary>Whether the code before a read looks at its index or its table. What the test says is not weighed: any test makes the read the user's business.</summary>
internal sealed class Guards(AssemblyCode code, IndexTracer tracer)
{
    private const int Deepest = 8;
    private const int FarthestCaller = 2;

    public bool Cover(Access access, Candidate table) =>
        IsCaught(access) || Tests(access.Flow, access.At, TableKeys(access.Flow, table), null) || CoverIndex(access.Flow, access.At, access.Index, 0);

    /// <summary>The same for a loop, whose own condition is no guard.</summary>
    public bool CoverLoop(Access access, Candidate table, int condition) =>
        IsCaught(access) || Tests(access.Flow, access.At, [.. TableKeys(access.Flow, table), .. KeysIn(access.Flow, access.Index)], condition);

    private static bool IsCaught(Access access) => access.Flow.Code.Regions.Exists(region => region.Catches && region.Protects(access.At)
        && !(access.Method is { Name: "MoveNext", Owner.IsGenerated: true } && region == access.Flow.Code.Regions[^1]));

    private static HashSet<string> KeysIn(ValueFlow flow, Term index) => [.. index.Path.Where(node => node.Flow == flow).Select(node => node.Key).OfType<string>()];

    private static bool IsValidation(string name) =>
        name.HasPrefix("Throw") || name.HasPrefix("Check") || name.HasPrefix("Valid") || name.HasPrefix("Ensure") || name.HasPrefix("Verify") || name.HasPrefix("Require")
        || name.HasPart("Assert") || name.HasPrefix("Guard") || name.HasPart("InRange") || name.HasPrefix("Is") || name.HasPrefix("Not");

    // The table, and what is known to be its length.
    private HashSet<string> TableKeys(ValueFlow flow, Candidate table)
    {
        HashSet<Member?> names = [table.Field, table.Member, .. table.Aliases.Append(table.Member).Select(member => (member as PropertyDef)?.Getter)];
        HashSet<string> keys = [];
        for (var at = 0; at < flow.Code.Exit; at++)
        {
            if ((flow.Code[at].UsesField ? flow.Code.FieldAt(at).Definition : flow.Code[at].IsCall ? (Member?)flow.Code.MethodAt(at).Definition : null) is { } member
                && (names.Contains(member) || (member is FieldDef { Owner.IsGenerated: true } captured && HoldsOneOf(captured, names))))
            {
                keys.Add(new Node(flow, at).Key!);
            }
        }
        return keys;
    }

    private bool HoldsOneOf(FieldDef captured, HashSet<Member?> names) =>
        tracer.OnlyStore(captured) is { At: > 0 } store && code.Of(store.Method) is var body && body[store.At - 1].LoadsField && body.FieldAt(store.At - 1).Definition is { } loaded && names.Contains(loaded);

    private bool CoverIndex(ValueFlow flow, int at, Term index, int distance)
    {
        if (Tests(flow, at, KeysIn(flow, index), null))
            return true;
        foreach (var node in index.Path)
        {
            if ((node.Flow != flow && Tests(node.Flow, node.At, KeysIn(node.Flow, index), null)) || IsChosen(node) || IsTestedElsewhere(node))
                return true;
        }
        return index.Path is [.., var last] && last.Flow.Code[last.At].Op == ILOpCode.Ldarg && CallersCover(last, distance);
    }

    // A variable that only ever gets constants, or that is corrected after it is first set.
    private static bool IsChosen(Node node)
    {
        var (flow, at) = node;
        if (flow.Code[at].Op is not (ILOpCode.Ldloc or ILOpCode.Ldarg))
            return false;
        var stores = flow.Variables.Stores(Variables.Of(flow.Code[at]));
        return stores.Count > (flow.Code[at].Op == ILOpCode.Ldloc ? 1 : 0) || stores.Exists(store => !flow.IsSingle(flow.Operand(store, 0)));
    }

    // A captured variable is tested outside its lambda; a lambda's argument by an earlier filter.
    private bool IsTestedElsewhere(Node node)
    {
        var (flow, at) = node;
        if (flow.Code[at].LoadsField && flow.Code.FieldAt(at).Definition is { Owner.IsGenerated: true } captured)
            return code.Usages.Of(captured).Exists(usage => usage.Method != flow.Code.Method && code.FlowOf(usage.Method) is var other && Tests(other, other.Code.Exit - 1, [node.Key!], null));
        var users = flow.Code[at].Op == ILOpCode.Ldarg && flow.Code.Method.IsNestedFunction ? code.Usages.Of(flow.Code.Method).ConvertAll(usage => code.Of(usage.Method))
            : flow.Code[at].IsCall && flow.Code.MethodAt(at).Name == "get_Current" ? [flow.Code]
            : [];
        return users.Exists(body => Enumerable.Range(0, body.Exit).Any(call => body[call].IsCall && body.MethodAt(call) is { Owner.Name: "System.Linq.Enumerable", Name: var name }
            && (name is "Where" or "Except" or "Intersect" || name.HasPrefix("Take") || name.HasPrefix("Skip"))));
    }

    // Nobody else can call it, and each caller passes a constant or tests what it passes.
    private bool CallersCover(Node argument, int distance)
    {
        var (method, position) = (argument.Flow.Code.Method, argument.Flow.Code[argument.At].Index);
        if (distance >= FarthestCaller || method.IsVisibleOutside || method.IsVirtual || code.Usages.Of(method) is not [_, ..] calls)
            return false;
        return calls.TrueForAll(call =>
        {
            var (flow, operand) = (code.FlowOf(call.Method), position - (call.Op == ILOpCode.Newobj ? 1 : 0));
            if (call.Op is ILOpCode.Ldftn or ILOpCode.Ldvirtftn || (uint)operand >= flow.OperandCount(call.At))
                return false;
            var passed = tracer.Trace(flow, flow.Operand(call.At, operand));
            return passed.Enum is null || CoverIndex(flow, call.At, passed, distance + 1);
        });
    }

    private static bool Tests(ValueFlow flow, int read, HashSet<string> keys, int? ignored)
    {
        var body = flow.Code;
        for (var at = 0; at < body.Exit && keys.Count > 0; at++)
        {
            var isBranch = (body[at].IsConditional || body[at].Op == ILOpCode.Switch) && (at < read || (body[at].IsConditional && body[at].Index <= read));
            var isCheck = at < read && body[at].IsCall && body.MethodAt(at) is { ReturnsValue: false } method && IsValidation(method.Name);
            if (at != ignored && (isBranch || isCheck) && Depends(flow, at, keys, read, 0) && (isCheck || Decides(body, at, read)))
                return true;
        }
        return false;
    }

    // Whether an instruction's operands come from one of these keys, other than as a row that was read.
    private static bool Depends(ValueFlow flow, int at, HashSet<string> keys, int read, int depth)
    {
        for (var position = 0; position < flow.OperandCount(at) && depth < Deepest; position++)
        {
            var operand = flow.Operand(at, position);
            foreach (var value in flow.IsSingle(operand) ? [operand] : flow.Merged(operand).Where(flow.IsSingle))
            {
                if (value == read || flow.Code[value].LoadsElement)
                    continue;
                if ((new Node(flow, value).Key is { } key && keys.Contains(key)) || Depends(flow, value, keys, read, depth + 1) || DependsThroughLocal(flow, value, keys, read, depth))
                    return true;
            }
        }
        return false;
    }

    private static bool DependsThroughLocal(ValueFlow flow, int value, HashSet<string> keys, int read, int depth)
    {
        if (flow.Code[value].Op is not (ILOpCode.Ldloc or ILOpCode.Ldloca))
            return false;
        // A condition with && or a pattern is kept in a local that several branches set.
        var stores = flow.Variables.StoreBefore(value) is { } only ? [only] : flow.Variables.Stores(Variables.Of(flow.Code[value])).Take(Deepest).ToList();
        var isSetByBranches = flow.Code.VariableType(value).Primitive == PrimitiveTypeCode.Boolean && stores.Exists(store => stores.Count > 1 || !flow.IsSingle(flow.Operand(store, 0)));
        return stores.Exists(store => Depends(flow, store, keys, read, depth + 2))
            || (isSetByBranches && Enumerable.Range(0, value).Any(at => (flow.Code[at].IsConditional || flow.Code[at].Op == ILOpCode.Switch)
                && stores.Exists(store => at < store && flow.Code.JoinAfter(at) >= store) && Depends(flow, at, keys, read, depth + 4)));
    }

    // Whether some way of a branch never comes to the read.
    private static bool Decides(MethodCode body, int branch, int read) => Array.Exists(body.Successors(branch), start =>
    {
        HashSet<int> seen = [branch];
        for (Stack<int> pending = new([start]); pending.Count > 0;)
        {
            var at = pending.Pop();
            if (at == read)
                return false;
            if (at < body.Exit && seen.Add(at))
                Array.ForEach(body.Successors(at), pending.Push);
        }
        return true;
    });
}
