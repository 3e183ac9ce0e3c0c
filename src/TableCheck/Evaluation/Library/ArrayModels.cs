using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of <see cref="Array"/>, and those that lists and spans share with it.</summary>
internal static class ArrayModels
{
    public static Value? Call(Call call) => call.Name switch
    {
        "Empty" => call.Sequences.NewArray(call.TypeArgument(0), Number.Of(0)),
        "Resize" => Resize(call),
        "AsReadOnly" => call[0],
        _ => call[0] is Sequence { Whole: { } rows } array ? OnArray(call, array, rows) : null,
    };

    private static Value? OnArray(Call call, Sequence array, Window rows)
    {
        var lengths = array.Dimensions ?? [rows.Length];
        return (call.Name, call.Count) switch
        {
            ("get_Length" or "get_LongLength", 1) => Number.Of(rows.Length, call.Name == "get_LongLength"),
            ("get_Rank", 1) => Number.Of(lengths.Length),
            ("GetLength", 2) when Dimension() is { } length => Number.Of(length),
            ("GetUpperBound", 2) when Dimension() is { } length => Number.Of(length - 1),
            ("GetLowerBound", 2) when Dimension() is not null => Number.Of(0),
            ("Clone", 1) => call.Sequences.Clone(array),
            ("GetEnumerator", 1) => CursorModels.Open(call),
            ("GetValue", 2) when call[1] is Number => Casts.Box(call.Run, call.Sequences.Read(rows, call[1]), array.Element),
            ("Copy", 3) => Copy(call, rows.Slice(0, call.Int(2)), Alike(array, call[1])?.Slice(0, call.Int(2))),
            ("Copy" or "ConstrainedCopy", 5) =>
                Copy(call, rows.Slice(call.Int(1), call.Int(4)), Alike(array, call[2])?.Slice(call.Int(3), call.Int(4))),
            ("CopyTo", 3) => Copy(call, rows, Alike(array, call[1])?.Slice(call.Int(2), rows.Length)),
            ("Fill", 4) => Fill(call, rows.Slice(call.Int(2), call.Int(3)), call[1]),
            ("Clear", 1) => Fill(call, rows, Constants.Default(array.Element)),
            ("Clear", 3) => Fill(call, rows.Slice(call.Int(1), call.Int(2)), Constants.Default(array.Element)),
            _ => OnRows(call, rows),
        };

        int? Dimension() => call.Int(1) is >= 0 and { } index && index < lengths.Length ? lengths[index] : null;
    }

    /// <summary>Methods that mean the same on an array, a list and a span.</summary>
    public static Value? OnRows(Call call, Window rows) => (call.Name, call.Count) switch
    {
        _ when !call.Sequences.CanVisit(rows) && call.Name != "Fill" => null,
        ("Fill", 2) => Fill(call, rows, call[1]),
        ("Reverse", 1) when !call.Method.ReturnsValue => Rewrite(call, rows, [.. call.Sequences.Each(rows).Reverse()]),
        ("Sort", 1) when !call.Method.ReturnsValue => SortNumbers(call, rows),
        ("ForEach", 2) => ForEach(call, rows),
        ("ConvertAll", 2) => ConvertAll(call, rows, call[1]),
        _ => Searches.Call(call, rows),
    };

    public static Value? ConvertAll(Call call, Window rows, Value converter) => call.Sequences.CanVisit(rows)
        ? call.Sequences.New(Factories.MutabilityOf(call.Result), call.Result.Element,
            [.. call.Sequences.Each(rows).Select(row => Library.Call.Apply(call.Run, converter, row.Content))])
        : null;

    public static Value? Copy(Call call, Window? source, Window? target)
    {
        if (source is null || target is null)
            return null;
        call.Sequences.CopyInto(source, target);
        return Library.Call.Done;
    }

    public static Value? Fill(Call call, Window? rows, Value value)
    {
        if (rows is null)
            return null;
        call.Sequences.Fill(rows, new(value, call.Run.Frame is { } frame ? frame.Site with { IsRepeated = true } : null));
        return Library.Call.Done;
    }

    // Between arrays of different value types, Array.Copy converts.
    private static Window? Alike(Sequence source, Value target)
    {
        if (target is not Sequence other)
            return null;
        var areReferences = other.Element.IsValueType == false && source.Element.IsValueType == false;
        return areReferences || other.Element.Identity == source.Element.Identity ? other.Whole : null;
    }

    private static Value? SortNumbers(Call call, Window rows)
    {
        var storage = rows.Target.Element.Storage;
        if (storage == 0)
            return null;
        var all = call.Sequences.Each(rows).ToList();
        return all.TrueForAll(row => row.Content is Number)
            ? Rewrite(call, rows, [.. all.OrderBy(row => ((Number)row.Content).As(storage))])
            : null;
    }

    private static Value Rewrite(Call call, Window rows, List<Row> reordered)
    {
        for (var i = 0; i < reordered.Count; i++)
            call.Sequences.Put(rows.Target, rows.Start + i, reordered[i]);
        return Library.Call.Done;
    }

    private static Value ForEach(Call call, Window rows)
    {
        foreach (var row in call.Sequences.Each(rows))
            Library.Call.Apply(call.Run, call[1], row.Content);
        return Library.Call.Done;
    }

    private static Value? Resize(Call call)
    {
        var old = call.Run.Memory.Peek(call[0]);
        if (old is not (Null or Sequence { Count: not null })
            || call.Sequences.NewArray(call.TypeArgument(0), call[1]) is not Sequence { Count: { } count } resized)
            return null;
        if (old is Sequence { Whole: { } rows } && Math.Min(count, rows.Length) is var kept)
            call.Sequences.CopyInto(rows.Slice(0, kept)!, resized.Whole!.Slice(0, kept)!);
        call.Run.Memory.Store(call[0], (old as Sequence)?.Count == count ? old : resized);
        return Library.Call.Done;
    }
}
