using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Metadata;

namespace TableCheck.Discovery;

/// <summary>
/// Whether the code before a read looks at its index or its table. What the test says is not weighed: any test makes the read the
/// user's business.
/// </summary>
internal sealed class Guards(AssemblyCode code, IndexTracer tracer)
{
    private const int Deepest = 8;
    private const int FarthestCaller = 2;

    public bool Cover(Access access, Candidate table) =>
        IsCaught(access) || Tests(access.Flow, access.At, TableKeys(access.Flow, table), null) || CoverIndex(access);

    /// <summary>The same for a loop, whose own condition is no guard.</summary>
    public bool CoverLoop(Access access, Candidate table, int condition) =>
        IsCaught(access) || Tests(access.Flow, access.At, [.. TableKeys(access.Flow, table), .. KeysIn(access.Flow, access.Index)], condition);

    private static bool IsCaught(Access access) => access.Flow.Code.Regions.Exists(region => region.Catches && region.Protects(access.At)
        && !(access.Method is { Name: "MoveNext", Owner.IsGenerated: true } && region == access.Flow.Code.Regions[^1]));

    private static HashSet<string> KeysIn(ValueFlow flow, Term index) =>
        [.. index.Path.Where(node => node.Flow == flow).Select(node => node.Key).OfType<string>()];

    private static bool IsValidation(string name) =>
        name.HasPrefix("Throw") || name.HasPrefix("Check") || name.HasPrefix("Valid") || name.HasPrefix("Ensure") || name.HasPrefix("Verify")
            || name.HasPrefix("Require")
        || name.HasPart("Assert") || name.HasPrefix("Guard") || name.HasPart("InRange") || name.HasPrefix("Is") || name.HasPrefix("Not");

    // The table, and what is known to be its length.
    private HashSet<string> TableKeys(ValueFlow flow, Candidate table)
    {
        HashSet<Member?> names = [table.Field, table.Member, .. table.Aliases.Append(table.Member).Select(member => (member as PropertyDef)?.Getter)];
        HashSet<string> keys = [];
        for (var at = 0; at < flow.Code.Exit; at++)
        {
            if ((flow.Code[at].UsesField
                ? flow.Code.FieldAt(at).Definition : flow.Code[at].IsCall ? (Member?)flow.Code.MethodAt(at).Definition : null) is { } member
                && (names.Contains(member) || (member is FieldDef { Owner.IsGenerated: true } captured && HoldsOneOf(captured, names))))
            {
                keys.Add(new Node(flow, at).Key!);
            }
        }
        return keys;
    }

    private bool HoldsOneOf(FieldDef captured, HashSet<Member?> names) =>
        tracer.OnlyStore(captured) is { At: > 0 } store && code.Of(store.Method) is var body && body[store.At - 1].LoadsField
            && body.FieldAt(store.At - 1).Definition is { } loaded && names.Contains(loaded);

    private bool CoverIndex(Access access) => tracer.Trace(access.Flow, access.Flow.Operand(access.At, access.Dimension + 1)) is var index
        && (index.IsConstant != access.Index.IsConstant || CoverIndex(access.Flow, access.At, index, 0));

    private bool CoverIndex(ValueFlow flow, int at, Term index, int distance)
    {
        if ((index.IsComputed && !index.IsConstant) || Tests(flow, at, KeysIn(flow, index), null))
            return true;
        foreach (var node in index.Path)
        {
            if ((node.Flow != flow && Tests(node.Flow, node.At, KeysIn(node.Flow, index), null)) || IsChosen(node) || IsTestedElsewhere(node))
                return true;
        }
        return index.Path.FindLast(node => node.Flow == flow) is { } last && flow.Code[last.At].Op == ILOpCode.Ldarg && CallersCover(last, distance);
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
            return code.Usages.Of(captured)
                .Exists(usage => usage.Method != flow.Code.Method && Tests(code.FlowOf(usage.Method), null, [node.Key!], null));
        var users = flow.Code[at].Op == ILOpCode.Ldarg && flow.Code.Method.IsNestedFunction
            ? code.Usages.Of(flow.Code.Method).ConvertAll(usage => code.Of(usage.Method))
            : flow.Code[at].IsCall && flow.Code.MethodAt(at).Name == "get_Current" ? [flow.Code]
            : [];
        return users.Exists(body =>
            Enumerable.Range(0, body.Exit)
                .Any(call => body[call].IsCall && body.MethodAt(call) is { Owner.Name: "System.Linq.Enumerable", Name: var name }
            && (name is "Where" or "Except" or "Intersect" || name.HasPrefix("Take") || name.HasPrefix("Skip"))));
    }

    // Nobody else can call it, and its callers pass only constants, or most of them test what they pass.
    private bool CallersCover(Node argument, int distance)
    {
        var (method, position) = (argument.Flow.Code.Method, argument.Flow.Code[argument.At].Index);
        if (distance >= FarthestCaller || method.IsVisibleOutside || method.IsVirtual || code.Usages.Of(method) is not [_, ..] calls)
            return false;
        var balance = 0;
        foreach (var call in calls)
        {
            var (flow, operand) = (code.FlowOf(call.Method), position - (call.Op == ILOpCode.Newobj ? 1 : 0));
            if (call.Op is ILOpCode.Ldftn or ILOpCode.Ldvirtftn || (uint)operand >= flow.OperandCount(call.At))
                return false;
            if (tracer.Trace(flow, flow.Operand(call.At, operand)) is { Enum: not null } passed)
                balance += CoverIndex(flow, call.At, passed, distance + 1) ? 1 : -1;
        }
        return balance >= 0;
    }

    // Whether a branch or a check that comes before the read depends on one of these keys. With no read, whether any does.
    private bool Tests(ValueFlow flow, int? read, HashSet<string> keys, int? ignored)
    {
        var (body, end) = (flow.Code, read ?? flow.Code.Exit);
        for (var at = 0; at < body.Exit && keys.Count > 0; at++)
        {
            var isBranch = (body[at].IsConditional || body[at].Op == ILOpCode.Switch)
                && (at < end || (body[at].IsConditional && body[at].Index <= end));
            var isCheck = at < end && body[at].IsCall && body.MethodAt(at) is { ReturnsValue: false } method && IsValidation(method.Name);
            if (at != ignored && (isBranch || isCheck) && Depends(flow, at, keys, end, 0)
                && (isCheck || read is null || OnlyComputes(body, at) || Decides(body, at, end)))
                return true;
        }
        return false;
    }

    // Whether an instruction's operands come from one of these keys, other than as a row that was read.
    private bool Depends(ValueFlow flow, int at, HashSet<string> keys, int read, int depth)
    {
        for (var position = 0; position < flow.OperandCount(at) && depth < Deepest; position++)
        {
            foreach (var value in flow.Makers(flow.Operand(at, position)))
            {
                if (value == read || flow.Code[value].LoadsElement)
                    continue;
                if ((new Node(flow, value).Key is { } key && keys.Contains(key)) || Depends(flow, value, keys, read, depth + 1)
                    || Mentions(flow.Code, value, keys)
                    || (flow.Code[value].Op is ILOpCode.Ldloc or ILOpCode.Ldloca && flow.Variables.StoreBefore(value) is { } store
                        && Depends(flow, store, keys, read, depth + 1)))
                {
                    return true;
                }
            }
        }
        return false;
    }

    // A helper such as IsValid, which looks at the same field or property.
    private bool Mentions(MethodCode body, int call, HashSet<string> keys) =>
        body[call].IsCall && body.MethodAt(call).Definition is { HasBody: true, Type.Primitive: PrimitiveTypeCode.Boolean } helper
            && code.FlowOf(helper) is var flow
        && Enumerable.Range(0, flow.Code.Exit).Any(at => (flow.Code[at].UsesField || flow.Code[at].IsCall) && keys.Contains(new Node(flow, at).Key!));

    // The ways of a pattern or an && only work out a value, which a later branch then tests.
    private static bool OnlyComputes(MethodCode body, int branch) => body.JoinAfter(branch) is var join && join > branch
        && !Enumerable.Range(branch, join - branch)
            .Any(at => body[at].StoresField || body[at].StoresElement || body[at].Op is ILOpCode.Pop or ILOpCode.Ldstr
                || (body[at].IsCall && !body.MethodAt(at).ReturnsValue));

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
