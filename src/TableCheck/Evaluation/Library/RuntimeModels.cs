using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Objects, types, the ways of filling a cache, and TableCheck's own assertions.</summary>
internal static class RuntimeModels
{
    public static Model? Find(MethodRef method) =>
        (method.Owner.ShortName, method.Name, method.Signature.ParameterList) switch
        {
            ("StaticAssert", "That", "bool" or "bool, string") or ("StaticAssert", "Value", "bool, T" or "bool, T, string") => Assert,
            ("Object", ".ctor", "") => _ => new Token(new object()),
            ("Object", "ToString", "") => call =>
                call[0] is Text ? call[0]
                : call[0] is Box { Type.Enum: not null } ? EnumModels.ToString(call)
                : null,
            ("Object", "Equals", "object" or "object, object") => AreEqual,
            ("GC", "AllocateArray", "int, bool") => call => call.Sequences.NewArray(call.TypeArgument(0), call[0]),
            ("GC", "AllocateUninitializedArray", "int, bool") => Uninitialised,
            ("Type", "GetTypeFromHandle", "RuntimeTypeHandle") => call => call[0],
            ("Type", "GetEnumValues", "") => EnumModels.Values,
            ("Type", "GetEnumNames", "") => EnumModels.Names,
            ("Type", "op_Equality" or "op_Inequality", "Type, Type") => call =>
                Comparisons.AreEqual(call[0], call[1]) is { } equal ? Number.Of(equal == (call.Name == "op_Equality")) : null,
            ("Environment", "get_CurrentManagedThreadId", "") => ThreadOfIterator,
            ("Monitor", "Enter", "object, ref bool") => call =>
                call[0] is not Null && call.Run.Memory.Peek(call[1]) is not Number { Bits: not 0 }
                    ? Store(call, call[1], Number.True, Call.Done)
                    : null,
            // Each overload of these takes one variable, of whatever type.
            ("Volatile", "Read", _) when method.ArgumentCount == 1 => call => call.Run.Memory.Load(call[0]),
            ("Volatile", "Write", _) when method.ArgumentCount == 2 => call => Store(call, call[0], call[1], Call.Done),
            ("Interlocked", "CompareExchange", "ref T, T, T" or "ref object, object, object") => call =>
                call[2] is Null ? FillIfEmpty(call, () => call[1], givesOld: true) : null,
            ("LazyInitializer", "EnsureInitialized", "ref T, Func<T>") => call =>
                FillIfEmpty(call, () => Call.Apply(call.Run, call[1]), givesOld: false),
            ("Object", "GetType", "") => call => call[0] is Box { Type: { IsOpen: false, Enum: not null } type } ? new Token(type) : null,
            ("Type", _, _) => ReflectionModels.Find(method),
            _ => null,
        };

    private static Value Assert(Call call)
    {
        if (call.Run.Stack.Top is { } frame)
            call.Run.Visits.Add(frame.Code.Method, frame.At, new(call[0], call.Run.Visits.LastComparison));
        return call.Result.Primitive == PrimitiveTypeCode.Void ? Call.Done : call[1];
    }

    // Only of boxed numbers and of text, whose Equals is the platform's.
    private static Value? AreEqual(Call call) =>
        Array.TrueForAll(call.Arguments, value => value is Text or Box { Content: Number })
            ? Number.Of(KeyIdentities.Of(call[0]) == KeyIdentities.Of(call[1]))
            : null;

    private static Value Uninitialised(Call call)
    {
        var array = call.Sequences.NewArray(call.TypeArgument(0), call[0]);
        if (array is Sequence { Element.IsValueType: not false } made)
            made.Put(Slot.Fill, new Row(new Unknown("memory that was never initialised"), call.Run.Stack.Top?.Site) { IsBlank = true });
        return array;
    }

    // An iterator only asks whether it is still on the thread that made it.
    private static Number? ThreadOfIterator(Call call) =>
        call.Run.Stack.Top is { Code.Method.Owner.IsGenerated: true, Method.Name: not "MoveNext" } frame
        && frame.Code.Method.Owner.Named("MoveNext").Count > 0
            ? Number.Of(1)
            : null;

    private static Value? FillIfEmpty(Call call, Func<Value> make, bool givesOld)
    {
        var old = call.Run.Memory.Load(call[0]);
        if (Lattice.IsNull(old) is not true and var isEmpty)
            return isEmpty is null ? null : old;
        var made = make();
        return made as Thrown ?? Store(call, call[0], made, givesOld ? old : made);
    }

    private static Value Store(Call call, Value place, Value value, Value result)
    {
        call.Run.Memory.Store(place, value);
        return result;
    }
}
