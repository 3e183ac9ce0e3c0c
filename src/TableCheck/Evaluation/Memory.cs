using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation;

/// <summary>Loads and stores through variables, fields and managed pointers.</summary>
internal sealed class Memory(Run run)
{
    private static readonly Thrown NullUse = Thrown.As("it uses a null reference");
    private static readonly Unknown NullReference = new("a null reference");
    private static readonly Unknown Moved = new("whether a list has moved its rows since a span over them was made");
    private static readonly Unknown OtherInitialiser = new("the order in which types are initialised");

    /// <summary>What comes of reading or writing through a value that is no known object. It keeps the objects that the value may be.</summary>
    public static Unknown Unfollowed(Value value) => value switch
    {
        Null => value == Null.Instance ? NullUse : NullReference,
        Window { IsStale: true } or Address { IsStale: true } => Moved.Holding(value),
        _ => value as Unknown ?? Arithmetic.Unfollowed(value, value),
    };

    public Value Variable(Frame frame, int slot) => Copied(frame[slot] ?? frame.Initial(slot)!);

    /// <summary>A place of its own for a value, such as a struct that a constructor is to fill.</summary>
    public Address Temporary(TypeSig type, Value content) => new(new Box(run.Heap, type, content) { IsVariable = true }, 0);

    public Value Load(Value pointer) => Copied(Peek(pointer));

    /// <summary>What a pointer points at, without the copy that loading a struct makes.</summary>
    public Value Peek(Value pointer)
    {
        if (pointer is not Address { IsStale: false } address)
            return Unfollowed(pointer);
        var value = Read(address.Target, address.Slot);
        foreach (var field in address.Path)
            value = Field(value, field);
        return value;
    }

    public Value Field(Value owner, FieldRef field) => owner switch
    {
        _ when run.Caches.Find(field, owner) is { } cache => Load(cache),
        _ when field.Definition is { Owner.HasExplicitLayout: true } => Overlapping(field).Holding(owner),
        Instance => Load(FieldAddress(owner, field)),
        Address => Field(Peek(owner), field),
        Struct value => value[field.Name] ?? Constants.Default(field.Type),
        Choice choice => Lattice.Across(choice, option => Field(option, field)),
        Unknown unknown => run.Evaluator.Assertions.Captured(field) ?? unknown.Part(field.Type),
        // A built-in type's own code reads its value through a field.
        Number or Real => owner,
        _ => Unfollowed(owner),
    };

    public Value FieldAddress(Value owner, FieldRef field) => owner switch
    {
        _ when run.Caches.Find(field, owner) is { } cache => cache,
        Instance instance when field.Definition is { Owner.HasExplicitLayout: false } definition
            && instance.FieldAt(definition.Ordinal)?.Definition == definition =>
            new Address(instance, definition.Ordinal),
        Address address when address.Path.Length < Limits.TypeDepth =>
            new Address(address.Target, address.Slot, [.. address.Path, field]) { Version = address.Version },
        Null => Unfollowed(owner),
        _ => (owner.Doubt ?? new Unknown($"'{field.ShortName}'")).Holding(owner),
    };

    /// <summary>Gives the exception, if the pointer stands for one.</summary>
    public Thrown? Store(Value pointer, Value value)
    {
        if (pointer is not Address { IsStale: false } address)
        {
            var why = Unfollowed(pointer);
            run.Escapes.Escape(pointer, why);
            run.Escapes.Escape(value, why);
            return why as Thrown;
        }
        var whole = address.Path.Length == 0 ? value : Replaced(Read(address.Target, address.Slot), address.Path, 0, value);
        Write(address.Target, address.Slot, whole);
        if (address.Target == run.Subject && run.Exceptions.Pending is not null)
            run.Exceptions.NoteStore(address.Slot, value);
        return null;
    }

    /// <summary>Stores into a slot as it is; a sequence's slots take a <see cref="Row"/>.</summary>
    public void WriteSlot(HeapObject target, int slot, Value value)
    {
        if (target.Heap != run.Heap)
        {
            // ChangeTracer has seen this store coming. If it has not, the object must not be trusted again.
            if (target is Collection { Unreadable: null })
                target.Put(Slot.Rewritten, OtherInitialiser);
            else if (target is Instance && target[slot] is not Unknown)
                target.Put(slot, OtherInitialiser);
            run.Escapes.Escape(value, OtherInitialiser);
            return;
        }
        if (target is not Frame && target[slot] is null && !run.Budget.Store(1) && target is Collection)
            run.Escapes.Lose(target, run.Budget.Fatigue!);
        if (target[Slot.Leaked] is Unknown leak)
            run.Escapes.Escape(value, leak);
        if (target is not Collection { Lost: not null } || slot < 0)
            run.Heap.Write(target, slot, value);
    }

    private static Unknown Overlapping(FieldRef field) => new($"'{field.ShortName}', which may overlap other fields");

    private Value Copied(Value value) => value is not HeapObject { IsCopiedOnLoad: true } original ? value : original switch
    {
        Cursor cursor => cursor.CopyTo(new Cursor(run.Heap, cursor.Rows, true) { Sources = cursor.Sources }),
        _ => run.Sequences.Clone((Sequence)original),
    };

    private Value Read(HeapObject target, int slot)
    {
        switch (target)
        {
            case Sequence sequence:
                return run.Sequences.RowOf(sequence, slot).Content;
            case Box box:
                return box.Content;
            case Instance instance when instance == run.Subject && run.IsDisturbed && instance.FieldAt(slot)?.Definition is { } field:
                run.Settling.Disturb(instance, field);
                break;
            case Instance { Lost: { } why } instance when instance.FieldAt(slot)?.Definition is not { IsReadOnly: true }:
                return why;
            case Instance { Past: not null } instance when instance[slot] is null or Unknown && instance.FieldAt(slot) is { } field:
                return run.Evaluator.Assertions.Captured(field) ?? instance[slot] ?? instance.Past;
        }
        return target[slot] ?? target.Initial(slot) switch
        {
            Null when target is Instance && (run.IsDisturbed || target.Heap != run.Heap) => Null.Assumed,
            var initial => initial ?? NullReference,
        };
    }

    public void Write(HeapObject target, int slot, Value value)
    {
        if (target is Sequence sequence)
        {
            if (value is Number number && sequence.Element.IsInteger && sequence.Element.Primitive.Size() < 4)
                value = Number.Of(number.Bits, sequence.Element.Primitive);
            value = new Row(value, run.SiteOf(value));
        }
        WriteSlot(target, slot, value);
    }

    // Structs are immutable values, so storing into a field makes a new struct.
    private Value Replaced(Value owner, FieldRef[] path, int depth, Value value)
    {
        if (depth == path.Length)
            return value;
        var field = path[depth];
        if (field.Definition is { Owner.HasExplicitLayout: true })
            return Overlapping(field).Holding(owner, value);
        if (owner is not Struct known || value is HeapObject { IsCopiedOnLoad: true })
            return Unfollowed(owner).Holding(owner, value);
        return known.With(field.Name, depth + 1 == path.Length ? value : Replaced(Field(known, field), path, depth + 1, value));
    }
}
