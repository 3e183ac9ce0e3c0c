using TableCheck.Evaluation.Changes;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Initialisation;

/// <summary>
/// Weakens what an initialiser built by what the rest of the program can do to it, which <see cref="FieldChanges"/> finds.
/// Afterwards, whatever is still known of a field holds for as long as the program runs.
/// </summary>
internal sealed class LaterChanges(Heap heap, Escapes escapes, Subject subject, Evaluator evaluator)
{
    private static readonly Unknown Unexamined = new("changes that were not looked for");
    private static readonly Unknown LaterCall = new("a delegate that may be called at any time");
    private readonly HashSet<Instance> closures = [];

    /// <summary>For an object, or the static fields, whose initialiser has ended.</summary>
    public void ApplyToAll(Instance owner, List<FieldDef> fields) => fields.ForEach(field => ApplyTo(owner, field));

    private void ApplyTo(Instance owner, FieldDef field)
    {
        if (owner[field.Ordinal] is { } value)
            ApplyTo(field, value, _ => true);
        Reassign(owner, field);
    }

    /// <summary>For a field that is read while its initialiser runs, and so perhaps in a loop: its rows are not visited.</summary>
    public void ApplyEarly(Instance owner, FieldDef field)
    {
        if (owner[field.Ordinal] is { ReachesHeap: true } value)
        {
            foreach (var change in evaluator.Changes.Of(field, false).FindAll(change => !change.IsDeep))
                Direct(value).ForEach(target => Apply(change, target));
        }
        Reassign(owner, field);
    }

    /// <summary>The getter's own changes have been followed already.</summary>
    public void ApplyToCache(FieldDef field, Value value, MethodDef getter) =>
        ApplyTo(field, value, change => !evaluator.Initialisers.RunsOnlyFrom(change.Method, method => method == getter));

    public void ApplyTo(FieldDef field, Value value, Predicate<Change> counts)
    {
        if (!value.ReachesHeap)
            return;
        if (value is Deferred lazy)
        {
            lazy.Holders.AddRange(lazy.Heap == heap ? [field] : []);
            value = lazy[0] ?? Null.Instance;
        }
        var objects = Reachable(value);
        var own = value is Choice or Window or Wrapper or Collection ? Direct(value) : [];
        var hasMutableParts = objects.Exists(part => IsMutable(part) && !own.Contains(part));
        var isDeep = hasMutableParts && evaluator.Effort.IsThorough;
        if (isDeep || own.Exists(IsMutable))
        {
            foreach (var change in evaluator.Changes.Of(field, isDeep).FindAll(counts))
            {
                var targets = change switch
                {
                    { Kind: ChangeKind.Field } => objects,
                    { IsDeep: true } => objects.FindAll(part => !own.Contains(part)),
                    _ => own,
                };
                foreach (var target in targets)
                    Apply(change, target);
            }
        }
        foreach (var part in objects)
        {
            if (((hasMutableParts && !isDeep) || part is Deferred) && part is HeapObject target && !own.Contains(target))
                escapes.Escape(target, Unexamined);
            else if (part is Function { Target: Instance captured } && captured.Heap == heap && captured != subject.Fields)
                ApplyToCaptured(captured);
        }
    }

    private static List<Value> Direct(Value value) =>
        [.. Choice.Unwrapped(value).Select(option => option is Window window ? window.Target : option)];

    private bool IsMutable(Value value) =>
        value switch
        {
            Collection collection => collection.Mutability != Mutability.Immutable || (value is Sequence && evaluator.Code.UnwrapsArrays),
            Instance instance => TypeDef
                .Lineage(instance.Type)
                .Any(type => type.Definition!.Fields.Exists(field => !field.IsStatic && !field.IsReadOnly)),
            _ => value is Box or Cursor,
        };

    private void Reassign(Instance owner, FieldDef field)
    {
        if (evaluator.Changes.Assignment(field) is { } why && owner[field.Ordinal] is not Unknown)
            heap.Write(owner, field.Ordinal, why.Holding(owner[field.Ordinal] ?? why));
    }

    // The objects and delegates of this run that can be reached from a value.
    private List<Value> Reachable(Value start)
    {
        List<Value> found = [],
            pending = [start];
        var seen = new SeenValues();
        while (pending.Count > 0)
        {
            var value = pending.Pop();
            if ((value is HeapObject other && (other.Heap != heap || other == subject.Fields)) || !seen.Add(value))
                continue;
            if (value is HeapObject or Function)
                found.Add(value);
            foreach (var part in value.Parts)
            {
                if (part.ReachesHeap)
                    pending.Add(part);
            }
        }
        return found;
    }

    private void ApplyToCaptured(Instance captured)
    {
        if (captured.Type.Definition is not { IsGenerated: true } closure)
            escapes.Escape(captured, LaterCall);
        else if (closures.Add(captured))
            closure.Fields.FindAll(field => !field.IsStatic).ForEach(field => ApplyTo(captured, field));
    }

    private void Apply(Change change, Value target)
    {
        switch (change.Kind, target)
        {
            case (ChangeKind.Field, Instance instance)
                when change.Field!.Definition is { } field && instance.FieldAt(field.Ordinal)?.Definition == field:
                heap.Write(instance, field.Ordinal, change.Why.Holding(instance[field.Ordinal] ?? change.Why));
                break;
            case (ChangeKind.Field, Sequence sequence) when sequence.Element.IsValueType == true:
                ForgetField(sequence, change);
                break;
            case (ChangeKind.Field or ChangeKind.Assign, _):
            case (_, Collection) when !IsMutable(target):
                break;
            case (ChangeKind.Update, Keyed keyed):
                escapes.Mark(keyed, Slot.Rewritten, change.Why);
                break;
            case (ChangeKind.Set or ChangeKind.Add, Keyed keyed):
                escapes.Mark(keyed, Slot.Grown, change.Why);
                if (change.Kind == ChangeKind.Set)
                    escapes.Mark(keyed, Slot.Rewritten, change.Why);
                break;
            case (ChangeKind.Add or ChangeKind.Remove, Collection { Mutability: Mutability.Growable } collection):
                escapes.Mark(collection, Slot.Count, change.Why);
                escapes.Mark(collection, Slot.Lost, change.Why);
                break;
            case (ChangeKind.Set or ChangeKind.Remove, Sequence sequence):
                escapes.Mark(sequence, Slot.Rewritten, change.Why);
                break;
            case (_, Box or Cursor):
                escapes.Escape(target, change.Why);
                break;
        }
    }

    // One field of struct rows changes: their other fields, such as a key, stay as they were.
    private void ForgetField(Sequence sequence, Change change)
    {
        var slots = sequence.StoredSlots;
        slots.Add(Slot.Fill);
        foreach (var slot in slots)
        {
            if (sequence[slot] is Row { Content: Struct content } row && content.Type.Name == change.Field!.Owner.Name)
                heap.Write(sequence, slot, new Row(content.With(change.Field.Name, change.Why), row.Site) { IsBlank = row.IsBlank });
        }
    }
}
