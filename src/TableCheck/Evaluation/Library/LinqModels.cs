using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using static TableCheck.Evaluation.Library.FactoryModels;

namespace TableCheck.Evaluation.Library;

/// <summary>The overloads of LINQ. Those that give a sequence are worked out by <see cref="Operators"/>.</summary>
internal static class LinqModels
{
    private const string Tuples = "IEnumerable<ValueTuple<T, T>>";
    private const string Matching = $"{Items}, Func<T, bool>";
    private const string Sorted = "IOrderedEnumerable<T>, Func<T, T>";

    public static Model? Find(MethodRef method) =>
        (method.Name, ParametersOf(method)) switch
        {
            ("Empty", "") => call => call.Sequences.New(Mutability.Immutable, call.Result.Element, []),
            ("Range", "int, int") => call =>
                call.Int(0) is { } first ? Generate(call, int.MaxValue - (first - 1L), index => Number.Of(first + index)) : null,
            ("Repeat", "T, int") => call => Generate(call, int.MaxValue, _ => call[0]),
            ("AsEnumerable", Items) => call => call[0],
            ("ToArray" or "ToList", Items) or ("ToHashSet", Items or $"{Items}, {Equality}") => Factories.Build,
            ("ToDictionary", Pairs or Tuples or KeyOf or KeyAndValueOf)
            or (
                "ToDictionary",
                $"{Pairs}, {Equality}"
                    or $"{Tuples}, {Equality}"
                    or $"{KeyOf}, {Equality}"
                    or $"{KeyAndValueOf}, {Equality}"
            ) => Factories.Build,
            ("Cast", "IEnumerable") => Operators.Cast,
            ("OfType", "IEnumerable") => Operators.OfType,
            ("Select", KeyOf or $"{Items}, Func<T, int, T>") => Operators.Select,
            ("Where", $"{Items}, Func<T, bool>" or $"{Items}, Func<T, int, bool>") => Operators.Where,
            ("SelectMany", $"{Items}, Func<T, {Items}>" or $"{Items}, Func<T, int, {Items}>") => Operators.SelectMany,
            ("GroupBy", KeyOf or KeyAndValueOf) => Operators.GroupBy,
            ("get_Key", "") => call => (call[0] as Sequence)?.GroupKey,
            ("Concat", $"{Items}, {Items}") => Operators.Concat,
            ("Zip", $"{Items}, {Items}" or $"{Items}, {Items}, Func<T, T, T>") => Operators.Zip,
            ("Append", $"{Items}, T") => call => Operators.Streaming(call, rows => [.. rows, call[1]]),
            ("Prepend", $"{Items}, T") => call => Operators.Streaming(call, rows => [call[1], .. rows]),
            ("Take", $"{Items}, int") => call => call.Int(1) is { } count ? Operators.Streaming(call, rows => rows.Take(count)) : null,
            ("Skip", $"{Items}, int") => call => call.Int(1) is { } count ? Operators.Skip(call, count) : null,
            ("Reverse", Items or "T[]") => call => Operators.Buffering(call, Enumerable.Reverse),
            ("SkipLast", $"{Items}, int") => call =>
                call.Int(1) is { } count ? Operators.Buffering(call, rows => rows.Take(rows.Count - Math.Max(0, count))) : null,
            ("TakeLast", $"{Items}, int") => call =>
                call.Int(1) is { } count ? Operators.Buffering(call, rows => rows.Skip(rows.Count - Math.Max(0, count))) : null,
            ("Distinct", Items) or ("Union" or "Except", $"{Items}, {Items}") => Operators.Distinct,


            ("Order" or "OrderDescending", Items or $"{Items}, {Order}")
            or
            ("OrderBy" or "OrderByDescending", KeyOf or $"{KeyOf}, {Order}")
            or ("ThenBy" or "ThenByDescending", Sorted or $"{Sorted}, {Order}") => Operators.Order,
            ("Count", Items) => call => call.Rows(0) is { } rows ? Number.Of(rows.Length) : null,
            ("Any", Items) => call => call.Sequences.RowsOf(call[0]) is { } rows ? Number.Of(rows.Length > 0) : null,
            ("Count" or "Any" or "All" or "First", Matching) or ("FirstOrDefault", Matching or $"{Matching}, T") => Searches.WithPredicate,


            ("Single", Items or Matching)
            or
            ("Last", Matching)
            or
            ("FirstOrDefault", Items or $"{Items}, T")
            or ("SingleOrDefault" or "LastOrDefault", Items or Matching or $"{Items}, T" or $"{Matching}, T") => Searches.Pick,
            ("ElementAtOrDefault", $"{Items}, int") => call =>
                Searches.ElementAt(call, _ => call[1]) is var row && row is Thrown ? Constants.Default(call.Result) : row,
            ("Contains", $"{Items}, T") => CollectionModels.Contains,
            ("SequenceEqual", $"{Items}, {Items}" or $"{Items}, {Items}, {Equality}") => Searches.SequenceEqual,
            ("First", Items) => call => Searches.ElementAt(call, _ => Number.Of(0)),
            ("Last", Items) => call => Searches.ElementAt(call, rows => Number.Of(rows.Length - 1)),
            ("ElementAt", $"{Items}, int") => call => Searches.ElementAt(call, _ => call[1]),
            ("ElementAt", $"{Items}, Index") => call =>
                Searches.ElementAt(call, rows => TupleModels.Offset(call[1], rows.Length) is { } at ? Number.Of(at) : null),
            ("Aggregate", $"{Items}, T, Func<T, T, T>") => Searches.Aggregate,
            ("Sum" or "Min" or "Max", "IEnumerable<int>" or "IEnumerable<long>" or $"{Items}, Func<T, int>" or $"{Items}, Func<T, long>")
            or ("Min" or "Max", Items or KeyOf) => Searches.Fold,
            _ => null,
        };

    // The operators of an immutable array, and of its builder, mean what the general ones do.
    private static string ParametersOf(MethodRef method) =>
        method.Owner.Name == "System.Linq.Enumerable"
            ? method.Signature.ParameterList
            : method.Signature.ParameterList.Replace("ImmutableArray<T>", Items).Replace("Builder<T>", Items);

    private static Value? Generate(Call call, long most, Func<int, Value> row)
    {
        if (call.Int(1) is not { } count)
            return null;
        if (count < 0 || count > most)
            return call.Throws($"its count of {count.Invariant()} is out of range");
        if (count <= Limits.Rows)
            return call.Sequences.New(Mutability.Immutable, call.Result.Element, Enumerable.Range(0, count).Select(row));
        call.Run.Escapes.Escape(call[0], Budget.TooManyRows);
        return call.Sequences.Unreadable(Mutability.Immutable, call.Result.Element, count, Budget.TooManyRows);
    }
}
