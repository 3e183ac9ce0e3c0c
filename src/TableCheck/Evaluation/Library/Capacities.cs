using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Library;

/// <summary>
/// The capacity of collections. It shows in two ways: it cannot be below the count, and a builder only moves its rows when full.
/// </summary>
internal static class Capacities
{
    private const string ArrayBuilder = "System.Collections.Immutable.ImmutableArray`1+Builder";
    private const int DefaultOfBuilder = 8;
    private static readonly Unknown Growth = new("how a builder grows");

    /// <summary>Starts keeping the capacity of what a call has made, if that is the builder of an immutable array.</summary>
    public static void Start(Call call, Sequence made, Value? requested)
    {
        if (call.Result.Name == ArrayBuilder)
            made.Put(Slot.Capacity, requested ?? Number.Of(made.Count is > 0 and { } count ? count : DefaultOfBuilder));
    }

    public static Value? Set(Call call)
    {
        if (call[0] is not Collection collection || collection.Heap != call.Run.Heap)
            return null;
        if (call.Int(1) is { } capacity && capacity < (collection.Count ?? 0))
            return call.Throws($"a capacity of {capacity.Invariant()} is less than the count", collection);
        if (collection[Slot.Capacity] is not null)
            call.Run.Heap.Write(collection, Slot.Capacity, call[1]);
        call.Run.Heap.Write(collection, Slot.Version, new Unknown("whether a collection has moved its rows"));
        return Call.Done;
    }

    /// <summary>Makes room for a new count. Several rows may come at once or one by one, which can end in different capacities.</summary>
    public static void Ensure(Run run, Sequence builder, int count)
    {
        if (builder[Slot.Capacity] is not Number { Bits: var capacity } || count <= capacity)
            return;
        var isSure = count <= Math.Max(2 * capacity, capacity + 1);
        run.Heap.Write(builder, Slot.Capacity, isSure ? Number.Of((int)Math.Min(int.MaxValue, Math.Max(2 * capacity, count))) : Growth);
    }

    /// <summary><c>MoveToImmutable</c> and <c>DrainToImmutable</c>, which leave the builder empty.</summary>
    public static Value? Move(Call call)
    {
        if (call[0] is not Sequence { Whole: { } rows } builder || builder.Heap != call.Run.Heap)
            return null;
        var capacity = builder[Slot.Capacity];
        if (call.Name == "MoveToImmutable" && capacity is Number { Bits: var room } && room != rows.Length)
            return call.Throws($"the builder has {rows.Length} rows but a capacity of {room.Invariant()}");
        if (call.Name == "MoveToImmutable" && capacity == Growth)
            return null;
        var moved = call.Sequences.Copy(rows, Mutability.Immutable, builder.Element);
        call.Sequences.Resize(builder, 0);
        call.Run.Heap.Write(builder, Slot.Capacity, call.Name == "MoveToImmutable" ? Number.Of(0) : Growth);
        return moved;
    }
}
