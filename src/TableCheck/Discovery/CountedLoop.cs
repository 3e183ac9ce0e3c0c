using System.Reflection.Metadata;
using TableCheck.Code;

namespace TableCheck.Discovery;

/// <summary>A loop whose counter goes from one constant to another, and which has no other way out.</summary>
/// <param name="Highest">The counter's highest value inside the loop.</param>
/// <param name="Condition">The branch that repeats it.</param>
internal sealed record CountedLoop(long Highest, int Condition)
{
    public static CountedLoop? Around(IndexTracer tracer, Access access)
    {
        var (flow, body) = (access.Flow, access.Flow.Code);
        if (access.Index.Path is not [.., var counter] || counter.Flow != flow || !body.IsInLoop(access.At)
            || !(body[counter.At].Op == ILOpCode.Ldloc
                || (body[counter.At].Op == ILOpCode.Ldfld && body.FieldAt(counter.At).Definition is { Owner.IsGenerated: true })))
        {
            return null;
        }
        var key = counter.Key;
        List<int> stores = [];
        for (var at = 0; at < body.Exit; at++)
        {
            if (body[at].Op is ILOpCode.Stloc or ILOpCode.Stfld or ILOpCode.Ldloca or ILOpCode.Ldflda && new Node(flow, at).Key == key)
                stores.Add(at);
        }
        for (var at = access.At; at < body.Exit; at++)
        {
            if (body[at].IsConditional && body[at].Index <= access.At && Of(tracer, flow, at, key, stores, access.At) is { } loop)
                return loop;
        }
        return null;
    }

    private static CountedLoop? Of(IndexTracer tracer, ValueFlow flow, int branch, string? counter, List<int> stores, int read)
    {
        var (body, start) = (flow.Code, flow.Code[branch].Index);
        if (stores.FindAll(store => store >= start && store <= branch) is not [var increment] || increment < read
            || body[increment].Op is ILOpCode.Ldloca or ILOpCode.Ldflda
            || stores.FindLast(store => store < start) is not (> 0 and var initial) || body[initial].Op is ILOpCode.Ldloca or ILOpCode.Ldflda
            || start - initial > 2
            || tracer.Trace(flow, flow.LastOperand(initial)) is not { IsConstant: true, Offset: var first }
            || tracer.Trace(flow, flow.LastOperand(increment)) is not { Path: [.., var stepped], Offset: not 0 and var step }
            || stepped.Key != counter
            || Bound(tracer, flow, branch, counter) is not var (bound, isUpper) || LeavesEarly(body, start, branch))
        {
            return null;
        }
        return isUpper != step > 0 || (isUpper ? first > bound : first < bound)
            ? null
            : new(isUpper ? first + ((bound - first) / step * step) : first, branch);
    }

    // The last value for which the loop goes on, and whether that is an upper bound.
    private static (long Value, bool IsUpper)? Bound(IndexTracer tracer, ValueFlow flow, int branch, string? counter)
    {
        var (at, holds) = (branch, flow.Code[branch].Op != ILOpCode.Brfalse);
        // A debug build keeps the condition in a local, and writes a <= b as !(a > b).
        while (flow.Code[at].Op is ILOpCode.Brtrue or ILOpCode.Brfalse or ILOpCode.Stloc or ILOpCode.Ldloc or ILOpCode.Ceq)
        {
            holds ^= flow.Code[at].Op == ILOpCode.Ceq;
            var next = flow.Code[at].Op == ILOpCode.Ldloc ? flow.Variables.StoreBefore(at) : flow.Operand(at, 0);
            if (next is not { } earlier || earlier >= at
                || (flow.Code[at].Op == ILOpCode.Ceq && tracer.Trace(flow, flow.Operand(at, 1)) is not { IsConstant: true, Offset: 0 }))
                return null;
            at = earlier;
        }
        if (flow.OperandCount(at) != 2 || tracer.Trace(flow, flow.Operand(at, 0)) is not { Path: [.., var left], Offset: 0 } || left.Key != counter
            || tracer.Trace(flow, flow.Operand(at, 1)) is not { IsConstant: true, Offset: var limit })
        {
            return null;
        }
        return (flow.Code[at].Op, holds) switch
        {
            (ILOpCode.Blt or ILOpCode.Blt_un or ILOpCode.Clt or ILOpCode.Clt_un, true) => (limit - 1, true),
            (ILOpCode.Ble or ILOpCode.Ble_un, true) or (ILOpCode.Cgt or ILOpCode.Cgt_un, false) => (limit, true),
            (ILOpCode.Bgt or ILOpCode.Cgt, true) => (limit + 1, false),
            (ILOpCode.Bge, true) or (ILOpCode.Clt, false) => (limit, false),
            _ => null,
        };
    }

    // A loop that stops at a sentinel or a match may never get to its bound. A state machine leaves only to come back.
    private static bool LeavesEarly(MethodCode body, int start, int end) => Enumerable.Range(start, end - start).Any(at =>
        Array.Exists(body.Successors(at), next => next < start || next > end)
        && !(body.Method is { Name: "MoveNext", Owner.IsGenerated: true }
            && (body[at].Op == ILOpCode.Ret || (body[at].Op == ILOpCode.Leave && body[body[at].Index].Op == ILOpCode.Ret))));
}
