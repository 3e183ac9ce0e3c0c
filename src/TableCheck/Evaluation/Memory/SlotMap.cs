using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Memory;

/// <summary>A value for some slots of some objects, in the order in which they were first set.</summary>
internal sealed class SlotMap
{
    private readonly Dictionary<HeapObject, Dictionary<int, Value?>> objects = [];

    public List<Location> Locations { get; } = [];

    public bool TryGet(HeapObject target, int slot, out Value? value)
    {
        value = null;
        return objects.TryGetValue(target, out var slots) && slots.TryGetValue(slot, out value);
    }

    public void Set(HeapObject target, int slot, Value? value)
    {
        var slots = objects.Ensure(target);
        if (!slots.ContainsKey(slot))
            Locations.Add(new(target, slot));
        slots[slot] = value;
    }

    /// <summary>Sets a slot unless it is set already.</summary>
    public void Keep(HeapObject target, int slot, Value? value)
    {
        if (!TryGet(target, slot, out _))
            Set(target, slot, value);
    }

    /// <summary>The value that is set here, or else the one that the slot holds now.</summary>
    public Value? Over(Location location) => TryGet(location.Target, location.Slot, out var value) ? value : location.Target[location.Slot];
}

internal sealed record Location(HeapObject Target, int Slot);
