using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Methods that boil rows down to one value, under the names that LINQ, arrays, lists and spans give them.</summary>
internal static class Searches
{
    public static Value? Call(Call call, Window rows)
    {
        if (call is { Name: "Count" or "Any", Count: 1 })
            return call.Name == "Count" ? Number.Of(rows.Length) : Number.Of(rows.Length > 0);
        if (!call.Sequences.CanVisit(rows))
            return null;
        if (call.Count == 2 && call[1] is Function)
            return Queries.Purely(call.Run, call.Arguments, () => WithLambda(call, rows), _ => null);
        return (call.Name, call.Count) switch
        {
            ("IndexOf", 2) when IsItem(call) => IndexOf(call, rows, call[1]),
            ("Contains", 2) when IsItem(call) && call[0] is not Keyed && IndexOf(call, rows, call[1]) is Number at => Number.Of(at.Bits >= 0),
            ("SequenceEqual", 2 or 3) when call[2] is Null && call.Rows(1) is { } others => AreEqual(call, rows, others),
            ("First", 1) => call.Sequences.Read(rows, Number.Of(0)),
            ("Last", 1) => call.Sequences.Read(rows, Number.Of(rows.Length - 1)),
            ("ElementAt", 2) when call[1] is not Struct => call.Sequences.Read(rows, call[1]),
            ("Aggregate", 3) when call[2] is Function =>
                call.Sequences.Each(rows).Aggregate(call[1], (total, row) => Library.Call.Apply(call.Run, call[2], total, row.Content)),
            ("Sum" or "Min" or "Max", 1) => Fold(call, [.. call.Sequences.ContentsOf(rows)]),
            _ => null,
        };
    }

    public static Value? IndexOf(Call call, Window rows, Value item)
    {
        var index = 0;
        foreach (var row in call.Sequences.Each(rows))
        {
            if (Comparisons.AreEqual(row.Content, item) is not false and var equal)
                return equal is null ? row.Content.Doubt ?? item.Doubt : Number.Of(index);
            index++;
        }
        return Number.Of(-1);
    }

    private static bool IsItem(Call call) => call.Declared(1).Kind is TypeKind.TypeParameter or TypeKind.MethodParameter;

    private static Value? WithLambda(Call call, Window rows)
    {
        if (call.Name is not ("Sum" or "Min" or "Max" or "Count" or "All" or "TrueForAll" or "Any" or "Exists"
            or "First" or "Find" or "FindIndex" or "FindAll"))
            return null;
        var items = call.Sequences.ContentsOf(rows).ToList();
        var results = items.ConvertAll(item => Library.Call.Apply(call.Run, call[1], item));
        if (results.Find(result => result is not Number) is { } other)
            return call.Result.IsScalar ? other.Doubt : null;
        var first = results.FindIndex(result => ((Number)result).Bits != 0);
        return call.Name switch
        {
            "Count" => Number.Of(results.Count(result => ((Number)result).Bits != 0)),
            "All" or "TrueForAll" => Number.Of(results.TrueForAll(result => ((Number)result).Bits != 0)),
            "Any" or "Exists" => Number.Of(first >= 0),
            "FindAll" => call.Sequences.New(Factories.MutabilityOf(call.Result), call.Result.Element,
                items.Where((_, index) => ((Number)results[index]).Bits != 0)),
            "FindIndex" => Number.Of(first),
            "First" or "Find" => first >= 0 ? items[first] : null,
            _ => Fold(call, results),
        };
    }

    private static Value? Fold(Call call, List<Value> items)
    {
        if (call.Result.Storage is not (>= PrimitiveTypeCode.Boolean and <= PrimitiveTypeCode.UInt64 and var type)
            || !items.TrueForAll(item => item is Number))
            return items.Find(item => item is Unknown)?.Doubt?.Holding([.. items]);
        var numbers = items.ConvertAll(item => ((Number)item).As(type));
        return call.Name == "Sum" ? Conversions.Checked(numbers.Sum(), type)
            : numbers.Count == 0 ? null
            : Number.Exactly(call.Name == "Min" ? numbers.Min() : numbers.Max(), type);
    }

    private static Number? AreEqual(Call call, Window left, Window right)
    {
        if (left.Length != right.Length)
            return Number.False;
        var verdicts = call.Sequences.ContentsOf(left).Zip(call.Sequences.ContentsOf(right), Comparisons.AreEqual).ToList();
        return verdicts.Contains(false) ? Number.False : verdicts.Contains(null) ? null : Number.True;
    }
}
