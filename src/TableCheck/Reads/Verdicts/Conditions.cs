using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// Keeps what is known on each way of a branch from being lost in the Boolean variables that compilers put conditions in.
/// </summary>
internal static class Conditions
{
    private const int Farthest = 16;
    private const int DeepestLogic = 8;

    /// <summary>
    /// Where the ways of a branch are joined. If they only work out a condition, as a debug build does for <c>a &amp;&amp; b</c>,
    /// they stay apart through the branch on that condition.
    /// </summary>
    public static int JoinAfter(ValueFlow flow, int branch)
    {
        var join = flow.Code.JoinAfter(branch);
        while (join > branch && BranchOnResult(flow, branch, join) is { } next && flow.Code.JoinAfter(next) is var later && later > join)
            join = later;
        return join;
    }

    /// <summary>A branch on a variable tells each of its ways what the variable holds.</summary>
    /// <param name="run">The probe's run.</param>
    /// <param name="frame">The method.</param>
    /// <param name="branch">The branch.</param>
    /// <param name="target">The way that is being taken.</param>
    public static void Assume(Run run, Frame frame, int branch, int target)
    {
        var body = frame.Code;
        if (body[branch].Op is not (ILOpCode.Brtrue or ILOpCode.Brfalse) || body[branch].Operand == branch + 1)
            return;
        var isTrue = (target != branch + 1) == (body[branch].Op == ILOpCode.Brtrue);
        Assume(run, frame, branch, new Node(run.Evaluator.Code.FlowOf(body.Method), branch).Operand(0), isTrue);
    }

    /// <summary>
    /// The result of <c>&amp;&amp;</c> or <c>||</c> that was compiled without a branch, if one side is known and the other is not.
    /// </summary>
    public static Value? OfLogic(Node node, Value[] operands)
    {
        var known = node.Instruction.Op is ILOpCode.And or ILOpCode.Or
            ? Array.FindIndex(operands, operand => operand is Number { Bits: 0 or 1 })
            : -1;
        if (known < 0 || operands[1 - known] is not (Unknown or Choice) || !IsTruth(node, 0))
            return null;
        return ((Number)operands[known]).Bits != 0 == (node.Instruction.Op == ILOpCode.Or) ? operands[known] : operands[1 - known];
    }

    // IL has no Boolean on its stack, and a constant may be either. Source does not mix the two, so one operand's type settles it.
    private static bool IsTruth(Node node, int depth) =>
        node.Instruction.Op switch
        {
            >= ILOpCode.Ceq and <= ILOpCode.Clt_un => true,
            ILOpCode.And or ILOpCode.Or or ILOpCode.Xor => depth < DeepestLogic
                && MethodCode.Any(0, 2, position => node.Makers(position).Exists(maker => IsTruth(maker, depth + 1))),
            _ => node.DeclaredType()?.Primitive == PrimitiveTypeCode.Boolean,
        };

    private static void Assume(Run run, Frame frame, int branch, Node? node, bool isTrue)
    {
        if (node is null || node.At >= branch || node.At < branch - Farthest || !frame.Code.IsStraight(node.At, branch))
            return;
        switch (node.Instruction.Op)
        {
            case ILOpCode.Ceq when node.Operand(1)?.Constant == 0:
                Assume(run, frame, branch, node.Operand(0), !isTrue);
                break;
            case ILOpCode.And when isTrue:
            case ILOpCode.Or when !isTrue:
                Assume(run, frame, branch, node.Operand(0), isTrue);
                Assume(run, frame, branch, node.Operand(1), isTrue);
                break;
            case ILOpCode.Ldloc
            or ILOpCode.Ldarg
            or ILOpCode.Ldfld when IsBoolean(frame.Code, node.At) && PlaceOf(run, frame, node) is { } variable:
                run.Memory.Store(variable, Number.Of(isTrue ? 1 : 0));
                Assume(run, frame, branch, JustStored(node), isTrue);
                break;
        }
    }

    // The variables of a lambda, iterator or async method may be fields of a type that the compiler made.
    private static bool IsBoolean(MethodCode body, int at) =>
        body[at].UsesField
            ? body.FieldAt(at) is { Type.Primitive: PrimitiveTypeCode.Boolean, Definition.Owner.IsGenerated: true }
            : body.VariableType(at).Primitive == PrimitiveTypeCode.Boolean;

    // Null if it is a field of an object that this run does not know.
    private static Address? PlaceOf(Run run, Frame frame, Node load)
    {
        if (load.Instruction.UsesVariable)
            return new(frame, frame.SlotOf(load.Instruction));
        if (
            load.Instruction.Op != ILOpCode.Ldfld
            || load.Operand(0) is not { } owner
            || owner.At != load.At - 1
            || PlaceOf(run, frame, owner) is not { } place
        )
            return null;
        return run.Memory.Peek(place) switch
        {
            Struct => run.Memory.FieldAddress(place, load.Field) as Address,
            var holder => holder is Address || (holder as Instance)?.Heap == run.Heap
                ? run.Memory.FieldAddress(holder, load.Field) as Address
                : null,
        };
    }

    // The value that was stored in a variable straight before this load of it.
    private static Node? JustStored(Node load)
    {
        if (load.Instruction.UsesVariable)
            return load.Stores() is [var store] && store.At == load.At - 1 ? store.Operand(0) : null;

        // The objects of this load, and of a store that it feeds, stand between.
        var (body, at) = (load.Flow.Code, load.At - 1);
        while (at > 0 && body[at].Op is ILOpCode.Ldarg or ILOpCode.Ldloc or ILOpCode.Ldloca)
            at--;
        return IsStoreOf(body, at, load.At) ? (load with { At = at }).Operand(1) : null;
    }

    private static bool IsStoreOf(MethodCode body, int store, int load) =>
        body[store].Op == ILOpCode.Stfld && body[store].Operand == body[load].Operand;

    // The branch that follows the join, if nothing but a value that the ways made stands between.
    private static int? BranchOnResult(ValueFlow flow, int branch, int join)
    {
        var body = flow.Code;
        var usesResult = join < body.Exit && body[join].Op != ILOpCode.Nop && flow.Depth(join) > 0;
        for (var at = join; at < Math.Min(body.Exit, join + Farthest); at++)
        {
            switch (body[at].Op)
            {
                case ILOpCode.Brtrue or ILOpCode.Brfalse:
                    return usesResult ? at : null;
                case ILOpCode.Ldloc when IsBoolean(body, at):
                    usesResult |= flow.Variables.StoresBefore(at).Exists(store => store > branch && store < join);
                    break;
                case ILOpCode.Ldfld when IsBoolean(body, at) && at is var load:
                    usesResult |= MethodCode.Any(branch, join, store => IsStoreOf(body, store, load));
                    break;
                case ILOpCode.Ldarg or ILOpCode.Ldloc when body.VariableType(at).Definition is { IsGenerated: true }:
                case ILOpCode.Stloc or ILOpCode.Stfld when IsBoolean(body, at):
                case ILOpCode.Nop or ILOpCode.Ldc_i4 or ILOpCode.Ceq:
                    break;
                default:
                    return null;
            }
        }
        return null;
    }
}
