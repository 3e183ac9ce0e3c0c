using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Memory;

/// <summary>
/// Reads and writes the slots of objects as running code does: with regard to what has escaped, and to the limit on memory.
/// </summary>
internal sealed class Slots(Heap heap, Budget budget, Escapes escapes)
{
    private static readonly Unknown OtherInitialiser = new("the order in which types are initialised");

    public Heap Heap => heap;

    /// <summary>A row as running code finds it. If it cannot be told which that is, any of them may have been taken.</summary>
    public Row RowOf(Sequence sequence, int index)
    {
        if (sequence.Unreadable is not { } why)
            return sequence.RowAt(index);
        escapes.Leak(sequence, why);
        return new(why.Bare, null);
    }

    /// <summary>A field that unknown code could assign, of an object that it holds.</summary>
    public Value FieldOfLost(Instance instance, int slot, FieldDef? field) =>
        field is not null && instance[slot] is { } value && escapes.IsGivenOnce(field)
            ? value
            : escapes.Forgotten(instance[slot], instance.Lost!);

    /// <summary>Stores into a slot as it is; a sequence's slots take a <see cref="Row"/>.</summary>
    public void Write(HeapObject target, int slot, Value value)
    {
        if (target.Heap != heap)
        {
            // ChangeTracer has seen this store coming. If it has not, the object must not be trusted again.
            if (target is Collection { Unreadable: null })
                target.Put(Slot.Rewritten, OtherInitialiser);
            else if (target is Instance && target[slot] is not Unknown)
                target.Put(slot, OtherInitialiser);
            escapes.Escape(value, OtherInitialiser);
            return;
        }
        if (target is not Frame && target[slot] is null && !budget.Store(1) && target is Collection)
            escapes.Lose(target, budget.LimitPassed!);
        if (target[Slot.Leaked] is Unknown leak)
            escapes.Escape(value, leak);
        if (target is not Collection { Lost: not null } || slot < 0)
            heap.Write(target, slot, value);
    }

    /// <summary>Stores through a pointer that is not known, which may change whatever it may point at.</summary>
    public void WriteAnywhere(Value pointer, Value value, Unknown why)
    {
        escapes.Escape(pointer, why);
        escapes.Escape(value, why);
    }
}
