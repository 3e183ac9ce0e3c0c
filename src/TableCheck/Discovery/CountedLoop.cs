using System.Reflection.Metadata;
using TableCheck.Code;

namespace TableCheck.Discovery;

/// <summary>A loop whose counter goes from one constant to another, and which has no other way out.</summary>
/// <param name="Highest">The counter's highest value inside the loop.</param>
/// <param name="Condition">The branch that repeats it.</param>
internal sealed record CountedLoop(long Highest, int Condition)
{
    /// <summary>The loop whose counter is the index of this read, if there is one.</summary>
    public static CountedLoop? Around(DiscoveryContext context, Access access)
    {
        var body = access.Flow.Code;
        if (access.Index.Path is not [.., var counter] || counter.Flow != access.Flow || !body.IsInLoop(access.At))
            return null;
        if (WritesOf(context.Code, counter) is not { } writes)
            return null;
        var search = new Search(context.Tracer, counter, writes);
        for (var at = access.At; at < body.Exit && body.IsInLoop(at); at++)
        {
            if (body[at].IsConditional && body[at].Operand <= access.At && search.EndingAt(at, access.At) is { } loop)
                return loop;
        }
        return null;
    }

    private static List<int>? WritesOf(AssemblyCode code, Node counter) => counter.Instruction.Op switch
    {
        ILOpCode.Ldloc => counter.Flow.Variables.Writes(Variables.Of(counter.Instruction)),
        ILOpCode.Ldfld when counter.Captured is { } field =>
            code.Writes(field).FindAll(write => write.Method == counter.Flow.Code.Method).ConvertAll(write => write.At),
        _ => null,
    };

    // The last value for which a loop goes on.
    private sealed record Bound(long Value, bool IsUpper);

    private sealed class Search(IndexTracer tracer, Node counter, List<int> writes)
    {
        // At most the jump to the condition stands between the counter's first value and the loop.
        private const int LongestGap = 2;

        private ValueFlow Flow => counter.Flow;

        private MethodCode Body => counter.Flow.Code;

        public CountedLoop? EndingAt(int branch, int read)
        {
            var start = Body[branch].Operand;
            var initial = writes.FindLast(write => write < start);
            if (initial == 0 || start - initial > LongestGap || Stored(initial) is not { IsConstant: true, Offset: var first })
                return null;
            if (writes.FindAll(write => write >= start && write <= branch) is not [var increment] || increment < read)
                return null;
            if (Stored(increment) is not { Offset: not 0 and var step } stepped || !IsCounter(stepped))
                return null;
            if (BoundOf(branch) is not var (bound, isUpper) || isUpper != step > 0 || (isUpper ? first > bound : first < bound))
                return null;
            var leavesEarly = MethodCode.Any(start, branch, at => Leaves(at, start, branch));
            return leavesEarly ? null : new(isUpper ? first + ((bound - first) / step * step) : first, branch);
        }

        private bool IsCounter(Term term) => term.Path is [.., var source] && source.Key == counter.Key;

        // Null where only the counter's address is taken.
        private Term? Stored(int write) =>
            Body[write].Op is ILOpCode.Stloc or ILOpCode.Stfld ? tracer.Trace(Flow, write, Flow.OperandCount(write) - 1) : null;

        private Bound? BoundOf(int branch)
        {
            var (at, holds) = (branch, Body[branch].Op != ILOpCode.Brfalse);
            // A debug build keeps the condition in a local, and writes a <= b as !(a > b).
            while (Body[at].Op is ILOpCode.Brtrue or ILOpCode.Brfalse or ILOpCode.Stloc or ILOpCode.Ldloc or ILOpCode.Ceq)
            {
                var negates = Body[at].Op == ILOpCode.Ceq;
                var source = Body[at].Op == ILOpCode.Ldloc ? Flow.Variables.StoreBefore(at) : Flow.Operand(at, 0);
                if (source is not { } earlier || earlier >= at || (negates && tracer.Trace(Flow, at, 1) is not { IsConstant: true, Offset: 0 }))
                    return null;
                (at, holds) = (earlier, holds != negates);
            }
            if (Flow.OperandCount(at) != 2 || tracer.Trace(Flow, at, 0) is not { Offset: 0 } left || !IsCounter(left))
                return null;
            return tracer.Trace(Flow, at, 1) is { IsConstant: true, Offset: var limit } ? BoundOf(Body[at].Op, holds, limit) : null;
        }

        private static Bound? BoundOf(ILOpCode comparison, bool holds, long limit) => (comparison, holds) switch
        {
            (ILOpCode.Blt or ILOpCode.Blt_un or ILOpCode.Clt or ILOpCode.Clt_un, true) => new(limit - 1, IsUpper: true),
            (ILOpCode.Ble or ILOpCode.Ble_un, true) or (ILOpCode.Cgt or ILOpCode.Cgt_un, false) => new(limit, IsUpper: true),
            (ILOpCode.Bgt or ILOpCode.Cgt, true) => new(limit + 1, IsUpper: false),
            (ILOpCode.Bge, true) or (ILOpCode.Clt, false) => new(limit, IsUpper: false),
            _ => null,
        };

        // A loop that stops at a sentinel or a match may never get to its bound. A state machine leaves only to come back.
        private bool Leaves(int at, int start, int end)
        {
            var returns = Body[Body[at].Op == ILOpCode.Leave ? Body[at].Operand : at].Op == ILOpCode.Ret;
            return !(returns && Body.Method.IsStateMachine) && Array.Exists(Body.Successors(at), next => next < start || next > end);
        }
    }
}
