using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.ControlFlow;

/// <summary>The state that one way through a branch ended in.</summary>
internal sealed record End(SlotMap Changes, Value[] Stack);

/// <summary>
/// Makes one state out of several: the join of the states that the ways of a branch ended in, and the widening that ends a loop.
/// Only the slots that some way wrote are visited. Widening turns a slot that differs into an unknown, and an unknown never changes again,
/// so every loop comes to a fixed point.
/// </summary>
internal sealed class Joins(Heap heap, Escapes escapes)
{
    /// <summary>Writes what all ways agree on, and gives the stack that stands for theirs.</summary>
    public Value[] Join(List<End> ends, Unknown why)
    {
        var joined = new SlotMap();
        foreach (var end in ends)
        {
            foreach (var entry in end.Changes)
            {
                if (joined.Find(entry.Target, entry.Slot) is null)
                    joined.Set(entry.Target, entry.Slot, Joined(ends, entry, why));
            }
        }
        Apply(joined, why);

        var stack = ends[0].Stack;
        foreach (var end in ends)
        {
            for (var i = 0; i < Math.Min(stack.Length, end.Stack.Length); i++)
                stack[i] = Lattice.Join(stack[i], end.Stack[i], why);
        }
        return stack;
    }

    /// <summary>Forgets what a loop changed. False if there was nothing left to forget.</summary>
    public bool Widen(Scope pass, List<End> loops, Value[] stack, Unknown why)
    {
        // The next pass makes its own objects, so what becomes of those of this pass is no reason for another.
        var watch = heap.BeginWatch(pass.Birth);
        var stackChanged = false;
        foreach (var loop in loops)
        {
            var widened = new SlotMap();
            foreach (var entry in loop.Changes)
            {
                var (target, slot) = entry;
                if (Widened(Current(target, slot), entry.Value, why) is { } value)
                    widened.Set(target, slot, value);
            }
            Apply(widened, why);
            for (var i = 0; i < Math.Min(stack.Length, loop.Stack.Length); i++)
            {
                var value = Widened(stack[i], loop.Stack[i], why);
                (stack[i], stackChanged) = (value ?? stack[i], stackChanged || value is not null);
            }
        }
        heap.EndWatch();
        return stackChanged || watch.Record.Count > 0;
    }

    /// <summary>Forgets every slot that a watch saw written.</summary>
    public void Havoc(SlotMap written, Unknown why)
    {
        var forgotten = new SlotMap();
        foreach (var entry in written)
        {
            var (target, slot) = entry;
            if (slot != Slot.Repeats)
                forgotten.Set(target, slot, escapes.Forgotten(target[slot], why.Holding(entry.Value ?? why, target[slot] ?? why)));
        }
        Apply(forgotten, why);
    }

    private static Value? Current(HeapObject target, int slot) => target[slot] ?? (slot < 0 ? null : target.Initial(slot));

    private static Value? Joined(List<End> ends, SlotEntry entry, Unknown why)
    {
        var (target, slot) = entry;
        Value? joined = null;
        foreach (var end in ends)
        {
            var value = end.Changes.Over(target, slot);
            // A row that one way leaves alone still holds that way's fill.
            if (value is null && slot >= 0)
                value = end.Changes.Find(target, Slot.Fill) is { } fill ? fill.Value as Row ?? (Value)why : target.Initial(slot);
            if (value is not null)
                joined = joined is null ? value : Lattice.Join(joined, value, why);
        }
        return joined;
    }

    // Null if the value before the loop already stands for the one after it.
    private Value? Widened(Value? before, Value? after, Unknown why)
    {
        if (after is Repeat || Lattice.Same(before, after))
            return null;
        if (before is Struct { Type.Definition.IsGenerated: true } variables && after is Struct changed)
            return WidenedSingly(variables, changed, why);
        if (before is not Unknown known)
            return (after as Unknown ?? why).Holding(before ?? why, after ?? why).With(before?.Taint ?? Taint.None);
        if (after is not null && (after as Unknown)?.Holds != known.Holds && Array.IndexOf(known.Holds, after) < 0)
            escapes.Escape(after, why);
        return null;
    }

    // The variables of a closure or state machine are as separate as any others.
    private Struct? WidenedSingly(Struct before, Struct after, Unknown why)
    {
        var widened = before;
        foreach (var name in before.Names.Union(after.Names))
            widened = Widened(before[name], after[name], why) is { } value ? widened.With(name, value) : widened;
        return widened == before ? null : widened;
    }

    private void Apply(SlotMap values, Unknown why)
    {
        foreach (var entry in values)
            heap.Write(entry.Target, entry.Slot, entry.Value);
        foreach (var (target, slot) in values)
        {
            var hasLostCount = target is Collection && slot == Slot.Count && target[slot] is not Number;
            var hasLostEntry = target is Keyed && slot >= 0 && target[slot] is not Entry;
            if (hasLostCount || hasLostEntry)
                escapes.Lose(target, target[slot]?.WhyUnknown ?? why);
            // What one way leaked includes what another way stored.
            if (target[Slot.Leaked] is Unknown leak && target[slot] is { } value)
                escapes.Escape(value, leak);
        }
    }
}
