using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of lists, spans, immutable arrays and their builders.</summary>
internal static class ListModels
{
    public static Value? Call(Call call)
    {
        if (call.Sequences.View(call[0]) is not { } rows)
            return call.Name == "AsSpan" ? SpanModels.View(call) : null;
        return (call.Name, call.Count) switch
        {
            ("get_Item" or "ItemRef", 2) when call.Result.Kind == TypeKind.Reference => call.Sequences.AddressOf(rows, call[1]),
            ("get_Item", 2) => call.Sequences.Read(rows, call[1]),
            ("set_Item", 3) => Write(call, rows),
            ("Slice" or "AsSpan" or "AsMemory" or "get_Span", _) when CollectionTypes.Of(call.Result).Kind == CollectionKind.Span =>
                SpanModels.View(call),
            ("Slice" or "GetRange", 3) when rows.Slice(call.Int(1), call.Int(2)) is { } part =>
                call.Sequences.Copy(part, rows.Target.Mutability, rows.Target.Element),
            ("CopyTo", 2 or 3) when call.Sequences.View(call[1]) is { } target =>
                ArrayModels.Copy(call, rows, target.Slice(call.Count == 3 ? call.Int(2) : 0, rows.Length)),
            ("Clear", 1) when call[0] is Window => ArrayModels.Fill(call, rows, Constants.Default(rows.Target.Element)),
            ("MoveToImmutable" or "DrainToImmutable", 1)
                when Factories.Build(call) is { } moved && Splice(call, rows, 0, rows.Length, []) is not null => moved,
            _ => Change(call, rows) ?? ArrayModels.OnRows(call, rows),
        };
    }

    private static Value Write(Call call, Window rows)
    {
        call.Sequences.Write(rows, call[1], call[2]);
        return Library.Call.Done;
    }

    private static Value? Change(Call call, Window rows) => (call.Name, call.Count) switch
    {
        ("Add", 2) when !call.Result.IsInteger => Splice(call, rows, rows.Length, 0, [Item(call, 1)]),
        ("Insert", 3) => Splice(call, rows, call.Int(1), 0, [Item(call, 2)]),
        ("SetItem", 3) => Splice(call, rows, call.Int(1), 1, [Item(call, 2)]),
        ("AddRange", 2) when Items(call, 1) is { } items => Splice(call, rows, rows.Length, 0, items),
        ("InsertRange", 3) when Items(call, 2) is { } items => Splice(call, rows, call.Int(1), 0, items),
        ("RemoveAt", 2) => Splice(call, rows, call.Int(1), 1, []),
        ("RemoveRange", 3) => Splice(call, rows, call.Int(1), call.Int(2), []),
        ("Clear", 1) => Splice(call, rows, 0, rows.Length, []),
        ("Remove", 2) when Searches.IndexOf(call, rows, call[1]) is Number at
            && Splice(call, rows, Math.Max(0, (int)at.Bits), at.Bits < 0 ? 0 : 1, []) is { } result =>
            CollectionModels.IsPersistent(call) ? result : Number.Of(at.Bits >= 0),
        _ => null,
    };

    private static Row Item(Call call, int position) => new(call[position], call.Run.SiteOf(call[position]));

    private static List<Row>? Items(Call call, int position) =>
        call.Rows(position) is { } rows && call.Sequences.CanVisit(rows) ? [.. call.Sequences.Each(rows)] : null;

    // Replaces some rows with others, in place or in a copy.
    private static Value? Splice(Call call, Window rows, int? start, int? removed, List<Row> inserted)
    {
        var isPersistent = CollectionModels.IsPersistent(call);
        var canGrow = isPersistent || (call[0] is Sequence { Mutability: Mutability.Growable } list && list.Heap == call.Run.Heap);
        if (!canGrow || (long)rows.Length + inserted.Count > int.MaxValue || rows.Slice(start, removed) is not { } gone)
            return null;
        var end = gone.Start + gone.Length;
        if (rows.Slice(end, rows.Length - end) is not { } tail)
            return null;
        var target = isPersistent ? call.Sequences.Clone(rows.Target) : rows.Target;
        call.Sequences.Resize(target, rows.Length - gone.Length + inserted.Count);
        if (tail.Length > 0)
            call.Sequences.CopyInto(tail, new(target, gone.Start + inserted.Count, tail.Length));
        for (var i = 0; i < inserted.Count; i++)
            call.Sequences.Put(target, gone.Start + i, inserted[i]);
        return isPersistent ? target : Library.Call.Done;
    }
}
