using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Memory;

/// <summary>A slot of an object, and the value that a <see cref="SlotMap"/> has for it.</summary>
internal sealed class SlotEntry(HeapObject target, int slot)
{
    public HeapObject Target => target;
    public int Slot => slot;
    public Value? Value { get; set; }

    public void Deconstruct(out HeapObject owner, out int position) => (owner, position) = (target, slot);
}

/// <summary>A value for some slots of some objects, in the order in which they were first set.</summary>
internal sealed class SlotMap
{
    // Most ways of a branch write a few slots, which are quicker searched than indexed.
    private const int MostSearched = 12;

    private SlotEntry[] entries = [];
    private Dictionary<HeapObject, Dictionary<int, SlotEntry>>? index;

    public int Count { get; private set; }

    public SlotEntry? Find(HeapObject target, int slot)
    {
        if (index is not null)
            return index.TryGetValue(target, out var slots) && slots.TryGetValue(slot, out var found) ? found : null;
        for (var i = 0; i < Count; i++)
        {
            if (entries[i].Slot == slot && entries[i].Target == target)
                return entries[i];
        }
        return null;
    }

    public void Set(HeapObject target, int slot, Value? value) => (Find(target, slot) ?? Add(target, slot)).Value = value;

    /// <summary>Sets a slot unless it is set already.</summary>
    public void Keep(HeapObject target, int slot, Value? value)
    {
        if (Find(target, slot) is null)
            Add(target, slot).Value = value;
    }

    /// <summary>The value that is set here, or else the one that the slot holds now.</summary>
    public Value? Over(HeapObject target, int slot) => Find(target, slot) is { } entry ? entry.Value : target[slot];

    public bool All(Predicate<SlotEntry> matches) => Array.FindIndex(entries, 0, Count, entry => !matches(entry)) < 0;

    public void Clear() => (Count, index) = (0, null);

    public Enumerator GetEnumerator() => new(this);

    private SlotEntry Add(HeapObject target, int slot)
    {
        if (Count == entries.Length)
        {
            var more = new SlotEntry[Math.Max(4, 2 * Count)];
            entries.CopyTo(more, 0);
            entries = more;
        }
        entries[Count++] = new(target, slot);
        if (Count > MostSearched)
        {
            var first = index is null ? 0 : Count - 1;
            for (index ??= []; first < Count; first++)
                index.Ensure(entries[first].Target)[entries[first].Slot] = entries[first];
        }
        return entries[Count - 1];
    }

    internal struct Enumerator(SlotMap map)
    {
        private int position = -1;

        public readonly SlotEntry Current => map.entries[position];

        public bool MoveNext() => ++position < map.Count;
    }
}
