using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.ControlFlow;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// Runs the instructions of a probe that do not branch: it picks the calls to follow, and puts the assumption and the taint into results.
/// </summary>
internal sealed class Steps(Run run, Question question, Assumption assumption, PathState state)
{
    private static readonly Unknown NotFollowed = new("a call that was not followed");

    private readonly Callees callees = new(run.Evaluator.Code, assumption, question.Aim);

    /// <summary>The latest comparison of the index with a number found them equal.</summary>
    public bool HasFoundEqual { get; private set; }

    /// <param name="frame">The method, at the instruction to run.</param>
    /// <param name="operands">Its operands, which are still on the stack.</param>
    /// <param name="taint">What they were computed from.</param>
    /// <param name="isOnRoute">It is a call that leads to the read.</param>
    public Outcome Take(Frame frame, Value[] operands, Taint taint, bool isOnRoute)
    {
        var (at, height, flow) = (frame.At, frame.Height - operands.Length, run.Evaluator.Code.FlowOf(frame.Code.Method));
        var instruction = frame.Code[at];
        if (instruction.Op is ILOpCode.And or ILOpCode.Or && Conditions.OfLogic(new(flow, at), operands) is { } truth)
        {
            (frame.Stack, frame.At) = ([.. frame.Stack.Take(height), truth], at + 1);
            return Outcome.Live;
        }
        NoteEffects(frame, operands, taint);
        var outcome = (instruction.IsCall || instruction.Op == ILOpCode.Newobj ? Call(frame, operands, taint, isOnRoute) : null)
            ?? run.Interpreter.Step(frame);
        var givesValue = !instruction.IsJump && !instruction.Exits && !instruction.Throws && flow.ResultCount(at) > 0;

        // Another read that fails too must not hide this one.
        if (
            outcome == Outcome.Dead
            && question.Aim == Aim.Arrival
            && ReadSite.At(new(flow, at)).Length > 0
            && !Catches.Handle(frame, isOfRead: true)
        )
        {
            frame.Pop(frame.Height - height);
            if (givesValue)
                frame.Push(NotFollowed);
            (frame.At, outcome, taint) = (at + 1, Outcome.Live, Taint.None);
        }
        if (outcome == Outcome.Live && givesValue && instruction.Op != ILOpCode.Dup)
            frame.Push(assumption.Apply(run, frame, at, operands, Tainted(frame, at, frame.Pop(), taint), state));
        return outcome;
    }

    // A method of the assembly that was followed has tainted its result itself. Only one that was can give a table that it was not given.
    private Value Tainted(Frame frame, int at, Value result, Taint taint) =>
        frame.Code[at].IsCall
        && frame.Code.MethodAt(at).Definition is not null
        && (result is Number || result.Taint != Taint.None || (!taint.HasFlag(Taint.Table) && question.IsTable(result)))
            ? result
        : frame.Code[at].UsesField ? (result is Unknown unknown ? unknown.With(taint) : result)
        : Taints.After(frame.Code[at], result, taint);

    private void NoteEffects(Frame frame, Value[] operands, Taint taint)
    {
        var instruction = frame.Code[frame.At];
        if (instruction.Op == ILOpCode.Ceq && taint == Taint.Index && operands is [Number left, Number right] && !IsNegation(frame))
            HasFoundEqual = left.Bits == right.Bits;
        if (instruction.StoresField && question.Captured is { } captured && frame.Code.FieldAt(frame.At).Definition == captured)
            state.Set(PathFact.Overwritten, !(operands[^1] is Number { Taint: not Taint.None } stored && stored.Bits == question.Value));
        if (
            instruction.StoresField
            && assumption.Field is not null
            && assumption.IsField(frame.Code.FieldAt(frame.At))
            && !operands[^1].Taint.HasFlag(Taint.Index)
            && (operands[^1] is Number || state.May(PathFact.Tested))
        )
            state.Set(PathFact.Replaced);
    }

    private static bool IsNegation(Frame frame) => frame.At > 1 && frame.Code[frame.At - 2].Op is >= ILOpCode.Ceq and <= ILOpCode.Clt_un;

    // Null if the call is for the interpreter to make.
    private Outcome? Call(Frame frame, Value[] operands, Taint taint, bool isOnRoute)
    {
        var (method, code, isNew) = (frame.MethodOperand(), run.Evaluator.Code, frame.Code[frame.At].Op == ILOpCode.Newobj);
        if (isOnRoute)
            return isNew ? null : Finish(frame, method, operands, () => run.Calls.Interpret(method, [.. operands]));
        if (assumption.ResultOf(method) is { } assumed)
            return Finish(frame, method, operands, () => assumed);
        if (method.Definition is { } own && Callees.IsConditional(own))
            return Finish(frame, method, operands, () => Null.Instance);
        if (method.Definition is { } helper && Callees.NeverReturns(code, helper))
            return Outcome.Dead;
        if (
            method.Definition is { HasBody: true } callee
            && !Models.Cover(method)
            && !assumption.IsInside(callee)
            && !callees.IsWorthFollowing(frame, callee, operands, taint)
        )
            return Finish(frame, method, operands, () => Skip(method, operands, taint, isNew));

        if (
            Models.Find(method) is not null
            && !method.ReturnsValue
            && taint == (Taint.Index | Taint.Table)
            && method.Name.HasPrefix("ThrowIf")
        )
            state.Set(PathFact.Asked);
        else if (method.Definition is not { HasBody: true, CanBeOverridden: false })
            NoteCheck(method, operands, taint);
        return null;
    }

    private Value Skip(MethodRef method, Value[] operands, Taint taint, bool isNew)
    {
        NoteCheck(method, operands, taint);
        if (
            state.May(PathFact.Tested)
            && assumption.Field?.Definition is { } field
            && run.Evaluator.Code.Writes(field).Exists(write => write.Method == method.Definition)
        )
            state.Set(PathFact.Replaced);
        return OpaqueCalls.Unfollowed(run, method, isNew ? [Null.Instance, .. operands] : operands, NotFollowed);
    }

    private void NoteCheck(MethodRef method, Value[] operands, Taint taint)
    {
        var isDecided = Models.Find(method) is not null && Array.TrueForAll(operands, operand => operand is not Unknown);
        if (taint.HasFlag(Taint.Index) && !isDecided && Callees.MayBeACheck(method))
            state.Set(PathFact.Guarded);
    }

    /// <summary>Ends the call at the frame's instruction with the given result, or as a throw if there is none.</summary>
    public static Outcome Finish(Frame frame, MethodRef method, Value[] operands, Func<Value?> call)
    {
        frame.Take(operands.Length);
        frame.Constraint = null;
        if (call() is not { } result)
            return Outcome.Dead;
        if (method.ReturnsValue || frame.Code[frame.At].Op == ILOpCode.Newobj)
            frame.Push(result);
        frame.At++;
        return Outcome.Live;
    }
}
