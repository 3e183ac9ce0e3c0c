using TableCheck.Evaluation.Memory;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>
/// How a collection tells its keys apart. Under a culture, only plain text is sure to be equal just if its characters are.
/// </summary>
internal enum KeyComparison
{
    Exact,
    IgnoreCase,
    Culture,
    CultureIgnoreCase,
    Opaque,
}

internal enum KeyedPart
{
    Rows,
    Keys,
    Values,
}

/// <summary>A dictionary or set. Its entries are stored in the order in which they were added.</summary>
internal sealed class Keyed(Heap heap, Mutability mutability, TypeSig type) : Collection(heap, mutability, 0)
{
    // Only hints: a branch that is undone leaves its positions behind. Nearly every key has just one.
    private readonly Dictionary<string, int> latestPositions = [];
    private Dictionary<string, List<int>>? earlierPositions;

    /// <summary>The type that was constructed, whichever interface or wrapper it is used through.</summary>
    public TypeSig Type => type;

    public TypeSig KeyType => type.Element;

    public TypeSig ValueType => type.Arguments is [_, var value] ? value : KeyType;

    public bool IsSet { get; } = CollectionTypes.Of(type).Kind == CollectionKind.Set;

    public bool IsSorted { get; } = type.Name.HasPart("Sorted");

    /// <summary>It is an immutable collection or the builder of one. Those take a key again if its value is equal too.</summary>
    public bool IsPersistent { get; } = type.Name.HasPrefix("System.Collections.Immutable.");

    /// <summary>Whether enumerating it gives the entries in the order in which they were added.</summary>
    public bool KeepsOrder => !IsSorted && this[Slot.Unordered] is null;

    public KeyComparison Comparison => this[Slot.Comparer] is Number known ? (KeyComparison)known.Bits : KeyComparison.Opaque;

    /// <summary>The key that was looked up last. Storing under it again is an update, not a repeat.</summary>
    public string? LastRead { get; set; }

    /// <summary>All entries at the end of initialising, if they are known.</summary>
    public List<Entry>? Entries
    {
        get
        {
            if (Lost is not null || Count is not { } count)
                return null;
            List<Entry> entries = new(count);
            for (var i = 0; i < count; i++)
                entries.Add((Entry)this[i]!);
            return entries;
        }
    }

    public void Remember(Entry entry, int position)
    {
        if (entry.Identity is not { } identity)
            return;
        if (latestPositions.TryGetValue(identity, out var latest) && latest != position)
            (earlierPositions ??= []).Ensure(identity).Add(latest);
        latestPositions[identity] = position;
    }

    /// <summary>Makes the entries that were copied in, slot by slot, findable.</summary>
    public Keyed Reindexed()
    {
        var entries = Entries ?? [];
        for (var position = 0; position < entries.Count; position++)
            Remember(entries[position], position);
        return this;
    }

    public int Find(string? identity)
    {
        if (identity is null || !latestPositions.TryGetValue(identity, out var latest))
            return -1;
        if (Holds(latest, identity))
            return latest;
        foreach (var position in earlierPositions?.GetValueOrDefault(identity) ?? [])
        {
            if (Holds(position, identity))
                return position;
        }
        return -1;
    }

    private bool Holds(int position, string identity) => position < Count && this[position] is Entry entry && entry.Identity == identity;
}
