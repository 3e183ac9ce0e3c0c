using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Spans and memories, and their extension methods.</summary>
internal static class SpanModels
{
    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            (".ctor", "T[]" or "T[], int, int") or ("op_Implicit", "T[]" or "Span<T>" or "Memory<T>") or ("CastUp", "ReadOnlySpan<T>") =>
                View,
            ("AsSpan" or "AsMemory", "T[]" or "T[], int" or "T[], int, int" or "T[], Index" or "T[], Range") => View,
            ("AsSpan" or "AsMemory", "string" or "string, int" or "string, int, int" or "string, Index" or "string, Range") => View,
            ("Slice", "int" or "int, int") or ("get_Span", "") => View,
            (".ctor", "void*, int") => OverPointer,
            (".ctor", "ref T") when method.Owner.ShortName == "ReadOnlySpan" => OverVariable,
            ("get_Empty", "") => call => call.Sequences.New(Mutability.Immutable, call.Result.Element, []).Whole,
            ("get_Length", "") => CollectionModels.Count,
            ("get_IsEmpty", "") => CollectionModels.IsEmpty,
            ("get_Item", "int") => ListModels.Get,
            ("GetEnumerator", "") => CursorModels.Open,
            ("ToArray", "") => Factories.Build,
            ("CopyTo", "Span<T>" or "Memory<T>" or "T[], Span<T>" or "T[], Memory<T>") => RowEdits.CopyTo,
            ("Fill", "T") => call => RowEdits.Fill(call, call.View(0), call[1]),
            ("Clear", "") => call => RowEdits.Clear(call, call.View(0)),
            ("Reverse", "Span<T>") => call => RowEdits.Reverse(call, call.View(0)),
            ("Sort", "Span<T>") => call => RowEdits.Sort(call, call.View(0)),
            ("IndexOf", "Span<T>, T" or "ReadOnlySpan<T>, T") => Searches.IndexOf,
            ("Contains", "Span<T>, T" or "ReadOnlySpan<T>, T") => CollectionModels.Contains,
            // The compiler passes a null comparer where an array's Contains binds to this overload.
            ("Contains", $"ReadOnlySpan<T>, T, {FactoryModels.Equality}") => call =>
                ComparerModels.IsDefault(call[2]) ? CollectionModels.Contains(call) : null,
            ("SequenceEqual", "Span<T>, ReadOnlySpan<T>" or "ReadOnlySpan<T>, ReadOnlySpan<T>")
            or (
                "SequenceEqual",
                $"Span<T>, ReadOnlySpan<T>, {FactoryModels.Equality}"
                    or $"ReadOnlySpan<T>, ReadOnlySpan<T>, {FactoryModels.Equality}"
            ) => Searches.SequenceEqual,
            _ => null,
        };

    /// <summary>A span or memory over the first argument, then perhaps a range, or a start and a length.</summary>
    public static Value? View(Call call)
    {
        var rows = call[0] switch
        {
            Null when call.Count == 1 || call.Declared(1).IsInteger => call
                .Sequences.New(Mutability.Immutable, call.Result.Element, [])
                .Whole,
            Text => call.Rows(0),
            _ => call.View(0) is { } whole ? ListModels.Pinned(call, whole) : null,
        };
        if (rows is null || call.Count == 1)
            return rows;
        if (call.Declared(1).Name == "System.Range")
            return TupleModels.Slice(call, rows, call[1]);
        var start = call.Declared(1).Name == "System.Index" ? TupleModels.Offset(call[1], rows.Length) : call.Int(1);
        return call.Slice(rows, start, call.Count == 3 ? call.Int(2) : rows.Length - start);
    }

    private static Window? OverPointer(Call call)
    {
        if (call.Int(1) is not (>= 0 and { } length))
            return null;
        if (CompilerModels.OverData(call, call.Result.Element, length) is { } data)
            return data;
        // Of a span over the stack or other raw memory, only the length is known.
        var why = Arithmetic.Unfollowed(call[0], call[0]);
        call.Run.Escapes.Escape(call[0], why);
        return call.Sequences.Unreadable(Mutability.FixedSize, call.Result.Element, length, why).Whole;
    }

    private static Window? OverVariable(Call call) =>
        call
            .Sequences.New(Mutability.Immutable, call.Result.Element, [new Row(call.Run.Memory.Load(call[0]), call.Run.Stack.Top?.Site)])
            .Whole;
}
