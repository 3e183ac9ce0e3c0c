using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>A managed pointer: a slot of an object, and then a path of fields into the struct there.</summary>
internal sealed class Address(HeapObject target, int slot, FieldRef[] path) : Value
{
    public Address(HeapObject target, int slot)
        : this(target, slot, []) { }

    public HeapObject Target => target;

    public int Slot => slot;

    public FieldRef[] Path => path;

    /// <summary>As <see cref="Window.Version"/>, for a pointer to a row of such a span.</summary>
    public Value? Version { get; init; }

    public bool IsStale => Version is not null && !Lattice.Same(Version, target[Values.Slot.Version]);

    public override bool ReachesHeap => true;

    // The other variables of a frame are out of its reach.
    public override IEnumerable<Value> Parts =>
        target is Sequence or Instance ? [target]
        : target[slot] is { } content ? [content]
        : [];
}

/// <summary>A span or memory: some adjacent rows of a sequence.</summary>
internal sealed class Window(Sequence target, int start, int length) : Value
{
    public Sequence Target => target;

    public int Start => start;

    public int Length => length;

    /// <summary>
    /// For a span over a list's own storage, the list's version when it was made. The list may move to new storage afterwards.
    /// </summary>
    public Value? Version { get; init; }

    public bool IsStale => Version is not null && !Lattice.Same(Version, target[Slot.Version]);

    public override bool ReachesHeap => true;

    public override IEnumerable<Value> Parts => [target];

    /// <summary>The positions of its rows that were stored one by one.</summary>
    public List<int> StoredRows
    {
        get
        {
            List<int> rows = [];
            foreach (var slot in target.StoredSlots)
            {
                if (slot >= start && slot - start < length)
                    rows.Add(slot - start);
            }
            return rows;
        }
    }

    public Window? Slice(int? from, int? count) =>
        from is >= 0 and { } first && count is >= 0 and { } rows && (long)first + rows <= length
            ? new(target, start + first, rows) { Version = Version }
            : null;
}

/// <summary>A read-only wrapper. It shows whatever happens to the collection inside, and refuses to change it.</summary>
internal sealed class Wrapper(Collection inner) : Value
{
    public Collection Inner => inner;

    public override bool ReachesHeap => true;

    public override IEnumerable<Value> Parts => [inner];

    public override Unknown? WhyUnknown => inner.WhyUnknown;

    public static Value Around(Value value) =>
        value is Choice choice ? Lattice.Across(choice, Around)
        : value is Collection rows ? new Wrapper(rows)
        : value;

    public static Value Open(Value value) => value is Wrapper wrapper ? wrapper.Inner : value;
}

/// <summary>A delegate.</summary>
internal sealed class Function(Value target, MethodRef method) : Value
{
    public Value Target => target;

    public MethodRef Method => method;

    public override bool ReachesHeap => true;

    public override IEnumerable<Value> Parts => [target];
}

/// <summary>A LINQ query or other deferred sequence, which is worked out each time that it is enumerated.</summary>
internal sealed class Query(Value[] inputs, Func<Run, Window?> rows) : Value
{
    public Value[] Inputs => inputs;

    public override bool ReachesHeap => true;

    public override IEnumerable<Value> Parts => inputs;

    /// <summary>Its lambdas decide how many rows it has.</summary>
    public bool Filters { get; init; }

    /// <summary>For a <c>Where</c> or <c>Select</c>, what it does to each row of its first input.</summary>
    public Stage? Stage { get; set; }

    /// <summary>It reads all its source before it gives a row, so what its consumer does cannot change it.</summary>
    public bool Buffers { get; set; }

    /// <summary>It only puts the rows of its first input in another order.</summary>
    public bool Sorts { get; set; }

    /// <summary>It was last enumerated through a set that has a comparer of its own.</summary>
    public bool HasComparerInside { get; set; }

    /// <summary>For the keys or values of a dictionary, that dictionary.</summary>
    public Keyed? Owner { get; init; }

    public KeyedPart Part { get; init; }

    /// <summary>Why the last attempt to enumerate it failed.</summary>
    public Unknown? Failure { get; set; }

    public override Unknown? WhyUnknown => Failure?.Bare;

    public Window? Enumerate(Run run) => rows(run);
}
