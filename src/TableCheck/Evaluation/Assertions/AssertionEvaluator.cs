using System.Reflection.Metadata;
using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Assertions;

/// <summary>Evaluates the arguments of a call in the middle of a method, whatever that method's own arguments are.</summary>
internal sealed class AssertionEvaluator(Evaluator evaluator)
{
    private static readonly Unknown NotReached = new("code that could not be followed up to the assertion");
    private readonly Dictionary<MethodDef, WholeRun> wholeRuns = [];
    private readonly Dictionary<FieldDef, Value?> captured = [];

    /// <summary>The pass of an assertion that is furthest from true: a false one if there is any, else an unknown one.</summary>
    public Visit Check(Usage call)
    {
        // In a static constructor, fields hold what they hold at that moment.
        if (
            call.Method == call.Method.Owner.StaticConstructor
            && evaluator.Statics.StateOf(call.Method.Owner.Self).Visits?[call] is { } seen
        )
            return seen;
        var run = new Run(evaluator);
        var alone = new Visit(Argument(run, call, 0), run.Visits.LastComparison);
        if (alone.Condition is Number)
            return alone;

        // After a method is abandoned, there may be passes that were not seen.
        var (visits, wasAbandoned) = wholeRuns.GetValueOrDefault(call.Method) ?? (wholeRuns[call.Method] = RunWhole(call.Method));
        return visits[call] is { } visit && (visit.IsFalse || !wasAbandoned) ? visit : alone;
    }

    /// <summary>Evaluates only the expression that gives one operand of an instruction.</summary>
    public Value Argument(Run run, Usage usage, int position)
    {
        var flow = evaluator.Code.FlowOf(usage.Method);
        var (code, count) = (flow.Code, flow.OperandCount(usage.At));
        if (position >= count)
            return NotReached;
        var below = flow.Depth(usage.At) - count + position;

        // The operand is complete where the stack last stood just above it.
        var end = usage.At;
        while (end > 0 && (flow.Depth(end) != below + 1 || !code.IsStraight(end, usage.At)))
            end--;
        return Between(run, usage.Method, StartOf(flow, end, below), end);
    }

    /// <summary>Evaluates only an object's creation and the instructions after it, up to an end, and gives the object.</summary>
    public Value Stretch(CodePoint creation, int end)
    {
        var (flow, run) = (evaluator.Code.FlowOf(creation.Method), new Run(evaluator));
        var frame = Enter(run, creation.Method, StartOf(flow, creation.At + 1, flow.Depth(creation.At + 1) - 1));
        if (run.Calls.Finish(frame, creation.At + 1) is not { } made)
            return NotReached;
        frame.Push(made);
        return run.Calls.Finish(frame, end) is null ? NotReached : made;
    }

    /// <summary>The value of a variable that a lambda captured or a state machine keeps, if it is given once and is a constant.</summary>
    public Value? Captured(FieldRef field)
    {
        var effort = evaluator.Effort;
        var mayLook = effort.IsThorough && effort.Depth <= Limits.TypeDepth;
        if (!mayLook || field.Definition is not { Owner.IsGenerated: true, Type.IsScalar: true } variable)
            return null;
        if (captured.TryGetValue(variable, out var known))
            return known;
        captured[variable] = null;
        var value = evaluator.Code.OnlyStore(variable) is { Op: ILOpCode.Stfld } store ? Argument(new(evaluator), store, 1) : null;
        return captured[variable] = value is Number or Real or Text ? value : null;
    }

    // Where the expression starts that ends with one value above so many on the stack.
    private static int StartOf(ValueFlow flow, int end, int below)
    {
        var start = Math.Max(0, end - 1);
        while (start > 0 && (flow.Depth(start) > below || !flow.Code.IsStraight(start, end)))
            start--;
        return start;
    }

    private Value Between(Run run, MethodDef method, int start, int end) =>
        start < end ? run.Calls.Finish(Enter(run, method, start), end) ?? NotReached : NotReached;

    private Frame Enter(Run run, MethodDef method, int start)
    {
        var (flow, past) = (evaluator.Code.FlowOf(method), new Unknown($"a variable of '{method.ShortName}'"));
        var frame = run.NewFrame(flow.Code, method.Ref, Evaluator.AnyArguments(method), CallMode.Direct, past);
        frame.At = start;
        for (var i = 0; i < flow.Depth(start); i++)
            frame.Push(past);
        return frame;
    }

    private WholeRun RunWhole(MethodDef method)
    {
        var (run, arguments) = (new Run(evaluator), Evaluator.AnyArguments(method));
        if (method.IsStateMachine && arguments is [Unknown any])
            arguments[0] = new Instance(run.Heap, method.Owner.Self) { Past = any };
        var result = run.Calls.Interpret(method.Ref, arguments);
        return new(run.Visits, result is not null && result == run.Budget.LimitPassed);
    }

    private sealed record WholeRun(Visits Visits, bool WasAbandoned);
}
