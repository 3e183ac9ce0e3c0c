using TableCheck.Evaluation.Memory;

namespace TableCheck.Evaluation.Values;

/// <summary>Something that can change. Its state is in slots, which <see cref="Heap"/> writes so that a branch can be undone.</summary>
internal abstract class HeapObject(Heap heap, int capacity = 0) : Value
{
    private const int LongestJump = 64;
    private Value?[]? facts;
    private Value?[] dense = capacity == 0 ? [] : new Value?[capacity];
    private Dictionary<int, Value?>? sparse;

    /// <summary>The heap of the run that made it. To every other run it is read-only.</summary>
    public Heap Heap => heap;

    public int Birth { get; } = heap.NextBirth();

    /// <summary>It stands for a struct, so loading it copies it.</summary>
    public virtual bool IsCopiedOnLoad => false;

    public override bool ReachesHeap => true;

    public override IEnumerable<Value> Parts
    {
        get
        {
            foreach (var value in dense)
            {
                if (value is not null)
                    yield return value;
            }
            foreach (var slot in sparse is null ? [] : StoredSlots.FindAll(slot => slot >= dense.Length || dense[slot] is null))
                yield return this[slot]!;
            if (this[Slot.Fill] is { } fill)
                yield return fill;
        }
    }

    public Unknown? Lost => this[Slot.Lost] as Unknown;

    /// <summary>The slots from zero up that hold something, in no fixed order.</summary>
    public List<int> StoredSlots
    {
        get
        {
            List<int> slots = [];
            for (var slot = 0; slot < dense.Length; slot++)
            {
                if (dense[slot] is not null)
                    slots.Add(slot);
            }
            if (sparse is null)
                return slots;
            foreach (var pair in sparse)
            {
                if (pair.Value is not null && (pair.Key >= dense.Length || dense[pair.Key] is null))
                    slots.Add(pair.Key);
            }
            return slots;
        }
    }

    public Value? this[int slot] =>
        slot < 0 ? facts?[~slot] : (slot < dense.Length ? dense[slot] : null) ?? sparse?.GetValueOrDefault(slot);

    /// <summary>What a slot from zero up holds before anything is stored in it.</summary>
    public virtual Value? Initial(int slot) => null;

    /// <summary>Stores without a record. Memory grows with what is stored, not with the highest slot.</summary>
    public void Put(int slot, Value? value)
    {
        if (slot < 0)
        {
            (facts ??= new Value?[-Slot.Lowest])[~slot] = value;
            return;
        }
        if (slot >= dense.Length && slot < dense.Length + LongestJump && (sparse is null || dense.Length < LongestJump))
            Array.Resize(ref dense, Math.Max(slot + 4, 2 * dense.Length));
        if (slot < dense.Length)
        {
            dense[slot] = value;
            sparse?.Remove(slot);
        }
        else
        {
            (sparse ??= [])[slot] = value;
        }
    }

    public T CopyTo<T>(T copy)
        where T : HeapObject
    {
        copy.facts = (Value?[]?)facts?.Clone();
        foreach (var slot in StoredSlots)
            copy.Put(slot, this[slot]);
        return copy;
    }
}
