using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of lists, immutable arrays and their builders.</summary>
internal static class ListModels
{
    public static Model? Find(MethodRef method) =>
        CollectionTypes.IsKeyed(method.Owner)
            ? null
            : method.Overload switch
            {
                ("get_Item" or "ItemRef", "int") => Get,
                ("set_Item", "int, T" or "int, object") => Set,
                ("AsSpan" or "AsMemory", "" or "int, int" or "Range") => SpanModels.View,
                ("Slice" or "GetRange", "int, int") => GetRange,
                ("CopyTo", "T[]" or "T[], int" or "Span<T>" or "Array, int") => RowEdits.CopyTo,
                ("MoveToImmutable" or "DrainToImmutable", "") => Capacities.Move,
                ("Insert", "int, T" or "int, object") => call => Item(call, 2) is { } item ? Splice(call, call.Int(1), 0, [item]) : null,
                ("SetItem", "int, T") => call => Item(call, 2) is { } item ? Splice(call, call.Int(1), 1, [item]) : null,
                ("AddRange", FactoryModels.Items or "T[]" or "ImmutableArray<T>" or "ReadOnlySpan<T>" or "Builder<T>") => AddRange,
                ("InsertRange", $"int, {FactoryModels.Items}" or "int, T[]" or "int, ImmutableArray<T>" or "int, ReadOnlySpan<T>") =>
                    InsertRange,
                ("RemoveAt", "int") => call => Splice(call, call.Int(1), 1, []),
                ("RemoveRange", "int, int") => call => Splice(call, call.Int(1), call.Int(2), []),
                ("RemoveAll", "Predicate<T>") => RemoveAll,
                ("Reverse", "") when !method.ReturnsValue => call => RowEdits.Reverse(call, call.View(0)),
                ("Sort", "") when !method.ReturnsValue => call => RowEdits.Sort(call, call.View(0)),
                ("ForEach", "Action<T>") => RowEdits.ForEach,
                ("ConvertAll", "Converter<T, T>" or "Func<T, T>") => RowEdits.ConvertAll,
                ("IndexOf", "T") => call => call[0] is Sequence ? Searches.IndexOf(call) : null,
                ("Exists" or "TrueForAll" or "Find" or "FindIndex" or "FindAll", "Predicate<T>") => Searches.WithPredicate,
                _ => null,
            };

    public static Value? Get(Call call) =>
        call.View(0) is not { Target.Dimensions: null } rows ? null
        : call.Result.Kind == TypeKind.Reference ? call.Sequences.AddressOf(Pinned(call, rows), call[1])
        : call.Boxed(call.Sequences.Read(rows, call[1]), rows.Target.Element);

    public static Value? Add(Call call)
    {
        if (Item(call, 1) is not { } item)
            return null;

        // Loops add most rows, so adding in place makes nothing but the row.
        if (
            call[0] is not Sequence { Mutability: Mutability.Growable, Count: < int.MaxValue and { } count } list
            || CollectionModels.IsPersistent(call)
            || !CollectionModels.CanGrow(call, list)
        )
            return Splice(call, call.View(0)?.Length, 0, [item]);
        Capacities.Ensure(call.Run, list, count + 1);
        call.Sequences.Resize(list, count + 1);
        call.Sequences.Put(list, count, item);
        return Call.Done;
    }

    public static Value? AddRange(Call call) =>
        call[1] is Query { Owner: null } query && call.Method.Owner.ShortName == "List"
            ? Streams.Feed(call, query, row => Splice(call, call.View(0)?.Length, 0, [new(row, null)]))
        : Items(call, 1) is { } items ? Splice(call, call.View(0)?.Length, 0, items)
        : null;

    public static Value? InsertRange(Call call) => Items(call, 2) is { } items ? Splice(call, call.Int(1), 0, items) : null;

    public static Value? Clear(Call call) => Splice(call, 0, call.View(0)?.Length, []);

    public static Value? Remove(Call call) =>
        Searches.IndexOf(call) is Number at && Splice(call, Math.Max(0, (int)at.Bits), at.Bits < 0 ? 0 : 1, []) is { } result
            ? CollectionModels.IsPersistent(call)
                ? result
                : Number.Of(at.Bits >= 0)
            : null;

    public static Value? GetRange(Call call) =>
        call.Slice(call.View(0), call.Int(1), call.Int(2)) is { } part
            ? call.Sequences.Copy(part, Factories.MutabilityOf(call.Result), part.Target.Element)
            : null;

    /// <summary>The same rows, as long as a growable list leaves them where they are.</summary>
    public static Window Pinned(Call call, Window rows) =>
        call[0] is Sequence { Mutability: Mutability.Growable } list
            ? new(list, rows.Start, rows.Length) { Version = list[Slot.Version] }
            : rows;

    private static Value? Set(Call call)
    {
        if (call[0] is not Sequence { Whole: { } rows, Dimensions: null } list || call.Unboxed(2, list.Element) is not { } value)
            return null;
        if (list.Mutability == Mutability.Immutable)
            return call.Throws("the collection is read-only");
        // An array may be of a narrower type than the interface that it is used through.
        if (value is Box or Text && Casts.Test(value, list.Element) != value && list.Element.Definition is null)
            return null;
        call.Sequences.Invalidate(list);
        return call.Sequences.Write(rows, call[1], value) ?? Call.Done;
    }

    private static Value? RemoveAll(Call call)
    {
        if (call.View(0) is not { } rows || Searches.Verdicts(call, rows) is not { } verdicts)
            return null;
        List<Row> kept = [.. call.Sequences.Each(rows).Where((_, index) => !verdicts[index])];
        return Splice(call, 0, rows.Length, kept) is not { } result ? null
            : CollectionModels.IsPersistent(call) || !call.Method.ReturnsValue ? result
            : Number.Of(rows.Length - kept.Count);
    }

    private static Row? Item(Call call, int position) =>
        call[0] is Sequence list && call.Unboxed(position, list.Element) is { } item
            ? new(item, call.Run.Stack.SiteOf(call[position]))
            : null;

    private static List<Row>? Items(Call call, int position) =>
        call.Rows(position) is { } rows && call.Sequences.CanVisit(rows) ? [.. call.Sequences.Each(rows)] : null;

    // Replaces some rows with others, in place or in a copy.
    private static Value? Splice(Call call, int? start, int? removed, List<Row> inserted)
    {
        var isPersistent = CollectionModels.IsPersistent(call);
        if (call[0] is not Sequence { Whole: { } rows } list || !(isPersistent || CollectionModels.CanGrow(call, list)))
            return null;
        if ((long)rows.Length + inserted.Count > int.MaxValue || call.Slice(rows, start, removed, isWritten: !isPersistent) is not { } gone)
            return null;
        var (end, count) = (gone.Start + gone.Length, rows.Length - gone.Length + inserted.Count);
        var tail = rows.Slice(end, rows.Length - end)!;
        var target = isPersistent ? call.Sequences.Clone(list) : list;
        Capacities.Ensure(call.Run, target, count);
        call.Sequences.Resize(target, count);
        if (tail.Length > 0)
            call.Sequences.CopyInto(tail, new(target, gone.Start + inserted.Count, tail.Length));
        for (var i = 0; i < inserted.Count; i++)
            call.Sequences.Put(target, gone.Start + i, inserted[i]);
        return isPersistent ? target : Call.Done;
    }
}
