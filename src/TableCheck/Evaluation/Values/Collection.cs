using TableCheck.Evaluation.Memory;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>How far a collection can change.</summary>
internal enum Mutability
{
    Immutable,
    FixedSize,
    Growable,
}

/// <summary>An object that holds rows.</summary>
internal abstract class Collection : HeapObject
{
    protected Collection(Heap heap, Mutability mutability, int count)
        : base(heap)
    {
        Mutability = mutability;
        Put(Slot.Count, Number.Of(count));
        Put(Slot.Version, Number.Of(0));
    }

    /// <summary>An immutable array loses that once its storage has been handed out.</summary>
    public Mutability Mutability { get; set; }

    /// <summary>The number of rows at the end of initialising; null if it is not known.</summary>
    public int? Count => this[Slot.Count] is Number count ? (int)count.Bits : null;

    /// <summary>Why running code cannot rely on the rows as they are stored.</summary>
    public Unknown? Unreadable => Lost ?? this[Slot.Rewritten] as Unknown ?? this[Slot.Count] as Unknown;

    public override Unknown? WhyUnknown =>
        this[Slot.Count]?.WhyUnknown ?? Lost ?? this[Slot.Grown]?.WhyUnknown ?? this[Slot.Open]?.WhyUnknown;
}

/// <summary>An array, list or other positional collection. A rectangular array's rows are stored flat.</summary>
internal sealed class Sequence(Heap heap, Mutability mutability, TypeSig element, int count) : Collection(heap, mutability, count)
{
    private static readonly Row Absent = new(new Unknown("a row that may not exist"), null);

    public TypeSig Element => element;

    /// <summary>The lengths of a rectangular array.</summary>
    public int[]? Dimensions { get; init; }

    public bool IsInlineArray { get; init; }

    /// <summary>For one of the groups of <c>GroupBy</c>, its key.</summary>
    public Value? GroupKey { get; set; }

    public override bool IsCopiedOnLoad => IsInlineArray;

    /// <summary>All rows, if their number is known.</summary>
    public Window? Whole => Count is { } count ? new(this, 0, count) : null;

    public override Value Initial(int slot) =>
        this[Slot.Fill] switch
        {
            Blob blob => blob.RowAt(slot),
            var fill => fill ?? Absent,
        };

    /// <summary>The row as it is stored, whether or not the sequence is <see cref="Collection.Unreadable"/>.</summary>
    public Row RowAt(int index) =>
        (this[index] ?? Initial(index)) switch
        {
            Row row => row,
            var unknown => new(unknown, null),
        };
}
