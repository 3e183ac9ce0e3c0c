using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.ControlFlow;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// One run of the evaluator that answers a <see cref="Question"/> under an <see cref="Assumption"/>. The evaluator decides every branch
/// that it can. At any other, the probe takes each way that can still lead to the read, and if the branch concerns the index or the
/// table, it counts those ways as guarded. Once the code has asked the table in vain, the probe goes on to see whether every way throws.
/// </summary>
internal sealed class Probe : IObserver
{
    private readonly Run run;
    private readonly Question question;
    private readonly Assumption assumption;
    private readonly Reachability reachability;
    private readonly bool[]?[] leadsOn;
    private readonly PathState state;
    private readonly Steps steps;
    private StateMachine? machine;
    private Decision? decision;
    private Taint branchTaint;
    private int deaths;
    private bool isKeptOutOnSomeWay;

    public Probe(Evaluator evaluator, Reachability reachability, Question question, Assumption assumption)
    {
        (this.reachability, this.question, this.assumption) = (reachability, question, assumption);
        run = new(evaluator, observer: this);
        (state, leadsOn) = (new(run.Heap), new bool[]?[question.Route.Top + 1]);
        (steps, Arrivals) = (new(run, question, assumption, state), new(run, question, state));
    }

    public Arrivals Arrivals { get; }

    /// <summary>What the outermost method returns; null if it throws on every way that was taken.</summary>
    public Value? Result { get; private set; }

    /// <summary>The limit that was passed, if one was.</summary>
    public Unknown? Limit => run.Budget.LimitPassed;

    /// <summary>Some branch, or some check that was not followed, has looked at the member.</summary>
    public bool HasMetTest { get; private set; }

    public long StepsTaken => run.Budget.Steps;

    public Verdict Run()
    {
        var method = question.Route[question.Route.Top].Method;
        var arguments = assumption.Arguments(run, method);
        if (method is { Owner.IsGenerated: true, IsStatic: false } && arguments is [Unknown any, ..])
            machine = StateMachine.Start(method, (Instance)(arguments[0] = new Instance(run.Heap, method.Owner.Self) { Past = any }));
        do Result = run.Calls.Interpret(method.Ref, [.. arguments]);
        while (Result is not null && !IsOver && machine?.Resume(run.Heap) == true);

        var goesOn = Result is not null && state.May(PathFact.Asked);
        return Arrivals.HasFailed || (Arrivals.HasFailedConditionally && !isKeptOutOnSomeWay) ? Verdict.Fails
            : Limit is not null ? Verdict.Unknown
            : goesOn ? Verdict.FallsBack
            : Arrivals.HasThrownAfterAsking ? Verdict.Fails
            : Verdict.KeptOut;
    }

    private bool IsOver => Arrivals.AreEnough || Limit is not null;

    public Outcome Step(Frame frame)
    {
        var (at, level) = (frame.At, LevelOf(frame));
        if (IsOver || !MayLeadOn(frame, level, at))
            return Died();
        var instruction = frame.Code[at];
        var operands = frame.Peek(
            instruction.Op == ILOpCode.Ret ? Math.Min(1, frame.Height) : run.Evaluator.Code.FlowOf(frame.Code.Method).OperandCount(at)
        );
        var taint =
            Taints.Of(run, question, operands) is not Taint.None and var found && !Taints.IsChangeTest(run.Evaluator.Code, frame)
                ? found
                : Taint.None;
        if (decision is { } open && open.Frame == frame && (at == open.Join || instruction.Exits))
            decision = null;
        if (level == 0 && at == question.Route[0].At && Arrivals.Note(frame, operands))
            return Died();
        isKeptOutOnSomeWay |=
            instruction.Op is ILOpCode.Starg or ILOpCode.Stloc
            && taint == Taint.None
            && state.May(PathFact.Forked)
            && frame[frame.SlotOf(instruction)] is Number { Taint: Taint.Index };
        machine?.NoteStore(frame.Code, at, operands);
        HasMetTest |= (instruction.Branches && taint.HasFlag(Taint.Index)) || state.May(PathFact.Guarded);
        if (instruction.Branches)
            return Branch(frame, operands, taint);

        var isOnRoute = level > 0 && at == question.Route[level].At;
        var outcome = steps.Take(frame, operands, taint, isOnRoute);
        if (outcome == Outcome.Dead && (decision is not null || !IsDeliberate(frame.Code, at)))
            Arrivals.NoteThrow(frame);
        return outcome == Outcome.Dead ? Died() : outcome;
    }

    public Outcome Split(Frame frame, int[] targets, Unknown why)
    {
        var (level, taint) = (LevelOf(frame), branchTaint);
        var ways = IsPruned(frame, level)
            ? Array.FindAll(targets, target => MayLeadOn(frame, level, target))
            : frame.Code.Returning(targets);
        if (ways.Length == 0 && !IsPruned(frame, level))
            ways = targets;
        // A loop that can end early need not get to its bound.
        var mayKeepOut =
            taint != Taint.None || (ways.Length < targets.Length && question.Read is { Index.IsCounter: true } && frame.IsInLoop);
        var (branch, wasGuarded, diedBefore) = (frame.At, state.Save(PathFact.Guarded), deaths);
        if (mayKeepOut)
            state.Set(PathFact.Guarded);
        if (ways.Length < targets.Length && state.May(PathFact.Forked))
            state.Set(PathFact.Conditional);
        deaths += targets.Length - ways.Length;
        if (ways.Length < 2)
        {
            frame.At = ways is [var only] ? only : 0;
            Conditions.Assume(run, frame, branch, frame.At);
            return ways.Length == 0 ? Outcome.Dead : Outcome.Live;
        }
        state.Set(PathFact.Forked);
        var join = Conditions.JoinAfter(run.Evaluator.Code.FlowOf(frame.Code.Method), branch);
        var outcome = run.Forks.TakeAll(frame, ways, join, new Unknown(why.Reason).With(taint), target =>
        {
            Conditions.Assume(run, frame, branch, target);
            return true;
        });
        // If all ways meet again, the test kept nothing out.
        if (outcome == Outcome.Live && deaths == diedBefore && !(join == frame.Code.Exit && level >= 0))
            state.Restore(PathFact.Guarded, wasGuarded);
        return outcome;
    }

    private Outcome Died()
    {
        deaths++;
        return Outcome.Dead;
    }

    private Outcome Branch(Frame frame, Value[] operands, Taint taint)
    {
        var isDecided = Array.TrueForAll(operands, operand => operand is not (Unknown or Choice));
        if (isDecided && taint.HasFlag(Taint.Index))
        {
            state.Set(PathFact.Tested);
            if (taint.HasFlag(Taint.Table))
                Arrivals.NoteAsking();
            else if (state.May(PathFact.Asked) && NamesTheMember(frame, operands))
                state.Set(PathFact.Named);
        }
        if (isDecided && state.May(PathFact.Asked) && frame.Code.JoinAfter(frame.At) is >= 0 and var join)
            decision ??= new(frame, join);
        branchTaint = taint;
        var outcome = run.Interpreter.Step(frame);
        isKeptOutOnSomeWay |=
            isDecided && state.May(PathFact.Forked) && taint.HasFlag(Taint.Index) && !MayLeadOn(frame, LevelOf(frame), frame.At);
        return outcome;
    }

    // The branch is taken on the index being equal to a constant. A debug build keeps the comparison's result in a variable first.
    private bool NamesTheMember(Frame frame, Value[] operands) =>
        operands switch
        {
            [Number left, Number right] => frame.Code[frame.At].Op is ILOpCode.Beq or ILOpCode.Bne_un && left.Bits == right.Bits,
            [Number selector] when frame.Code[frame.At].Op == ILOpCode.Switch => frame.Code.SwitchTargets(frame.At) is var targets
                && selector.Unsigned < (ulong)targets.Length
                && targets[selector.Unsigned] != DefaultOf(frame),
            _ => steps.HasFoundEqual,
        };

    private static bool IsDeliberate(MethodCode body, int at) =>
        body[at].Throws || (body[at].UsesMethod && body.MethodAt(at).Definition is not null);

    private static int DefaultOf(Frame frame) => frame.Code[frame.At + 1] is { Op: ILOpCode.Br } jump ? jump.Operand : frame.At + 1;

    // Which method of the route a frame runs; below zero for a helper.
    private int LevelOf(Frame frame)
    {
        if (frame.Caller is not { } caller)
            return question.Route.Top;
        var outer = question.Route.Top == 0 ? 0 : LevelOf(caller);
        return outer > 0 && caller.At == question.Route[outer].At && frame.Code.Method == question.Route[outer - 1].Method ? outer - 1 : -1;
    }

    // A way that misses the read still matters if the method is entered again: by a loop around its call, or after a yield.
    private bool IsPruned(Frame frame, int level) =>
        level >= 0
        && question.Route[level].At >= 0
        && !state.May(PathFact.Asked)
        && (frame.Caller is null ? machine is not { Yields: true } : !frame.Caller.IsInLoop);

    private bool MayLeadOn(Frame frame, int level, int at) =>
        !IsPruned(frame, level) || (leadsOn[level] ??= reachability.Of(question.Route[level], run.Evaluator.Effort))[at];

    // A branch that was decided after the table was asked, up to where its ways meet. A throw outside one would happen with a row too.
    private sealed record Decision(Frame Frame, int Join);
}
