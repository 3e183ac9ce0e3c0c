using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The library's small immutable carriers: tuples, pairs, nullables, indexes and ranges.</summary>
internal static class TupleModels
{
    /// <summary>A longer tuple keeps its other items in a tuple named Rest.</summary>
    public const int LongestTuple = 7;

    private const string Four = "T, T, T, T";

    public static Model? Find(MethodRef method) =>
        (method.Owner.ShortName, method.Name, method.Signature.ParameterList) switch
        {
            ("KeyValuePair", ".ctor" or "Create", "T, T") => call => Struct.Pair(call.Result, call[0], call[1]),
            ("KeyValuePair", "get_Key" or "get_Value", "") => call => Field(call, call.Name[4..]),
            ("KeyValuePair", "Deconstruct", "ref T, ref T") => Deconstruct,
            ("Nullable", ".ctor" or "op_Implicit", "T") => call => new Struct(call.Result, ["hasValue", "Value"], [Number.True, call[0]]),
            ("Nullable", "get_HasValue", "") => call => Field(call, "hasValue"),
            ("Nullable", "GetValueOrDefault", "") => call => Field(call, "Value"),
            ("Nullable", "get_Value", "") => call =>
                call[0] is Struct optional && optional["hasValue"] is null or Number { Bits: 0 }
                    ? call.Throws("it has no value")
                    : Field(call, "Value"),
            ("Index", ".ctor", "int, bool") or ("Index", "op_Implicit", "int") => NewIndex,
            ("Range", ".ctor", "Index, Index") => call => Range(call, call[0], call[1]),
            ("Range", "StartAt", "Index") => call => Range(call, call[0], FromEnd(call, 0)),
            ("Range", "EndAt", "Index") => call => Range(call, new Struct(call.Result), call[0]),
            ("Range", "get_All", "") => call => Range(call, new Struct(call.Result), FromEnd(call, 0)),
            (
                "Tuple"
                    or "ValueTuple",
                ".ctor"
                    or "Create",
                "T"
                    or "T, T"
                    or "T, T, T"
                    or Four
                    or $"{Four}, T"
                    or $"{Four}, T, T"
                    or $"{Four}, T, T, T"
            ) => call => Tuple(call.Result, call.Arguments),
            ("Tuple" or "ValueTuple", ".ctor", $"{Four}, {Four}") => call =>
                Tuple(call.Result, [.. call.Arguments.Take(LongestTuple)]).With("Rest", call[LongestTuple]),
            (
                "Tuple",
                "get_Item1"
                    or "get_Item2"
                    or "get_Item3"
                    or "get_Item4"
                    or "get_Item5"
                    or "get_Item6"
                    or "get_Item7"
                    or "get_Rest",
                ""
            ) => call => Field(call, call.Name[4..]),
            _ => null,
        };

    public static Struct Tuple(TypeSig type, params Value[] items) =>
        new(type, [.. items.Select((_, index) => "Item" + (index + 1).Invariant())], items);

    /// <summary>The rows that a <see cref="System.Range"/> picks.</summary>
    public static Window? Slice(Call call, Window rows, Value range)
    {
        if (range is not Struct known)
            return null;
        var start = Offset(known["Start"] ?? new Struct(known.Type), rows.Length);
        return call.Slice(rows, start, Offset(known["End"] ?? new Struct(known.Type), rows.Length) - start);
    }

    /// <summary>The position that an <see cref="Index"/> stands for among so many rows.</summary>
    public static int? Offset(Value index, int length) =>
        index is Struct known && (known["Offset"] ?? Number.Of(0)) is Number { Bits: var at } ? (int)(at < 0 ? length - ~at : at) : null;

    private static Value? NewIndex(Call call) =>
        (call.Int(0), call.Count == 1 ? 0 : call.Int(1)) switch
        {
            (< 0, _) => call.Throws("the index is negative"),
            ({ } at, 0) => new Struct(call.Result, ["Offset"], [Number.Of(at)]),
            ({ } at, not null) => FromEnd(call, at),
            _ => null,
        };

    private static Struct FromEnd(Call call, int count) => new(call.Result, ["Offset"], [Number.Of(~count)]);

    private static Struct Range(Call call, Value start, Value end) => new(call.Result, ["Start", "End"], [start, end]);

    private static Value? Field(Call call, string name) => call[0] is Struct value ? value[name] ?? Constants.Default(call.Result) : null;

    private static Value? Deconstruct(Call call)
    {
        if (call[0] is not Struct pair || pair["Key"] is not { } key || pair["Value"] is not { } value)
            return null;
        call.Run.Memory.Store(call[1], key);
        call.Run.Memory.Store(call[2], value);
        return Call.Done;
    }
}
