using System.Collections;
using System.Reflection;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Tests.Library;

/// <summary>One call of a library method with one choice of samples, made in the evaluator and for real.</summary>
internal sealed class Trial
{
    private readonly Run run;
    private readonly Reflected types;
    private readonly MethodBase method;
    private readonly Type[] declared;
    private readonly Value[] ours;
    private readonly object?[] theirs;

    public Trial(Evaluator evaluator, Reflected types, MethodBase method, MethodInfo[] samples)
    {
        (run, this.types, this.method, declared) = (new(evaluator), types, method, RealCall.ArgumentTypes(method));
        theirs = Array.ConvertAll(samples, sample => sample.Invoke(null, null));
        ours = [.. samples.Select(Evaluate)];
    }

    /// <summary>The evaluator knew the result, or that there is none because the call throws.</summary>
    public bool IsEstablished { get; private set; }

    /// <summary>What the two disagree on; null if nothing.</summary>
    public string? Compare(MethodRef callee, Func<object?[], object?> call)
    {
        if (declared.Length > 0 && !method.IsStatic && !method.IsConstructor && theirs[0] is null && !declared[0].IsByRef)
            return null;
        var before = Array.ConvertAll(theirs, Snapshot);
        var (real, exception) = Attempt(() => call(theirs));
        var result = method.IsConstructor
            ? run.Calls.Create(callee, [.. ours])
            : run.Calls.Invoke(callee, [.. ours], method.IsStatic ? CallMode.Direct : CallMode.Virtual);
        if (result is null || run.Exceptions.Pending is not null)
        {
            IsEstablished = true;
            return exception is null ? "it does not throw" : null;
        }
        if (exception is not null)
            return IsUnknown(result) || (ours is [Keyed receiver, ..] && IsUnknown(receiver))
                ? null
                : $"it throws {exception.GetType().Name}";
        return CompareResult(result, real) ?? CompareArguments(callee, before) ?? CompareAfterChange(result, real);
    }

    private static (object? Result, Exception? Exception) Attempt(Func<object?> call)
    {
        try
        {
            return (call(), null);
        }
        catch (Exception exception) when (exception is not InvalidProgramException)
        {
            return (null, exception);
        }
    }

    private static List<object?>? Snapshot(object? argument) =>
        argument is ICollection || argument?.GetType().Name.HasSuffix("Set`1") == true || argument?.GetType().Name == "Builder"
            ? [.. ((IEnumerable)argument).Cast<object?>()]
            : null;

    // A query throws when it is enumerated, and a collection whose keys cannot be compared says that adding one may have thrown.
    private bool IsUnknown(Value value) => run.Memory.Behind(value) is Query or { WhyUnknown: not null };

    private Value Evaluate(MethodInfo sample, int position)
    {
        var definition = (MethodDef)run.Evaluator.Code.Image.FindType("Samples")!.Named(sample.Name)[0];
        var value = run.Calls.Invoke(definition.Ref, [], CallMode.Direct)!;
        var type = declared[position].IsByRef ? declared[position].GetElementType()! : declared[position];
        if (RealCall.IsSpan(type))
            value = run.Sequences.View(value) ?? value;
        else if (!type.IsValueType)
            value = Casts.Box(run, value, definition.Type);
        return declared[position].IsByRef ? run.Memory.Temporary(types.Of(type), value) : value;
    }

    private string? CompareResult(Value result, object? real)
    {
        var agreement = new Agreement(run, types);
        var agrees = agreement.Holds(result, real, RealCall.ResultType(method));
        IsEstablished = agreement.Facts > 0;
        return agrees ? null : $"its result is {Show(real)}";
    }

    private string? CompareArguments(MethodRef callee, List<object?>?[] before)
    {
        for (var i = 0; i < ours.Length; i++)
        {
            // Enumerating a query or an iterator again would call its callbacks twice, and an enumerator would be used up.
            if (
                run.Memory.Behind(ours[i]) is not (Query or Instance or Cursor)
                && !new Agreement(run, types).Holds(ours[i], theirs[i], declared[i])
            )
                return $"argument {i} is then {Show(theirs[i])}";
            if (declared[i].IsByRef && !RealCall.IsSpan(declared[i].GetElementType()!))
                continue;

            // Code that runs after initialising is judged by these effects alone.
            var effect = Effects.Of(callee, i + (method.IsConstructor ? 1 : 0));
            var (old, now) = (before[i] ?? [], Snapshot(theirs[i]) ?? []);
            var isKept = effect switch
            {
                Effect.Read => old.SequenceEqual(now),
                Effect.Set => old.Count == now.Count || (theirs[i] is not IList && old.Count < now.Count) || theirs[i] is IDictionary,
                Effect.Add => old.TrueForAll(now.Contains),
                _ => true,
            };
            if (!isKept)
                return $"its effect on argument {i} is not {effect}";
        }
        return null;
    }

    // A view follows its source, and a copy does not.
    private string? CompareAfterChange(Value result, object? real)
    {
        var source = ours.Length > 0 && ours[0] is Collection { Mutability: not Mutability.Immutable } ? theirs[0] : null;
        var clear = source?.GetType().GetMethod("Clear", Type.EmptyTypes)
            ?? (source is Array ? typeof(Array).GetMethod("Clear", [typeof(Array)]) : null);
        var isKept =
            RealCall.ResultType(method) is { IsByRefLike: false, IsByRef: false } && result is not Cursor && !ours.OfType<Function>().Any();
        if (clear is null || !isKept)
            return null;
        clear.Invoke(source, clear.IsStatic ? [source] : null);
        run.Calls.Invoke(types.Of(clear), [ours[0]], CallMode.Direct);
        return new Agreement(run, types).Holds(result, real, RealCall.ResultType(method))
            ? null
            : $"once its source is cleared, its result is {Show(real)}";
    }

    private static string Show(object? real) =>
        real is IEnumerable rows and not string
            ? Attempt(() => $"[{string.Join(", ", rows.Cast<object?>())}]").Result as string ?? "a sequence that throws"
            : $"'{real}'";
}
