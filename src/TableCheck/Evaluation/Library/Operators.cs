using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>
/// LINQ's deferred operators. Each gives a <see cref="Query"/>, so it sees its source as that is when enumerated.
/// A row whose making throws is passed on as that exception, since whoever enumerates the query may stop before it.
/// </summary>
internal static class Operators
{
    private static readonly Thrown BadCast = Thrown.As("it casts a row to a type that the row is not of");

    private delegate IEnumerable<Value>? Operator(Run run, List<Value> rows, Query query);

    /// <summary>An operator that hands on each row as it comes.</summary>
    public static Query Streaming(Call call, Func<List<Value>, IEnumerable<Value>> apply) => Defer(call, (_, rows, _) => apply(rows));

    /// <summary>An operator that reads rows before it hands any on.</summary>
    public static Query Buffering(Call call, Func<List<Value>, IEnumerable<Value>> apply) =>
        Buffered(Defer(call, (_, rows, _) => ThrownIn(rows) ?? apply(rows)));

    // Some sources let rows be skipped without making them, and an iterator ends where it throws.
    public static Query Skip(Call call, int count) =>
        Defer(call, (_, rows, _) =>
            call[0] is Query { Filters: false } query && !Queries.Inputs(query).Exists(input => input is Instance)
                ? rows.Skip(count)
                : ThrownIn([.. rows.Take(count)]) ?? rows.Skip(count)
        );

    public static Query Select(Call call) => Staged(call, Defer(call, (run, rows, _) => Apply(run, call, rows)));

    public static Query Where(Call call) =>
        Staged(call, Defer(call, (run, rows, query) => Filter(rows, [.. Apply(run, call, rows)], query), filters: true));

    public static Query SelectMany(Call call) =>
        Defer(
            call,
            (run, rows, query) =>
            {
                var sources = Apply(run, call, rows).ToList();
                var flattened = Flatten(run, sources);
                query.HasComparerInside = sources.Exists(Queries.HasComparer);
                return flattened;
            },
            filters: true
        );

    public static Query GroupBy(Call call) =>
        Buffered(
            Defer(
                call,
                (run, rows, query) =>
                {
                    var keys = Apply(run, call, rows).ToList();
                    var items = call.Count == 3 ? rows.ConvertAll(row => Call.Apply(run, call[2], row)) : rows;
                    if (ThrownIn([.. keys, .. items]) is { } thrown)
                        return thrown;
                    query.Failure = keys.Find(key => key is Unknown)?.WhyUnknown;
                    if (keys.Exists(key => key.ReachesHeap || KeyIdentities.Of(key) is null))
                        return null;
                    return Enumerable
                        .Range(0, rows.Count)
                        .GroupBy(index => KeyIdentities.Of(keys[index]))
                        .Select(indexes =>
                        {
                            var group = run.Sequences.New(
                                Mutability.Immutable,
                                call.Result.Element.Arguments[^1],
                                indexes.Select(index => items[index])
                            );
                            group.GroupKey = keys[indexes.First()];
                            return (Value)group;
                        })
                        .ToList();
                },
                filters: true
            )
        );

    public static Query Concat(Call call) => Defer(call, (run, rows, _) => Flatten(run, [call[1]]) is { } more ? rows.Concat(more) : null);

    public static Query Zip(Call call) =>
        Defer(call, (run, rows, _) =>
            Flatten(run, [call[1]]) is not { } others
                ? null
                : rows.Zip(others, (left, right) =>
                    call.Count == 3
                        ? Call.Apply(run, call[2], left, right)
                        : left as Thrown ?? right as Thrown ?? (Value)TupleModels.Tuple(call.Result.Element, left, right)
                )
        );

    public static Query Cast(Call call) =>
        Typed(call, (run, rows, _) => rows.Select(row => Cast(row, call.Result.Element)), filters: false);

    public static Query OfType(Call call) =>
        Typed(
            call,
            (_, rows, query) =>
                Filter(
                    [.. rows.Select(row => Casts.Unbox(row, call.Result.Element))],
                    [.. rows.Select(row => IsOf(row, call.Result.Element))],
                    query
                ),
            filters: true
        );

    /// <summary><c>Distinct</c>, <c>Union</c> and <c>Except</c>.</summary>
    public static Query Distinct(Call call) =>
        Defer(
            call,
            (run, rows, query) =>
            {
                if (Flatten(run, call.Arguments.Skip(1)) is not { } others)
                    return null;
                List<Value> all = [.. rows, .. others];
                HashSet<string?> seen = call.Name == "Except" ? [.. others.Select(row => KeyIdentities.Of(row))] : [];
                var unique = (call.Name == "Except" ? rows : all).FindAll(row => seen.Add(KeyIdentities.Of(row)));
                query.Failure = all.Find(row => row is Unknown)?.WhyUnknown;
                return seen.Contains(null) ? null : unique;
            },
            filters: true
        );

    public static Query Order(Call call)
    {
        var query = Buffered(Sorted(call));
        query.Sorts = true;
        return query;
    }

    private static Query Buffered(Query query)
    {
        query.Buffers = true;
        return query;
    }

    // The overloads that also pass an index are worked out as a whole.
    private static Query Staged(Call call, Query query)
    {
        query.Stage = call.Declared(1).Arguments.Length == 2 ? new(call[1], query.Filters) : null;
        return query;
    }

    // Only whole numbers are put in order. Any other ordering keeps the number of rows.
    private static Query Sorted(Call call) => Defer(call, (run, rows, _) =>
        {
            var hasKey = call.Name.HasPart("By");
            var keys = rows.ConvertAll(row => hasKey ? Call.Apply(run, call[1], row) : row);
            var storage = call.TypeArgument(hasKey ? 1 : 0).Storage;
            if (
                call.Name.HasPrefix("Order")
                && ComparerModels.IsDefault(call[hasKey ? 2 : 1])
                && storage != 0
                && keys.TrueForAll(key => key is Number)
            )
            {
                var sign = call.Name.HasSuffix("Descending") ? -1 : 1;
                return Enumerable
                    .Range(0, rows.Count)
                    .OrderBy(index => sign * ((Number)keys[index]).As(storage))
                    .Select(index => rows[index]);
            }
            // Boxes of different types cannot be compared, and a single row may be sorted without its key.
            if (keys.Exists(key => key is Thrown) || keys.Select(key => (key as Box)?.Type.Identity).Distinct().Count() > 1)
                return rows.Count > 1 ? ThrownIn(keys) : null;
            var why = new Unknown($"the order that '{call.Method.ShortName}' gives").Holding([.. rows]);
            return rows.Select(_ => why);
        });

    private static Query Defer(Call call, Operator apply, bool filters = false) =>
        Defer(call, run => Flatten(run, [call[0]]), apply, filters);

    // The untyped operators see each row as an object.
    private static Query Typed(Call call, Operator apply, bool filters) =>
        Defer(
            call,
            run =>
                run.Sequences.LazyRowsOf(call[0]) is { } rows && run.Sequences.CanVisit(rows)
                    ? [.. run.Sequences.ContentsOf(rows).Select(row => Casts.Box(run, row, rows.Target.Element))]
                    : null,
            apply,
            filters
        );

    private static Query Defer(Call call, Func<Run, List<Value>?> source, Operator apply, bool filters)
    {
        Query? query = null;
        return query = new(call.Arguments, run =>
            source(run) is { } rows && apply(run, rows, query!) is { } result
                ? run.Sequences.New(Mutability.Immutable, call.Result.Element, result).Whole
                : null
        )
        {
            Filters = filters,
        };
    }

    private static Value[]? ThrownIn(List<Value> rows) => rows.Find(row => row is Thrown) is { } thrown ? [thrown] : null;

    private static Value Cast(Value row, TypeSig type) =>
        row switch
        {
            Thrown => row,
            // An enum unboxes as its underlying type, and the other way round.
            Box box when type is { IsValueType: true, Storage: not 0 and var storage } && box.Type.Storage != 0 => box.Type.Storage
            == storage
                ? box.Content
                : BadCast,
            Struct when type.IsScalar => BadCast,
            Null when type.IsValueType == true && type.Name != Casts.Nullable => BadCast,
            Box or Text when Casts.Test(row, type) is Null && type.Name != Casts.Nullable => BadCast,
            _ => Casts.Unbox(row, type),
        };

    // Some runtimes take an array of enums for one of their underlying type as a whole, without testing its rows.
    private static Value IsOf(Value row, TypeSig type) =>
        row switch
        {
            Thrown => row,
            Box box when box.Type.Storage == type.Storage && type.Storage != 0 && box.Type.Identity != type.Identity => new Unknown(
                "the runtime"
            ),
            _ => Comparisons.Truth(Casts.Test(row, type), true),
        };

    private static IEnumerable<Value> Apply(Run run, Call call, List<Value> rows)
    {
        var takesIndex = call.Declared(1).Arguments.Length == 3;
        return rows.Select((row, index) => Call.Apply(run, call[1], takesIndex ? [row, Number.Of(index)] : [row]));
    }

    private static List<Value>? Flatten(Run run, IEnumerable<Value> sources)
    {
        List<Value> all = [];
        foreach (var source in sources)
        {
            if (source is Thrown)
                return [.. all, source];
            if (run.Sequences.LazyRowsOf(source) is not { } rows || !run.Sequences.CanVisit(rows) || all.Count > Limits.Rows)
                return null;
            all.AddRange(run.Sequences.ContentsOf(rows));
        }
        return all;
    }

    private static List<Value>? Filter(List<Value> rows, List<Value> verdicts, Query query)
    {
        query.Failure = verdicts.Find(verdict => verdict is not (Number or Thrown))?.WhyUnknown;
        return verdicts.TrueForAll(verdict => verdict is Number or Thrown)
            ?
            [
                .. rows.Select((row, index) => verdicts[index] as Thrown ?? row)
                    .Where((_, index) => verdicts[index] is not Number { Bits: 0 }),
            ]
            : null;
    }
}
