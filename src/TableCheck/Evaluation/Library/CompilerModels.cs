using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The helpers that compilers call to build arrays, spans and lists.</summary>
internal static class CompilerModels
{
    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            ("InitializeArray", "Array, RuntimeFieldHandle") => InitializeArray,
            ("CreateSpan", "RuntimeFieldHandle") => CreateSpan,
            ("GetSubArray", "T[], Range") => call =>
                call[0] is Sequence { Whole: { } rows } && TupleModels.Slice(call, rows, call[1]) is { } part
                    ? call.Sequences.Copy(part, Mutability.FixedSize, rows.Target.Element)
                    : null,
            ("AsSpan", "List<T>") or ("AsMemory", "Builder<T>") => SpanModels.View,
            ("SetCount", "List<T>, int") => SetCount,
            ("AsImmutableArray", "T[]") => CollectionModels.Wrap,
            ("AsArray", "ImmutableArray<T>") => AsArray,
            ("InlineArrayFirstElementRef", "ref T") => call =>
                Inline(call) is { } buffer ? call.Sequences.AddressOf(buffer, Number.Of(0)) : null,
            ("InlineArrayElementRef", "ref T, int") => call =>
                Inline(call) is { } buffer ? call.Sequences.AddressOf(buffer, call[1]) : null,
            ("InlineArrayAsSpan" or "InlineArrayAsReadOnlySpan", "ref T, int") => call => Inline(call)?.Whole?.Slice(0, call.Int(1)),
            ("SizeOf", "") => call => Arithmetic.SizeOf(call.TypeArgument(0)),
            _ => null,
        };

    /// <summary>Rows over the bytes of the field that the first argument names, if it names one.</summary>
    public static Window? OverData(Call call, TypeSig element, int length)
    {
        if (DataOf(call, call[0], element) is not { } blob)
            return null;
        var data = new Sequence(call.Run.Heap, Mutability.Immutable, element, length);
        data.Put(Slot.Fill, blob);
        return data.Whole;
    }

    private static Sequence? AsArray(Call call)
    {
        if (call[0] is Sequence array && array.Heap == call.Run.Heap)
            array.Mutability = Mutability.FixedSize;
        return call[0] as Sequence;
    }

    private static Value? InitializeArray(Call call)
    {
        if (call[0] is not Sequence array || DataOf(call, call[1], array.Element) is not { } blob)
            return null;
        call.Run.Slots.Write(array, Slot.Fill, blob);
        return Call.Done;
    }

    private static Window? CreateSpan(Call call) =>
        call[0] is Token { Named: FieldRef field }
        && call.TypeArgument(0).Storage.Size() is > 0 and var size
        && StructSizes.Of(field.Type) is { } bytes
            ? OverData(call, call.TypeArgument(0), (int)(bytes / size))
            : null;

    private static Blob? DataOf(Call call, Value token, TypeSig element) =>
        token is Token { Named: FieldRef { Definition: { HasData: true } field } }
        && element.Storage.Size() > 0
        && call.Run.Stack.Top is { } frame
            ? new(field.Image.DataAt(field.Row.GetRelativeVirtualAddress()), element.Storage, frame.Site)
            : null;

    private static Value? SetCount(Call call)
    {
        if (
            call[0] is not Sequence { Count: 0, StoredSlots: [] } list
            || list.Heap != call.Run.Heap
            || call.Int(1) is not (>= 0 and { } count)
        )
            return null;
        call.Sequences.Resize(list, count);
        return Call.Done;
    }

    // An inline array is an empty struct until its rows are first used.
    private static Sequence? Inline(Call call)
    {
        if (call[0] is not Address { Path: [] } place)
            return null;
        if (call.Run.Memory.Peek(place) is Struct { Names: [], Type.Facts.InlineLength: { } length })
        {
            var buffer = new Sequence(call.Run.Heap, Mutability.FixedSize, call.TypeArgument(1), length) { IsInlineArray = true };
            buffer.Put(Slot.Fill, new Row(Constants.Default(buffer.Element), null) { IsBlank = true });
            call.Run.Memory.Store(place, buffer);
        }
        return call.Run.Memory.Peek(place) as Sequence;
    }
}
