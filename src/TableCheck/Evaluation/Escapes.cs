using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation;

/// <summary>Forgets what code that is not followed could change. An array keeps its length; a list does not.</summary>
internal sealed class Escapes(Run run)
{
    /// <summary>Unknown code holds this value, and may change all that it reaches, now or later.</summary>
    public void Escape(Value value, Unknown why)
    {
        if (value.ReachesHeap)
            Spread([value], why.Bare);
    }

    /// <summary>Unknown code holds what this object holds, but not the object.</summary>
    public void Leak(HeapObject target, Unknown why)
    {
        List<Value> pending = [];
        Expose(target, why.Bare, pending);
        Spread(pending, why.Bare);
    }

    /// <summary>The contents of this object are no longer known.</summary>
    public void Lose(HeapObject target, Unknown why)
    {
        Mark(target, Slot.Lost, why);
        Leak(target, why);
    }

    /// <summary>Records a doubt about an object, unless there is an earlier one of that kind.</summary>
    public void Mark(HeapObject target, int slot, Unknown why)
    {
        if (target[slot] is not Unknown && target.Heap == run.Heap)
            run.Heap.Write(target, slot, why.Bare);
    }

    /// <summary>The rest of a method is not followed.</summary>
    public void Abandon(Frame frame, Unknown why)
    {
        Spread([.. frame.Arguments, .. frame.Parts, .. frame.Stack], why);
        Skip(frame.Code.Method, why);
    }

    /// <summary>A method of this assembly runs, but is not followed.</summary>
    public void Skip(MethodDef method, Unknown why)
    {
        run.IsDisturbed = true;
        // What other methods do is known from ChangeTracer; reading all that they call is only worth it for an attribute.
        if (run.Subject is not { } subject || !(run.Evaluator.Effort.IsThorough || run.Evaluator.Initialisers.InitialisersOf(method, subject.HoldsStatics) is not null))
            return;
        foreach (var field in run.Evaluator.Reach.FieldsUsedBy(method))
        {
            var home = field.Definition.IsStatic ? run.Evaluator.Initialisers.HomeOf(field.Definition.Owner.Self) : field.Definition.Owner.Self;
            if (field.Definition.IsStatic)
                run.Initialising?.Touch(home);
            if (home.Definition != subject.Type.Definition || field.Definition.IsStatic != subject.HoldsStatics)
                continue;
            var slot = field.Definition.Ordinal;
            Escape(subject[slot] ?? why, why);
            if (field.IsAssigned)
                run.Heap.Write(subject, slot, why);
        }
    }

    private void Spread(List<Value> pending, Unknown why)
    {
        HashSet<Value> seen = [];
        while (pending.Count > 0)
        {
            var value = pending.Pop();
            if (value.ReachesHeap && seen.Add(value))
                Forget(value, why, pending);
        }
        run.Budget.Spend(seen.Count);
    }

    private void Forget(Value value, Unknown why, List<Value> pending)
    {
        switch (value)
        {
            case Instance when value == run.Subject:
                run.IsDisturbed = true;
                break;
            case Cursor cursor:
                Mark(cursor, 0, why);
                Expose(cursor.Rows.Target, why, pending);
                break;
            case HeapObject target:
                run.IsDisturbed |= target is Instance;
                if (target is not Collection { Mutability: Mutability.Immutable })
                    Mark(target, Slot.Lost, why);
                if (target is Collection { Mutability: Mutability.Growable })
                    Mark(target, Slot.Count, why);
                Expose(target, why, pending);
                break;
            case Address { Target: Frame or Instance or Box { IsVariable: true } } address:
                if (address.Target[address.Slot] is { } content)
                    pending.Add(content);
                Mark(address.Target, address.Slot, why);
                break;
            case Address address:
                Mark(address.Target, Slot.Lost, why);
                Expose(address.Target, why, pending);
                break;
            case Window window:
                Mark(window.Target, Slot.Lost, why);
                Expose(window.Target, why, pending);
                break;
            case Function function:
                run.IsDisturbed = true;
                pending.Add(function.Target);
                if (function.Method.Definition is { } method && run.Evaluator.Initialisers.RunsInPlace(method))
                    Skip(method, why);
                break;
            default:
                pending.AddRange(value.Parts);
                break;
        }
    }

    private void Expose(HeapObject target, Unknown why, List<Value> pending)
    {
        // What happens to another run's objects is known from the code that uses them: see ChangeTracer.
        if (target.Heap != run.Heap || target[Slot.Leaked] is not null)
            return;
        run.Heap.Write(target, Slot.Leaked, why);
        pending.AddRange(target.Parts);
    }
}
