using TableCheck.Evaluation.Initialisation;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Memory;

/// <summary>
/// Escape analysis: forgets what code that is not followed could change. An array keeps its length; a list does not.
/// What stays true is that no object which such code can reach has contents that are taken as known. An object is marked as leaked
/// once what it holds has escaped, so that whatever is stored in it later escapes too.
/// </summary>
internal sealed class Escapes(Heap heap, Budget budget, Subject subject, Evaluator evaluator)
{
    /// <summary>Unknown code holds this value, and may change all that it reaches, now or later.</summary>
    public void Escape(Value value, Unknown why)
    {
        if (value.ReachesHeap && !HasEscaped(value))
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

    /// <summary>Records why something about an object is unknown, unless there is an earlier reason.</summary>
    public void Mark(HeapObject target, int slot, Unknown why)
    {
        if (target[slot] is not Unknown && target.Heap == heap)
            heap.Write(target, slot, why.Bare);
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
        subject.HasRunUnknownCode = true;
        // What other methods do is known from ChangeTracer; reading all that they call is only worth it for an attribute.
        if (
            subject.Fields is not { } fields
            || !(evaluator.Effort.IsThorough || evaluator.Initialisers.InitialisersOf(method, fields.HoldsStatics) is not null)
        )
            return;
        foreach (var field in evaluator.Footprints.FieldsUsedBy(method))
        {
            var home = field.Definition.IsStatic ? evaluator.Initialisers.HomeOf(field.Definition.Owner.Self) : field.Definition.Owner.Self;
            if (field.Definition.IsStatic)
                subject.Type?.Touch(home);
            if (home.Definition != fields.Type.Definition || field.Definition.IsStatic != fields.HoldsStatics)
                continue;
            var slot = field.Definition.Ordinal;
            Escape(fields[slot] ?? why, why);
            if (field.IsAssigned)
                heap.Write(fields, slot, why);
        }
    }

    /// <summary>
    /// What stands for a variable that may have been given another value. If it held the member that a probe asks about,
    /// it is marked so, or a later test of it would seem to be about something else.
    /// </summary>
    public Value Forgotten(Value? content, Unknown why)
    {
        if (content is not Struct { Type.Definition: { IsGenerated: true } type } variables)
            return HoldsMember(content) ? why.With(Taint.Index | Taint.Mixed | Taint.Opaque) : why;
        foreach (var field in type.Fields.FindAll(field => !field.IsStatic))
        {
            if (variables[field.Name] is null || !IsGivenOnce(field))
                variables = variables.With(field.Name, Forgotten(variables[field.Name], why));
        }
        return variables;
    }

    /// <summary>Whether a field is a variable of a closure or state machine that only the method which makes that assigns, once.</summary>
    public bool IsGivenOnce(FieldDef field) =>
        field.Owner.IsGenerated
        && evaluator.Code.OnlyStore(field) is { Method: var maker }
        && maker.Owner != field.Owner
        && !maker.IsNestedFunction
        && (field.Type.IsValueType != true || field.Type.Storage != 0);

    private static bool HoldsMember(Value? value) =>
        value is Struct parts ? parts.Parts.Any(HoldsMember) : value?.Taint.HasFlag(Taint.Index) == true;

    // Most values that are handed to unknown code have been before. What unknown code may do to an instance is noted each time.
    private bool HasEscaped(Value value) =>
        value switch
        {
            Collection collection => collection.Heap != heap
                || (
                    collection[Slot.Leaked] is not null
                    && collection.Lost is not null
                    && (collection.Mutability != Mutability.Growable || collection[Slot.Count] is Unknown)
                ),
            Unknown { Holds: [Collection only] } => HasEscaped(only),
            _ => false,
        };

    private void Spread(List<Value> pending, Unknown why)
    {
        var seen = new SeenValues();
        while (pending.Count > 0)
        {
            var value = pending.Pop();
            if (value.ReachesHeap && seen.Add(value))
                Forget(value, why, pending);
        }
        budget.Spend(seen.Count);
    }

    private void Forget(Value value, Unknown why, List<Value> pending)
    {
        switch (value)
        {
            case Instance when value == subject.Fields:
                subject.HasRunUnknownCode = true;
                break;
            case Cursor cursor:
                Mark(cursor, 0, why);
                Expose(cursor.Rows.Target, why, pending);
                pending.AddRange(cursor.Parts.Skip(1));
                break;
            case HeapObject target:
                subject.HasRunUnknownCode |= target is Instance;
                if (target is not Collection { Mutability: Mutability.Immutable })
                    Mark(target, Slot.Lost, why);
                if (target is Collection { Mutability: Mutability.Growable })
                    Mark(target, Slot.Count, why);
                Expose(target, why, pending);
                break;
            case Address { Target: Frame or Instance or Box { IsVariable: true } } address:
                ForgetVariable(address, why, pending);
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
                subject.HasRunUnknownCode = true;
                pending.Add(function.Target);
                if (function.Method.Definition is { } method && evaluator.Initialisers.RunsInPlace(method))
                    Skip(method, why);
                break;
            default:
                pending.AddRange(value.Parts);
                break;
        }
    }

    // The variables of an optimised async method are the fields of one struct. A pointer to one reaches none of the others.
    private void ForgetVariable(Address address, Unknown why, List<Value> pending)
    {
        var (target, slot) = (address.Target, address.Slot);
        var owner = address.Path is [{ Definition.Owner.IsGenerated: true }, ..] ? target[slot] as Struct : null;
        var content = owner is null ? target[slot] : owner[address.Path[0].Name];
        if (content is not null)
            pending.Add(content);
        if (content is not Unknown && target.Heap == heap)
            heap.Write(target, slot, owner?.With(address.Path[0].Name, Forgotten(content, why)) ?? Forgotten(content, why));
    }

    private void Expose(HeapObject target, Unknown why, List<Value> pending)
    {
        // What happens to another run's objects is known from the code that uses them: see ChangeTracer.
        if (target.Heap != heap || target[Slot.Leaked] is not null)
            return;
        heap.Write(target, Slot.Leaked, why);
        pending.AddRange(target.Parts);
    }
}
