using System.Runtime.CompilerServices;
using TableCheck.Evaluation.Memory;

namespace TableCheck.Evaluation.Values;

/// <summary>Something that can change. Its state is in slots, which <see cref="Heap"/> writes so that a branch can be undone.</summary>
internal abstract class HeapObject(Heap heap, int capacity = 0) : Value
{
    private const int LongestJump = 64;
    private Cell[]? facts;
    private Cell[]? dense = capacity == 0 ? null : new Cell[capacity];
    private Dictionary<int, Value?>? sparse;

    /// <summary>The heap of the run that made it. To every other run it is read-only.</summary>
    public Heap Heap => heap;

    public int Birth { get; } = heap.NextBirth();

    public override bool ReachesHeap => true;

    public override IEnumerable<Value> Parts
    {
        get
        {
            for (var slot = 0; slot < DenseLength; slot++)
            {
                if (dense![slot].Value is { } value)
                    yield return value;
            }
            if (sparse is not null)
            {
                foreach (var slot in StoredSlots.FindAll(slot => Dense(slot) is null))
                    yield return this[slot]!;
            }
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
            for (var slot = 0; slot < DenseLength; slot++)
            {
                if (Dense(slot) is not null)
                    slots.Add(slot);
            }
            if (sparse is null)
                return slots;
            foreach (var pair in sparse)
            {
                if (pair.Value is not null && Dense(pair.Key) is null)
                    slots.Add(pair.Key);
            }
            return slots;
        }
    }

    private int DenseLength => dense?.Length ?? 0;

    public Value? this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => slot < 0 ? facts?[~slot].Value : Dense(slot) ?? (sparse is null ? null : Sparse(slot));
    }

    /// <summary>What a slot from zero up holds before anything is stored in it.</summary>
    public virtual Value? Initial(int slot) => null;

    /// <summary>Stores without a record. Memory grows with what is stored, not with the highest slot.</summary>
    public void Put(int slot, Value? value)
    {
        if (slot < 0)
        {
            (facts ??= new Cell[-Slot.Lowest])[~slot].Value = value;
            return;
        }
        if (slot >= DenseLength && slot < DenseLength + LongestJump && (sparse is null || DenseLength < LongestJump))
            dense = Cell.Resized(dense, Math.Max(slot + 4, 2 * DenseLength));
        if (slot < DenseLength)
        {
            dense![slot].Value = value;
            sparse?.Remove(slot);
        }
        else
        {
            (sparse ??= [])[slot] = value;
        }
    }

    // The default hash is slow the first time.
    public override int GetHashCode() => Birth;

    public T CopyTo<T>(T copy)
        where T : HeapObject
    {
        copy.facts = (Cell[]?)facts?.Clone();
        foreach (var slot in StoredSlots)
            copy.Put(slot, this[slot]);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Value? Dense(int slot) => slot < DenseLength ? dense![slot].Value : null;

    private Value? Sparse(int slot) => sparse!.TryGetValue(slot, out var value) ? value : null;
}
