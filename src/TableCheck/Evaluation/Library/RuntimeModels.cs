using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Library;

/// <summary>Objects, types, comparers, the ways of filling a cache, and TableCheck's own assertions.</summary>
internal static class RuntimeModels
{
    public static Value? Call(Call call) => (call.Method.Owner.ShortName, call.Name, call.Count) switch
    {
        ("StaticAssert", "That" or "Value", _) => Assert(call),
        ("Object", ".ctor", 0) => new Token(new object()),
        ("Object", "ToString", 1) => call[0] is Text ? call[0] : call[0] is Box { Type.Enum: not null } ? EnumModels.Call(call) : null,
        ("GC", "AllocateArray", 2) => call.Sequences.NewArray(call.TypeArgument(0), call[0]),
        ("Type", "GetTypeFromHandle", 1) => call[0],
        ("Type", "GetEnumValues" or "GetEnumNames", 1) => EnumModels.Call(call),
        ("Type", "op_Equality" or "op_Inequality", 2) when Comparisons.AreEqual(call[0], call[1]) is { } equal =>
            Number.Of(equal == (call.Name == "op_Equality")),
        ("StringComparer", "get_Ordinal", 0) => new Token(KeyComparison.Exact),
        ("StringComparer", "get_OrdinalIgnoreCase", 0) => new Token(KeyComparison.IgnoreCase),
        ("StringComparer", "Compare", 3)
            when call[0] is Token { Named: KeyComparison.Exact } && call.Text(1) is { } left && call.Text(2) is { } right =>
            Number.Of(string.CompareOrdinal(left, right)),
        // An iterator only asks whether it is still on the thread that made it.
        ("Environment", "get_CurrentManagedThreadId", 0)
            when call.Run.Frame is { Code.Method.Owner.IsGenerated: true, Method.Name: not "MoveNext" } frame
            && frame.Code.Method.Owner.Named("MoveNext").Count > 0 => Number.Of(1),
        ("Monitor", "Enter", 2) => Store(call, call[1], Number.True, Library.Call.Done),
        ("Volatile", "Read", 1) => call.Run.Memory.Load(call[0]),
        ("Volatile", "Write", 2) => Store(call, call[0], call[1], Library.Call.Done),
        ("Interlocked", "CompareExchange", 3)
            when call[2] is Null && call.Run.Memory.Load(call[0]) is var old && Lattice.IsNull(old) is { } isEmpty =>
            isEmpty ? Store(call, call[0], call[1], old) : old,
        ("LazyInitializer", "EnsureInitialized", 2) when call.Run.Memory.Load(call[0]) is var old && Lattice.IsNull(old) is { } isEmpty =>
            isEmpty && Library.Call.Apply(call.Run, call[1]) is var made ? Store(call, call[0], made, made) : old,
        ("Lazy", ".ctor", > 0) when call[0] is Function { Target: Null or Instance { Type.Definition.Name: "<>c" } } factory =>
            new Struct(call.Result, ["Factory"], [factory]),
        ("Lazy", "get_Value", 1) when call[0] is Struct lazy && lazy["Factory"] is { } factory =>
            Shared(call, Library.Call.Apply(call.Run, factory)),
        _ => null,
    };

    private static Value Assert(Call call)
    {
        if (call.Run.Frame is { } frame)
            (call.Run.Visits ??= new()).Add(frame.Code.Method, frame.At, new(call[0], call.Run.LastComparison));
        return call.Result.Primitive == PrimitiveTypeCode.Void ? Library.Call.Done : call[1];
    }

    private static Value Store(Call call, Value place, Value value, Value result)
    {
        call.Run.Memory.Store(place, value);
        return result;
    }

    // Everyone who asks gets this same object, and what they do to it is not traced.
    private static Value Shared(Call call, Value value)
    {
        call.Run.Escapes.Escape(value, new("what is done to the value of a 'Lazy'"));
        return value;
    }
}
