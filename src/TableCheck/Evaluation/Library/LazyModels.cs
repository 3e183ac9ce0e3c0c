using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary><c>Lazy</c>, with a factory that captures nothing.</summary>
internal static class LazyModels
{
    private static readonly Unknown Shared = new("what is done to the value of a 'Lazy'");

    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            (".ctor", "Func<T>" or "Func<T>, bool" or "Func<T>, LazyThreadSafetyMode") => call =>
                call[0] is Function { Target: Null or Instance { Type.Definition.Name: "<>c" } } factory
                    ? new Deferred(call.Run.Heap, factory)
                    : null,
            // A probe puts a table in the place of the field that holds it.
            ("get_Value", "") => call => call[0] is Deferred lazy ? ValueOf(call.Run, lazy) : call[0] as Collection,
            _ => null,
        };

    public static Value ValueOf(Run run, Deferred lazy)
    {
        if (lazy[0] is { } made && made != lazy.Factory)
            return made is Choice or Unknown ? Shared.Holding(made) : made;
        var value = Call.Apply(run, lazy.Factory);
        if (value is Thrown)
            return value;
        if (lazy.Heap == run.Heap)
        {
            run.Slots.Write(lazy, 0, value);
            return value;
        }
        // Everyone who asks gets this same object.
        if (lazy.Lost is not null || lazy.Holders.Count == 0)
            run.Escapes.Escape(value, Shared);
        foreach (var holder in lazy.Holders)
            run.LaterChanges.ApplyTo(holder, value, _ => true);
        return value;
    }
}
