using System.Reflection.Metadata;
using TableCheck.Evaluation.ControlFlow;
using TableCheck.Evaluation.Initialisation;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Calls;

/// <summary>
/// The one place that decides what a call does. A library method with a model gets that model, a method of this assembly has its IL
/// interpreted, and any other call is opaque: its result is unknown, and what it could change is forgotten.
/// Throughout, a null result means that the call throws.
/// </summary>
internal sealed class Dispatch(Run run)
{
    private const int LargestType = 200;
    private static readonly Unknown NotADelegate = new("a delegate that is not known");

    private FruitlessCalls? Fruitless => run.Heap.IsBranching && run.Observer is null ? run.Evaluator.Fruitless : null;

    /// <summary>Runs the call at the frame's instruction. False if it throws.</summary>
    public bool Execute(Frame frame, ILOpCode op)
    {
        var method = frame.MethodOperand();
        var constraint = frame.Constraint;
        frame.Constraint = null;
        var result =
            op == ILOpCode.Newobj ? Create(method, frame.Pop(method.Signature.Parameters.Length))
            : constraint is not null ? Constrained(method, constraint, frame.Pop(method.ArgumentCount))
            : Invoke(method, frame.Pop(method.ArgumentCount), op == ILOpCode.Callvirt ? CallMode.Virtual : CallMode.Direct);

        // A call that never returns ends its way. Inside a field's initialiser it poisons only that field.
        var givesValue = op == ILOpCode.Newobj || method.ReturnsValue;
        if (result is null && !(frame.IsRoot && (givesValue || frame.Height > 0) && run.Exceptions.Raise(run.Exceptions.From(method))))
            return false;
        if (givesValue)
            frame.Push(result ?? run.Exceptions.From(method).Bare);
        return true;
    }

    public Value? Invoke(MethodRef method, Value[] arguments, CallMode mode)
    {
        var isVirtual = (mode & CallMode.Virtual) != 0;
        if (arguments.Length != method.ArgumentCount)
            return OpaqueCalls.Unfollowed(run, method, arguments, NotADelegate);
        if (arguments is [Choice choice, ..] && (method.HasThis || method.Definition is null))
            return InvokeEach(choice, method, arguments, mode);
        if (method.HasThis && method.Name == "Invoke" && arguments[0] is Function function)
            return Invoke(function, [.. arguments.Skip(1)], mode & ~CallMode.Virtual);

        if (isVirtual && method.HasThis && arguments[0] == Null.Instance)
            return Raised(MemoryAccess.Unfollowed(arguments[0]));
        if (method.Definition is null && Models.Unwrap(method, arguments, 0) is { } refusal)
            return Raised(refusal);
        var target = isVirtual && method.HasThis ? Overrides.Resolve(method, arguments[0]) : method;
        if (target is not null && target != method && arguments[0] is Box box)
            arguments[0] = new Address(box, 0);
        if (NeverReturning.Includes(method))
            return run.Exceptions.EndWay(new($"'{method.ShortName}', which throws or ends the program"));
        if (Models.Cover(target ?? method))
            return Raised(Models.Call(run, target ?? method, arguments));
        if (target?.Definition is not { HasBody: true } definition)
            return OpaqueCalls.Call(run, method, arguments);

        if (definition.Owner.InitialisesEagerly)
            Statics.Touch(run, target.Owner);
        var result = LazyCaches.Around(run, target, arguments, mode) is { } cached ? Raised(cached) : Interpret(target, arguments, mode);
        // The object under construction may be of a derived type, whose override does not throw.
        var mayBeOverridden = result is null && isVirtual && definition.CanBeOverridden && arguments[0] == run.Subject.Fields;
        return mayBeOverridden ? OpaqueCalls.Call(run, method, arguments) : result;
    }

    public Value? Invoke(Function function, Value[] arguments, CallMode mode)
    {
        var effort = run.Evaluator.Effort;
        Value[] all = function.Method.ArgumentCount == arguments.Length ? arguments : [function.Target, .. arguments];
        if (function.Target is Box box && function.Method is { HasThis: true, Definition: not null })
            all[0] = new Address(box, 0);
        var result =
            ++effort.Depth > Limits.Depth
                ? OpaqueCalls.Unfollowed(run, function.Method, all, run.Budget.TooDeep)
                : Invoke(function.Method, all, mode);
        effort.Depth--;
        return result;
    }

    public Value? Create(MethodRef constructor, Value[] arguments)
    {
        run.Budget.Store(1);
        if (arguments is [var target, Token { Named: MethodRef method }])
            return new Function(target, method);
        if (Models.Cover(constructor))
            return Raised(Models.Unwrap(constructor, arguments, 1) ?? Models.Create(run, constructor, arguments));
        if (constructor.Definition is not { HasBody: true } definition)
            return OpaqueCalls.Call(run, constructor, [Null.Instance, .. arguments]);

        var type = constructor.Owner;
        Value self = definition.Owner.Facts.IsValueType ? run.Memory.Temporary(type, new Struct(type)) : new Instance(run.Heap, type);
        return Invoke(constructor, [self, .. arguments], CallMode.Direct) is null ? null
            : self is Address ? run.Memory.Load(self)
            : self;
    }

    /// <summary>Runs a method's own IL.</summary>
    public Value? Interpret(MethodRef method, Value[] arguments, CallMode mode = CallMode.Direct)
    {
        var definition = method.Definition!;
        if (Refusal(method, arguments) is { } why)
        {
            run.Escapes.Skip(definition, why);
            return OpaqueCalls.Unfollowed(run, method, arguments, why);
        }
        var code = run.Evaluator.Code.Of(definition);
        run.Budget.Credit(code);
        var (wasWidening, stepsBefore) = (run.Budget.LimitPassed is not null, run.Budget.Steps);
        var result = Finish(run.NewFrame(code, method, arguments, mode), code.Exit);
        Fruitless?.Note(method, arguments, result, run.Budget.Steps - stepsBefore);
        if (!wasWidening && run.Budget.LimitPassed is not null && run.Observer is null && RunsOnce(run.Stack.Top, definition))
            run.Budget.Refund();
        return result;
    }

    /// <summary>Runs a frame up to an instruction, and gives the value on top of its stack.</summary>
    public Value? Finish(Frame frame, int stop)
    {
        run.Stack.Top = frame;
        var outcome = run.Interpreter.RunNested(frame, stop);
        run.Stack.Top = frame.Caller;
        if (outcome != Outcome.Abandoned)
            return outcome == Outcome.Dead ? null
                : frame.Height > 0 ? frame.Pop()
                : Null.Instance;
        var why = run.Budget.Stop(run.Budget.TooDeep);
        run.Escapes.Abandon(frame, why);
        return why;
    }

    private Value? Raised(Value? result) =>
        result is not Thrown thrown ? result
        : run.Exceptions.Raise(thrown) ? thrown.Bare
        : null;

    // Apart from Invoke, which would otherwise make the closure on every call.
    private Value? InvokeEach(Choice first, MethodRef method, Value[] arguments, CallMode mode) =>
        run.Forks.Each(first, option => Invoke(method, Models.WithReceiver(option, arguments), mode));

    // No loop or recursion would make the same call again.
    private static bool RunsOnce(Frame? caller, MethodDef callee)
    {
        HashSet<MethodDef> running = [callee];
        var frame = caller;
        while (frame is not null && running.Add(frame.Code.Method))
            frame = frame.Caller;
        return caller is { IsInLoop: false, IsRoot: false } && frame is null;
    }

    private Unknown? Refusal(MethodRef method, Value[] arguments)
    {
        if (method.Owner.Size > LargestType || Array.Exists(method.TypeArguments, type => type.Size > LargestType))
            return run.Budget.TooDeep;
        if (Fruitless?.Includes(method, arguments) == true)
            return new($"'{method.ShortName}'");

        // Recursion that an unknown decides could only end at the limit.
        for (var frame = run.Stack.Top; frame is not null && run.Forks.Depth > 0; frame = frame.Caller)
        {
            if (frame.Code.Method == method.Definition)
                return frame.ForksBefore < run.Forks.Depth
                    ? run.Budget.LimitPassed ?? new($"how often '{method.ShortName}' calls itself")
                    : null;
        }
        return null;
    }

    // ECMA-335 III.2.1: the receiver is a pointer, whatever the type.
    private Value? Constrained(MethodRef method, TypeSig type, Value[] arguments)
    {
        if ((type.IsValueType == true || !method.HasThis) && Overrides.Find(method, type) is { } own)
            return Invoke(own, arguments, CallMode.Direct);
        if (!method.HasThis)
            return OpaqueCalls.Call(run, method, arguments);
        var value = run.Memory.Peek(arguments[0]);
        if (value is Number or Real || type.IsValueType == false || type.IsScalar)
            arguments[0] = Casts.Box(run, value, type);
        return Invoke(method, arguments, CallMode.Virtual);
    }
}
