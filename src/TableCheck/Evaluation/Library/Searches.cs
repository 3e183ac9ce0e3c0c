using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Methods that boil the rows of their first argument down to one value, for LINQ, arrays, lists and spans alike.</summary>
internal static class Searches
{
    public static Value? IndexOf(Call call)
    {
        if (Visitable(call, 0) is not { } rows || call.Unboxed(1, rows.Target.Element) is not { } item)
            return null;
        var index = 0;
        foreach (var row in call.Sequences.Each(rows))
        {
            if (Comparisons.AreEqual(row.Content, item) is not false and var equal)
                return equal is null ? row.Content.WhyUnknown ?? item.WhyUnknown : Number.Of(index);
            index++;
        }
        return Number.Of(-1);
    }

    public static Value? WithPredicate(Call call)
    {
        if (Visitable(call, 0) is not { } rows || Results(call, rows) is not { } results)
            return null;
        // Most of these stop at the first row that settles the answer.
        var stopsAt = call.Name is "Count" or "FindAll" ? (bool?)null : call.Name is not ("All" or "TrueForAll");
        var last = results.FindIndex(result => result is not Number verdict || (verdict.Bits != 0) == stopsAt);
        if (last >= 0 && results[last] is not Number)
            return results[last] as Thrown ?? (call.Result.IsScalar ? results[last].WhyUnknown : null);
        return call.Name switch
        {
            "Count" => Number.Of(results.Count(IsTrue)),
            "All" or "TrueForAll" => Number.Of(last < 0),
            "Any" or "Exists" => Number.Of(last >= 0),
            "FindAll" => call.Sequences.New(
                Factories.MutabilityOf(call.Result),
                call.Result.Element,
                call.Sequences.ContentsOf(rows).Where((_, index) => IsTrue(results[index]))
            ),
            "FindIndex" => Number.Of(last),
            _ when last >= 0 => call.Sequences.Read(rows, Number.Of(last)),
            "First" => call.Throws("no row matches"),
            _ => Fallback(call),
        };
    }

    /// <summary><c>Single</c>, <c>Last</c> and the forms that give a default, with or without a predicate.</summary>
    public static Value? Pick(Call call)
    {
        if (Visitable(call, 0) is not { } rows)
            return null;
        var verdicts = call.Declared(1).Name.HasPrefix("System.Func") ? Verdicts(call, rows) : [.. Enumerable.Repeat(true, rows.Length)];
        if (verdicts is null)
            return null;
        if (call.Name.HasPrefix("Single") && verdicts.IndexOf(true) != verdicts.LastIndexOf(true))
            return call.Throws("more than one row matches");
        var index = call.Name.HasPrefix("First") ? verdicts.IndexOf(true) : verdicts.LastIndexOf(true);
        return index >= 0 ? call.Sequences.Read(rows, Number.Of(index))
            : call.Name.HasSuffix("OrDefault") ? Fallback(call)
            : call.Throws("no row matches");
    }

    /// <summary>What a predicate says of each row; null unless that is known for all.</summary>
    public static List<bool>? Verdicts(Call call, Window rows) =>
        call.Sequences.CanVisit(rows) && Results(call, rows) is { } results && results.TrueForAll(result => result is Number)
            ? results.ConvertAll(IsTrue)
            : null;

    public static Value? SequenceEqual(Call call)
    {
        if (!ComparerModels.IsDefault(call[2]) || Visitable(call, 0) is not { } left || Visitable(call, 1) is not { } right)
            return null;
        if (left.Length != right.Length)
            return Number.False;
        var verdicts = call.Sequences.ContentsOf(left).Zip(call.Sequences.ContentsOf(right), Comparisons.AreEqual).ToList();
        return verdicts.Contains(false) ? Number.False
            : verdicts.Contains(null) ? null
            : Number.True;
    }

    public static Value? ElementAt(Call call, Func<Window, Value?> index) =>
        call.Sequences.RowsOf(call[0]) is { } rows && index(rows) is { } at ? call.Sequences.Read(rows, at) : null;

    public static Value? Aggregate(Call call) =>
        call.Rows(0) is { } rows && call.Sequences.CanVisit(rows)
            ? call.Sequences.Each(rows).Aggregate(call[1], (total, row) => Call.Apply(call.Run, call[2], total, row.Content))
            : null;

    /// <summary><c>Sum</c>, <c>Min</c> and <c>Max</c> of whole numbers, with or without a selector.</summary>
    public static Value? Fold(Call call)
    {
        if (call.Rows(0) is not { } rows || !call.Sequences.CanVisit(rows))
            return null;
        if ((call.Count == 1 ? [.. call.Sequences.ContentsOf(rows)] : Results(call, rows)) is not { } items)
            return null;
        if (
            call.Result.Storage is not (>= PrimitiveTypeCode.Boolean and <= PrimitiveTypeCode.UInt64 and var type)
            || !items.TrueForAll(item => item is Number)
        )
            return items.OfType<Thrown>().FirstOrDefault() ?? items.Find(item => item is Unknown)?.WhyUnknown?.Holding([.. items]);
        var numbers = items.ConvertAll(item => ((Number)item).As(type));
        if (call.Name != "Sum")
            return numbers.Count == 0
                ? call.Throws("there are no rows")
                : Number.Exactly(call.Name == "Min" ? numbers.Min() : numbers.Max(), type);
        // Whether a partial sum overflows depends on the order in which the runtime adds.
        var isSafe =
            Conversions.Checked(numbers.Sum(number => Math.Max(0, number)), type) is Number
            && Conversions.Checked(numbers.Sum(number => Math.Min(0, number)), type) is Number;
        return Conversions.Checked(numbers.Sum(), type) is var sum && (isSafe || sum is Thrown) ? sum : null;
    }

    private static Value Fallback(Call call) =>
        call.Declared(call.Count - 1).Kind == TypeKind.MethodParameter ? call[call.Count - 1] : Constants.Default(call.Result);

    private static bool IsTrue(Value verdict) => verdict is Number { Bits: not 0 };

    // A search may stop before a row that throws, so such rows make it unknown.
    private static Window? Visitable(Call call, int position) =>
        call.Sequences.RowsOf(call[position]) is { } rows && call.Sequences.CanVisit(rows) ? rows : null;

    // The second argument applied to every row; null if that changes something, as the library need not apply it to all.
    private static List<Value>? Results(Call call, Window rows)
    {
        List<Value> results = [];
        var isPure = call.Run.Exceptions.Deferring(() =>
            Queries.Purely(
                call.Run,
                call.Arguments,
                () =>
                {
                    results.AddRange(call.Sequences.ContentsOf(rows).ToList().Select(item => Call.Apply(call.Run, call[1], item)));
                    return Call.Done;
                },
                _ => null
            )
        );
        return isPure is null ? null : results;
    }
}
