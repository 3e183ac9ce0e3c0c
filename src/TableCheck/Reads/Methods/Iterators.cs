using TableCheck.Evaluation;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Reads.Verdicts;

namespace TableCheck.Reads.Methods;

/// <summary>
/// Runs an iterator that a method table returns, which does nothing until it is enumerated. At each <c>yield</c> it goes straight on,
/// as the next call of <c>MoveNext</c> would, so that the ways of a branch are not joined in different states.
/// </summary>
internal sealed class Iterators(Run run)
{
    private const int MostYields = 1_000;

    private Instance? running;
    private int yields;

    /// <summary>False if the value is an iterator that always throws. An empty sequence in its place is only an early exit.</summary>
    public bool RunToEnd(Value result)
    {
        var iterators = Choice
            .OptionsOf(result)
            .OfType<Instance>()
            .Where(option => option.Type.Definition is { IsGenerated: true } type && type.Fields.Exists(StateMachine.IsState))
            .ToList();
        return iterators.Count == 0 || iterators.Exists(RunToEnd);
    }

    /// <summary>Call it after each store to a field.</summary>
    public void Resume(Frame frame, int store, Value[] operands)
    {
        if (
            operands is [var owner, Number state]
            && owner == running
            && frame.Code.Method.IsStateMachine
            && frame.Code.FieldAt(store).Definition is { } field
            && StateMachine.IsState(field)
            && StateMachine.IsYield(state.Bits, isAsync: !frame.Method.ReturnsValue)
            && yields++ < MostYields
        )
            (frame.Stack, frame.At) = ([], 0);
    }

    private bool RunToEnd(Instance iterator)
    {
        var enumerator = Call(iterator, "GetEnumerator") ?? Call(iterator, "GetAsyncEnumerator") ?? iterator;
        running = enumerator as Instance;
        var ends = running is null || iterator.Type.Definition!.Named("MoveNext").Count == 0 || Call(running, "MoveNext") is not null;
        running = null;
        return ends;
    }

    // Null if there is no such method, or it throws. Some are there twice, and the untyped one only calls the other.
    private Value? Call(Instance iterator, string name)
    {
        var method = iterator.Type.Definition!.Methods.Find(method =>
            method.HasBody && method.Name.AfterLast('.') == name && !method.Name.HasPrefix("System.Collections.IEnumera")
        );
        return method is null
            ? null
            : run.Calls.Interpret(
                method.Ref.Substitute(iterator.Type.Arguments, []),
                [iterator, .. Evaluator.AnyArguments(method).Skip(1)]
            );
    }
}
