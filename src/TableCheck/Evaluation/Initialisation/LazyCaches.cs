using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Initialisation;

/// <summary>
/// Getters that fill a field on first use, as in <c>cache ??= Build()</c>. Such a getter runs twice:
/// once with the field empty, and once more to see that later calls change nothing.
/// </summary>
internal static class LazyCaches
{
    /// <summary>The result of a getter that keeps a cache, or its exception; null for any other method.</summary>
    public static Value? Around(Run run, MethodRef getter, Value[] arguments, CallMode mode) =>
        getter is { Signature.Parameters: [], ReturnsValue: true } && run.Evaluator.Initialisers.CachesOf(getter.Definition!).Count > 0
            ? RunTwice(run, getter, arguments, mode)
            : null;

    private static Value? RunTwice(Run run, MethodRef getter, Value[] arguments, CallMode mode)
    {
        var open = run.Caches.All;
        var fields = run.Evaluator.Initialisers.CachesOf(getter.Definition!).FindAll(field => !open.Exists(cache => cache.Field == field));
        if (fields.Count == 0)
            return null;

        foreach (var field in fields)
        {
            var empty = run.Memory.Temporary(field.Type, Constants.Default(field.Type));
            open.Add(new(field, field.IsStatic ? null : arguments.FirstOrDefault(), empty));
        }
        var first = run.Calls.Interpret(getter, arguments, mode);
        var watch = run.Heap.BeginWatch();
        var later = first is null or Unknown ? first : run.Calls.Interpret(getter, arguments, mode);
        run.Heap.EndWatch();
        var why = new Unknown($"how often '{getter.ShortName}' has been called");
        var result = first is null ? run.Exceptions.From(getter) : Lattice.Join(first, later ?? why, why);
        foreach (var cache in open.GetRange(open.Count - fields.Count, fields.Count))
            run.LaterChanges.ApplyToCache(cache.Field, run.Memory.Peek(cache.Place), getter.Definition!);
        open.RemoveRange(open.Count - fields.Count, fields.Count);
        if (first is null or Unknown || watch.Record.Count == 0)
            return result;
        run.Escapes.Escape(result, why);
        return why;
    }
}
