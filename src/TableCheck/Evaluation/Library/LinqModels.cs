using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Library;

/// <summary>LINQ. A deferred operator gives a <see cref="Query"/>, so it sees its source as that is when enumerated.</summary>
internal static class LinqModels
{
    private delegate IEnumerable<Value>? Operator(Run run, List<Value> rows, Query query);

    public static Value? Call(Call call) => (call.Name, call.Count) switch
    {
        ("Empty", 0) => call.Sequences.New(Mutability.Immutable, call.Result.Element, []),
        ("Range", 2) when call.Int(0) is { } first && call.Int(1) is >= 0 and { } count && (long)first + count <= int.MaxValue =>
            Generate(call, count, index => Number.Of(first + index)),
        ("Repeat", 2) when call.Int(1) is >= 0 and { } count => Generate(call, count, _ => call[0]),
        ("AsEnumerable", 1) => call[0],
        ("ToArray" or "ToList" or "ToHashSet" or "ToDictionary", _) => Factories.Build(call),
        ("Cast", 1) => Defer(call, (_, rows, _) => rows.Select(row => Casts.Unbox(row, call.Result.Element))),
        ("OfType", 1) when call[0] is Sequence source && source.Element.Identity == call.Result.Element.Identity && source.Element.IsScalar
            && source.Element.IsValueType == true => source,
        ("Select", 2) => Defer(call, (run, rows, _) => Select(run, call, rows)),
        ("Where", 2) => Defer(call, (run, rows, query) => Filter(rows, [.. Select(run, call, rows)], query), filters: true),
        ("SelectMany", 2) => Defer(call, (run, rows, _) => Flatten(run, Select(run, call, rows)), filters: true),
        ("Concat", 2) => Defer(call, (run, rows, _) => Flatten(run, [call[1]]) is { } more ? rows.Concat(more) : null),
        ("Zip", 2 or 3) when call.Count == 2 || call[2] is Function => Defer(call, (run, rows, _) => Zip(run, call, rows)),
        ("Append", 2) => Defer(call, (_, rows, _) => [.. rows, call[1]]),
        ("Prepend", 2) => Defer(call, (_, rows, _) => [call[1], .. rows]),
        ("Reverse", 1) => Defer(call, (_, rows, _) => Enumerable.Reverse(rows)),
        ("Skip", 2) when call.Int(1) is { } count => Defer(call, (_, rows, _) => rows.Skip(count)),
        ("Take", 2) when call.Int(1) is { } count => Defer(call, (_, rows, _) => rows.Take(count)),
        ("SkipLast", 2) when call.Int(1) is { } count => Defer(call, (_, rows, _) => rows.Take(rows.Count - Math.Max(0, count))),
        ("TakeLast", 2) when call.Int(1) is { } count => Defer(call, (_, rows, _) => rows.Skip(rows.Count - Math.Max(0, count))),
        ("Distinct", 1) => Defer(call, (_, rows, query) => Unique(rows, [], query)),
        ("Union", 2) => Defer(call, (run, rows, query) => Flatten(run, [call[1]]) is { } more ? Unique([.. rows, .. more], [], query) : null),
        ("Except", 2) => Defer(call, (run, rows, query) => Flatten(run, [call[1]]) is { } others ? Unique(rows, others, query) : null),
        ("Order" or "OrderDescending" or "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending", _) =>
            Defer(call, (run, rows, _) => Order(run, call, rows)),
        _ when call.Count == 0 || call.Method.HasThis || call.Result.Name == "System.Collections.Generic.IEnumerable`1" => null,
        _ => call.Rows(0) is { } rows ? Searches.Call(call, rows) : null,
    };

    private static Sequence Generate(Call call, int count, Func<int, Value> row)
    {
        if (count <= Limits.Rows)
            return call.Sequences.New(Mutability.Immutable, call.Result.Element, Enumerable.Range(0, count).Select(row));
        call.Run.Escapes.Escape(call[0], Budget.TooManyRows);
        return call.Sequences.Unreadable(Mutability.Immutable, call.Result.Element, count, Budget.TooManyRows);
    }

    private static Query Defer(Call call, Operator apply, bool filters = false)
    {
        Query? query = null;
        return query = new(call.Arguments, run =>
            Flatten(run, [call[0]]) is { } rows && apply(run, rows, query!) is { } result
                ? run.Sequences.New(Mutability.Immutable, call.Result.Element, result).Whole
                : null)
        {
            Filters = filters,
        };
    }

    private static IEnumerable<Value> Select(Run run, Call call, List<Value> rows)
    {
        var takesIndex = call.Declared(1).Arguments.Length == 3;
        return rows.Select((row, index) => Library.Call.Apply(run, call[1], takesIndex ? [row, Number.Of(index)] : [row]));
    }

    private static IEnumerable<Value>? Zip(Run run, Call call, List<Value> rows)
    {
        if (Flatten(run, [call[1]]) is not { } others)
            return null;
        return rows.Zip(others, (left, right) =>
            call.Count == 2 ? TupleModels.Tuple(call.Result.Element, left, right) : Library.Call.Apply(run, call[2], left, right));
    }

    private static List<Value>? Flatten(Run run, IEnumerable<Value> sources)
    {
        List<Value> all = [];
        foreach (var source in sources)
        {
            if (run.Sequences.RowsOf(source) is not { } rows || !run.Sequences.CanVisit(rows) || all.Count > Limits.Rows)
                return null;
            all.AddRange(run.Sequences.ContentsOf(rows));
        }
        return all;
    }

    private static List<Value>? Filter(List<Value> rows, List<Value> verdicts, Query query)
    {
        query.Failure = verdicts.Find(verdict => verdict is not Number)?.Doubt;
        return verdicts.TrueForAll(verdict => verdict is Number) ? [.. rows.Where((_, index) => ((Number)verdicts[index]).Bits != 0)] : null;
    }

    private static List<Value>? Unique(List<Value> rows, List<Value> excluded, Query query)
    {
        HashSet<string?> seen = [.. excluded.Select(row => KeyedCollections.IdentityOf(row))];
        var unique = rows.FindAll(row => seen.Add(KeyedCollections.IdentityOf(row)));
        query.Failure = rows.Concat(excluded).FirstOrDefault(row => row is Unknown)?.Doubt;
        return seen.Contains(null) ? null : unique;
    }

    // Only whole numbers are put in order. Any other ordering keeps the number of rows.
    private static IEnumerable<Value> Order(Run run, Call call, List<Value> rows)
    {
        var hasKey = call.Name.HasPart("By");
        var keys = rows.ConvertAll(row => hasKey ? Library.Call.Apply(run, call[1], row) : row);
        var storage = call.TypeArgument(hasKey ? 1 : 0).Storage;
        if (call.Name.HasPrefix("Order") && call.Count == (hasKey ? 2 : 1) && storage != 0 && keys.TrueForAll(key => key is Number))
        {
            var sign = call.Name.HasSuffix("Descending") ? -1 : 1;
            return Enumerable.Range(0, rows.Count).OrderBy(index => sign * ((Number)keys[index]).As(storage)).Select(index => rows[index]);
        }
        var why = new Unknown($"the order that '{call.Method.ShortName}' gives").Holding([.. rows]);
        return rows.Select(_ => why);
    }
}
