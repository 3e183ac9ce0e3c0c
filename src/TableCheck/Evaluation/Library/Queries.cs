using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Library;

/// <summary>Runs deferred sequences.</summary>
internal static class Queries
{
    private static readonly Unknown Impure = new("a query that changes things as it runs");

    public static Window? Enumerate(Run run, Query query)
    {
        var effort = run.Evaluator.Effort;
        query.Failure = null;
        var rows =
            ++effort.Depth > Limits.Depth || run.Budget.LimitPassed is not null
                ? null
                : run.Exceptions.Deferring(() => Purely(run, query.Inputs, () => query.Enumerate(run), Blank));
        effort.Depth--;
        if (rows is null)
            query.Failure ??= run.Budget.LimitPassed
                ?? query.Inputs.Select(input => input.WhyUnknown).FirstOrDefault(whyUnknown => whyUnknown is not null);
        return rows;

        // Whatever order its lambdas run in, a query without a filter has as many rows.
        Window? Blank(Window? found)
        {
            query.Failure = Impure;
            if (found is null || query.Filters || Sequences.ThrownIn(found) is not null)
                return null;
            run.Escapes.Leak(found.Target, Impure);
            return run.Sequences.Unreadable(Mutability.Immutable, found.Target.Element, found.Length, Impure).Whole;
        }
    }

    /// <summary>
    /// The library calls lambdas in an order of its own, and skips some calls, while a model takes one step at a time.
    /// The two agree only if the lambdas change nothing.
    /// </summary>
    public static T? Purely<T>(Run run, Value[] inputs, Func<T?> compute, Func<T?, T?> ifImpure)
        where T : Value
    {
        var watch = run.Heap.BeginWatch();
        var result = compute();
        run.Heap.EndWatch();
        if (
            !Array.Exists(inputs, input => input is Function)
            || watch.Record.All(entry => entry.Slot == Slot.Leaked || IsIterator(entry.Target))
        )
            return result;
        run.Joins.Havoc(watch.Record, Impure);
        foreach (var input in inputs.OfType<Function>())
            run.Escapes.Escape(input, Impure);
        return ifImpure(result);
    }

    /// <summary>What a query is made of, through any queries inside it.</summary>
    public static List<Value> Inputs(Query query)
    {
        List<Value> all = [query];
        HashSet<Value> seen = [];
        for (var i = 0; i < all.Count; i++)
            all.AddRange((all[i] as Query)?.Inputs.Where(seen.Add) ?? []);
        return all.FindAll(input => input is not Query);
    }

    /// <summary>Whether a sequence is, or was last enumerated through, a collection that compares its keys in a way of its own.</summary>
    public static bool HasComparer(Value source) =>
        Wrapper.Open(source) switch
        {
            Query query => query.HasComparerInside || Array.Exists(query.Inputs, HasComparer),
            var other => other is Keyed { Comparison: not KeyComparison.Exact },
        };

    private static bool IsIterator(HeapObject target) =>
        target is Instance { Type.Definition: { IsGenerated: true } type } && type.Named("MoveNext").Count > 0;
}
