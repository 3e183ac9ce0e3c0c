using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Library;

/// <summary>The library's small immutable carriers: tuples, pairs, nullables, indexes and ranges.</summary>
internal static class TupleModels
{
    /// <summary>A longer tuple keeps its other items in a tuple named Rest.</summary>
    public const int LongestTuple = 7;

    public static Value? Call(Call call) => (call.Method.Owner.ShortName, call.Name, call.Count) switch
    {
        ("KeyValuePair", ".ctor" or "Create", 2) => Struct.Pair(call.Result, call[0], call[1]),
        ("KeyValuePair", "Deconstruct", 3) => Deconstruct(call),
        ("Nullable", ".ctor" or "op_Implicit", 1) => new Struct(call.Result, ["hasValue", "Value"], [Number.True, call[0]]),
        ("Nullable", "get_HasValue", 1) => Field(call, "hasValue"),
        ("Nullable", "GetValueOrDefault", 1) => Field(call, "Value"),
        ("Index", ".ctor" or "op_Implicit", _) when call.Int(0) is >= 0 and { } at && (call.Count == 1 ? 0 : call.Int(1)) is { } fromEnd =>
            new Struct(call.Result, ["Offset"], [Number.Of(fromEnd != 0 ? ~at : at)]),
        ("Range", ".ctor", 2) => new Struct(call.Result, ["Start", "End"], [call[0], call[1]]),
        ("Range", "StartAt" or "EndAt", 1) => new Struct(call.Result, [call.Name[..^2]], [call[0]]),
        ("Range" or "Index", _, _) => null,
        ("Tuple" or "ValueTuple", ".ctor" or "Create", <= LongestTuple) => Tuple(call.Result, call.Arguments),
        ("Tuple" or "ValueTuple", ".ctor", LongestTuple + 1) =>
            Tuple(call.Result, [.. call.Arguments.Take(LongestTuple)]).With("Rest", call[LongestTuple]),
        (_, _, 1) when call.Name.HasPrefix("get_") => Field(call, call.Name[4..]),
        _ => null,
    };

    public static Struct Tuple(Metadata.TypeSig type, params Value[] items) =>
        new(type, [.. Enumerable.Range(1, items.Length).Select(number => "Item" + number.Invariant())], items);

    /// <summary>The rows that a <see cref="Range"/> picks.</summary>
    public static Window? Slice(Window rows, Value range)
    {
        if (range is not Struct { Names: [_, ..] } known)
            return null;
        var start = known["Start"] is { } first ? Offset(first, rows.Length) : 0;
        return rows.Slice(start, (known["End"] is { } end ? Offset(end, rows.Length) : rows.Length) - start);
    }

    private static int? Offset(Value index, int length) =>
        (index as Struct)?["Offset"] is Number { Bits: var at } ? (int)(at < 0 ? length - ~at : at) : null;

    private static Value? Field(Call call, string name) => call[0] is Struct value ? value[name] ?? Constants.Default(call.Result) : null;

    private static Value? Deconstruct(Call call)
    {
        if (call[0] is not Struct pair || pair["Key"] is not { } key || pair["Value"] is not { } value)
            return null;
        call.Run.Memory.Store(call[1], key);
        call.Run.Memory.Store(call[2], value);
        return Library.Call.Done;
    }
}
