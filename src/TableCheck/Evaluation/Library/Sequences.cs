using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Makes, reads, writes and copies positional collections, for the array instructions and the models alike.</summary>
internal sealed class Sequences(Run run)
{
    private static readonly Unknown TooLong = new("an array length that is too large");
    private static readonly Unknown NotAnArray = new("a null reference");

    public Value NewArray(TypeSig element, Value length, int[]? dimensions = null)
    {
        if (length is not Number { Bits: >= 0 and <= int.MaxValue } count)
            return length is Number { Bits: < 0 } negative
                ? Thrown.As($"an array's length is {negative.Bits.Invariant()}")
                : length.WhyUnknown ?? TooLong;
        run.Budget.Store(2);
        var array = new Sequence(run.Heap, Mutability.FixedSize, element, (int)count.Bits) { Dimensions = dimensions };
        array.Put(Slot.Fill, new Row(Constants.Default(element), run.Stack.Top?.Site) { IsBlank = true });
        return array;
    }

    public Sequence New(Mutability mutability, TypeSig element, IEnumerable<Value> rows)
    {
        var sequence = new Sequence(run.Heap, mutability, element, 0);
        var count = 0;
        foreach (var row in rows)
            Put(sequence, count++, row as Row ?? new(row, null));
        sequence.Put(Slot.Count, Number.Of(count));
        return sequence;
    }

    /// <summary>A sequence of which only the length is known.</summary>
    public Sequence Unreadable(Mutability mutability, TypeSig element, int count, Unknown why)
    {
        var sequence = new Sequence(run.Heap, mutability, element, count);
        run.Escapes.Lose(sequence, why);
        return sequence;
    }

    public Sequence Copy(Window rows, Mutability mutability, TypeSig element)
    {
        var copy = new Sequence(run.Heap, mutability, element, rows.Length);
        CopyInto(rows, copy.Whole!);
        return copy;
    }

    public Sequence Clone(Sequence original)
    {
        var clone = new Sequence(run.Heap, original.Mutability, original.Element, original.Count ?? 0)
        {
            Dimensions = original.Dimensions,
            IsInlineArray = original.IsInlineArray,
        };
        if (original.Whole is { } rows)
            CopyInto(rows, clone.Whole!);
        else
            run.Escapes.Escape(clone, original.WhyUnknown!);
        return clone;
    }

    public Value LengthOf(Value value) =>
        value switch
        {
            Window window => Number.Of(window.Length),
            Collection collection => collection[Slot.Grown] ?? collection[Slot.Count]!,
            Text text => Number.Of(text.Value.Length),
            Choice choice => Lattice.Across(choice, LengthOf),
            Query { Owner: { } dictionary } => LengthOf(dictionary),
            Null => MemoryAccess.Unfollowed(value),
            _ => value.WhyUnknown ?? NotAnArray,
        };

    /// <summary>A pointer to a row, or an unknown that holds the collection.</summary>
    public Value AddressOf(Value collection, Value index) =>
        (View(collection), index) switch
        {
            ({ } rows, Number at) when (ulong)at.Bits < (ulong)rows.Length => new Address(rows.Target, rows.Start + (int)at.Bits)
            {
                Version = rows.Version,
            },
            ({ } rows, Number at) => OutOfRange(at, rows),
            (_, Thrown) => index,
            (null, _) when collection is Null or Window => MemoryAccess.Unfollowed(collection),
            ({ } rows, _) => Arithmetic.Unfollowed(index, new Address(rows.Target, 0)),
            _ => (collection.WhyUnknown ?? NotAnArray).Holding(collection),
        };

    public Value Read(Value collection, Value index) =>
        collection is Choice choice ? Lattice.Across(choice, option => Read(option, index)) : run.Memory.Load(AddressOf(collection, index));

    /// <summary>Gives the exception, if the store is sure to throw one.</summary>
    public Thrown? Write(Value collection, Value index, Value value)
    {
        if (collection is Sequence { Count: { } count } sequence && index is Number at && (ulong)at.Bits < (ulong)count)
            run.Memory.Write(sequence, (int)at.Bits, value);
        else if (collection is Choice choice)
            WriteEach(choice, index, value);
        else if (run.Memory.Store(AddressOf(collection, index), value) is { } thrown)
            return new(thrown.Reason) { Target = View(collection)?.Target, IsPastTheEnd = thrown.IsPastTheEnd };
        return null;
    }

    private void WriteEach(Choice choice, Value index, Value value) =>
        run.Forks.Each(choice, option => Write(option, index, value) ?? (Value)Null.Instance);

    public IEnumerable<Row> Each(Window rows)
    {
        run.Budget.Spend(rows.Length);
        for (var i = 0; i < rows.Length; i++)
            yield return run.Slots.RowOf(rows.Target, rows.Start + i);
    }

    public IEnumerable<Value> ContentsOf(Window rows) => Each(rows).Select(row => row.Content);

    /// <summary>The rows that enumerating a value to its end gives, if their number is known and none of them throws.</summary>
    public Window? RowsOf(Value value) => RowsOf(value, out _);

    public Window? RowsOf(Value value, out Thrown? thrown)
    {
        var rows = LazyRowsOf(value);
        thrown =
            value is not (Query or Instance) ? null
            : rows is null ? (value as Query)?.Failure as Thrown
            : ThrownIn(rows);
        if (thrown is not null && value is Query query)
            query.Failure = thrown;
        return thrown is null ? rows : null;
    }

    /// <summary>The same for code that may stop early. A row whose making throws is that exception.</summary>
    public Window? LazyRowsOf(Value value) =>
        value switch
        {
            Text text => New(Mutability.Immutable, TypeSig.Of(PrimitiveTypeCode.Char), text.Value.Select(c => Number.Of(c))).Whole,
            Keyed keyed => run.Keyed.Enumerate(keyed, KeyedPart.Rows),
            Query query => Queries.Enumerate(run, query),
            Wrapper wrapper => LazyRowsOf(wrapper.Inner),
            Instance iterator => CursorModels.Drain(run, iterator),
            _ => View(value),
        };

    public static Thrown? ThrownIn(Window rows) =>
        rows.StoredRows.Select(index => (rows.Target[rows.Start + index] as Row)?.Content).OfType<Thrown>().FirstOrDefault();

    /// <summary>Whether these rows are few enough to visit one by one.</summary>
    public bool CanVisit(Window rows) => rows.Length <= Limits.Rows && run.Budget.LimitPassed is null;

    public void Put(Sequence sequence, int index, Row row) => run.Slots.Write(sequence, index, row);

    public void Resize(Sequence sequence, int count)
    {
        run.Heap.Write(sequence, Slot.Count, Number.Of(count));
        Invalidate(sequence);
    }

    /// <summary>Ends the validity of the enumerators and spans over a growable collection.</summary>
    public void Invalidate(Collection collection)
    {
        if (collection.Mutability == Mutability.Growable && collection.Heap == run.Heap)
        {
            run.Heap.Write(
                collection,
                Slot.Version,
                collection[Slot.Version] is Number version
                    ? Number.Of((int)version.Bits + 1)
                    : new Unknown("whether a collection is changed")
            );
        }
    }

    /// <summary>Blank rows stay blank, so a hole survives a copy.</summary>
    public void CopyInto(Window source, Window target)
    {
        var why = source.Target.Unreadable ?? (CanVisit(source) ? null : run.Budget.LimitPassed ?? Budget.TooManyRows);
        if (why is not null && (source.Length == target.Target.Count || !CanVisit(source)))
        {
            run.Escapes.Leak(source.Target, why);
            run.Escapes.Lose(target.Target, why);
            return;
        }
        var at = target.Start;
        foreach (var row in Each(source).ToList())
            Put(target.Target, at++, row);
    }

    public void Fill(Window rows, Row row)
    {
        if (rows.Length == rows.Target.Count && rows.Target.Heap == run.Heap)
        {
            var stored = rows.Target.StoredSlots;
            run.Budget.Spend(stored.Count);
            stored.ForEach(slot => Put(rows.Target, slot, row));
            Put(rows.Target, Slot.Fill, row);
        }
        else if (CanVisit(rows))
        {
            run.Budget.Spend(rows.Length);
            for (var i = 0; i < rows.Length; i++)
                Put(rows.Target, rows.Start + i, row);
        }
        else
        {
            run.Memory.Store(Budget.TooManyRows.Holding(rows), row);
        }
    }

    /// <summary>The rows of an array, list or span, without copying them.</summary>
    public Window? View(Value value) =>
        value switch
        {
            Window window => window.IsStale ? null : window,
            Sequence sequence => sequence.Whole,
            Struct { Names: [] } empty when CollectionTypes.Of(empty.Type).Kind == CollectionKind.Span => New(
                Mutability.Immutable,
                empty.Type.Element,
                []
            ).Whole,
            _ => null,
        };

    private static Thrown OutOfRange(Number index, Window rows) =>
        new($"code that throws, as it uses index {index.Bits.Invariant()} of {rows.Length} rows") { IsPastTheEnd = true };
}
