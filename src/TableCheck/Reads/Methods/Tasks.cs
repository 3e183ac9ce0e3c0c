using TableCheck.Evaluation;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Reads.Methods;

/// <summary>
/// Runs an async method to its end at once. A finished task, its builder and its awaiter are all one struct that holds the result.
/// </summary>
internal static class Tasks
{
    private const string Result = "<result>";

    /// <summary>What a task gives; any other value as it is.</summary>
    public static Value ResultOf(Value value) => (value as Struct)?[Result] ?? value;

    /// <summary>How to make a call that starts, finishes or waits for a task; null for any other call.</summary>
    public static Func<Value?>? Model(Run run, MethodRef method, Value[] operands)
    {
        var owner = method.Owner.Name;
        if (operands.Length == 0 || !(owner.HasPrefix("System.Runtime.CompilerServices.") || owner.HasPrefix("System.Threading.Tasks.")))
            return null;
        var task = run.Memory.Behind(operands[0]) as Struct;
        return method.Name switch
        {
            "Start" when method.TypeArguments is [{ Definition: not null } machine] => () => Start(run, machine, operands[1]),
            "SetResult" when operands[0] is Address => () =>
                Store(run, operands[0], Finished(method, operands.Length > 1 ? operands[1] : Null.Instance)),
            "FromException" or "FromCanceled" => () => null,
            "FromResult" => () => Finished(method, operands[0]),
            ".ctor" when owner.HasSuffix("ValueTask`1") && method.Signature.Parameters is [var only] => () =>
                Wrap(run, method, operands, only.Kind == TypeKind.TypeParameter ? Finished(method, operands[^1]) : operands[^1]),
            "get_Task" or "GetAwaiter" or "ConfigureAwait" or "AsTask" when task?[Result] is not null => () => task,
            "GetResult" or "get_Result" when task?[Result] is { } result => () => result,
            _ => null,
        };
    }

    private static Struct Finished(MethodRef method, Value result) => new(method.Owner, [Result], [result]);

    // A struct is constructed in its variable, or on the stack.
    private static Value Wrap(Run run, MethodRef constructor, Value[] operands, Value task) =>
        operands.Length == constructor.ArgumentCount ? Store(run, operands[0], task) : task;

    private static Null Store(Run run, Value place, Value task)
    {
        run.Memory.Store(place, task);
        return Null.Instance;
    }

    private static Value? Start(Run run, TypeSig machine, Value place) =>
        machine.Definition!.Methods.Find(method => method is { Name: "MoveNext", HasBody: true }) is { } body
            ? run.Calls.Interpret(
                body.Ref.Substitute(machine.Arguments, []),
                [machine.IsValueType == true ? place : run.Memory.Peek(place)]
            )
            : Null.Instance;
}
