using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Spans over other things, and the helpers that compilers call to build arrays, spans and lists.</summary>
internal static class SpanModels
{
    public static Value? Call(Call call) => (call.Name, call.Count) switch
    {
        ("AsSpan" or "AsMemory", _) => View(call),
        ("AsImmutableArray", 1) => call[0],
        ("InitializeArray", 2) when call[0] is Sequence array && DataOf(call, call[1], array.Element) is { } blob =>
            SetFill(call, array, blob),
        ("CreateSpan", 1) when call[0] is Token { Named: FieldRef field } && call.TypeArgument(0).Storage.Size() is > 0 and var size
            && StructSizes.Of(field.Type) is { } bytes =>
            OverData(call, call[0], call.TypeArgument(0), (int)(bytes / size)),
        ("SetCount", 2) when call[0] is Sequence { Count: 0, StoredSlots: [] } list && list.Heap == call.Run.Heap
            && call.Int(1) is >= 0 and { } count => SetCount(call, list, count),
        ("GetSubArray", 2) when call[0] is Sequence { Whole: { } rows } && TupleModels.Slice(rows, call[1]) is { } part =>
            call.Sequences.Copy(part, Mutability.FixedSize, rows.Target.Element),
        ("InlineArrayElementRef" or "InlineArrayFirstElementRef", _) when Inline(call) is { } buffer =>
            call.Sequences.AddressOf(buffer, call.Count > 1 ? call[1] : Number.Of(0)),
        ("InlineArrayAsSpan" or "InlineArrayAsReadOnlySpan", 2) => Inline(call)?.Whole?.Slice(0, call.Int(1)),
        ("SizeOf", 0) => Arithmetic.SizeOf(call.TypeArgument(0)),
        _ when call.Method.Owner.Name == "System.MemoryExtensions" => ListModels.Call(call),
        _ => null,
    };

    /// <summary>A span or memory over the first argument, then perhaps a start and a length.</summary>
    public static Value? View(Call call)
    {
        var element = call.Result.Element;
        if (call.Count == 0)
            return call.Sequences.New(Mutability.Immutable, element, []).Whole;
        if (call.Declared(0).Kind == TypeKind.Pointer)
            return call.Int(1) is >= 0 and { } length ? OverData(call, call[0], element, length) ?? OverMemory(call, element, length) : null;
        if (call.Declared(0).Kind == TypeKind.Reference)
            return call.Result.Name == "System.ReadOnlySpan`1" ? OverVariable(call, element) : null;

        var rows = call[0] switch
        {
            Null => call.Sequences.New(Mutability.Immutable, element, []).Whole,
            Text => call.Rows(0),
            var other => call.Sequences.View(other),
        };
        return call.Count switch
        {
            1 => rows,
            2 when rows is not null && call[1] is Struct range => TupleModels.Slice(rows, range),
            2 => rows?.Slice(call.Int(1), rows.Length - call.Int(1)),
            _ => rows?.Slice(call.Int(1), call.Int(2)),
        };
    }

    private static Blob? DataOf(Call call, Value token, TypeSig element) =>
        token is Token { Named: FieldRef { Definition: { HasData: true } field } } && element.Storage.Size() > 0 && call.Run.Frame is { } frame
            ? new(field.Image.DataAt(field.Row.GetRelativeVirtualAddress()), element.Storage, frame.Site)
            : null;

    private static Window? OverData(Call call, Value token, TypeSig element, int length)
    {
        if (DataOf(call, token, element) is not { } blob)
            return null;
        var data = new Sequence(call.Run.Heap, Mutability.Immutable, element, length);
        data.Put(Slot.Fill, blob);
        return data.Whole;
    }

    private static Window? OverVariable(Call call, TypeSig element) =>
        call.Sequences.New(Mutability.Immutable, element, [new Row(call.Run.Memory.Load(call[0]), call.Run.Frame?.Site)]).Whole;

    // Of a span over the stack or other raw memory, only the length is known.
    private static Window? OverMemory(Call call, TypeSig element, int length)
    {
        var why = Arithmetic.Unfollowed(call[0], call[0]);
        call.Run.Escapes.Escape(call[0], why);
        return call.Sequences.Unreadable(Mutability.FixedSize, element, length, why).Whole;
    }

    private static Value SetFill(Call call, Sequence array, Blob blob)
    {
        call.Run.Memory.WriteSlot(array, Slot.Fill, blob);
        return Library.Call.Done;
    }

    private static Value SetCount(Call call, Sequence list, int count)
    {
        call.Sequences.Resize(list, count);
        return Library.Call.Done;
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
