using System.Runtime.CompilerServices;
using TableCheck.Evaluation.Assertions;
using TableCheck.Evaluation.ControlFlow;
using TableCheck.Evaluation.Initialisation;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Memory;

/// <summary>
/// Loads and stores through variables, fields and managed pointers. A known pointer is one slot of one object, so a store replaces
/// what was there: a strong update. A store through any other pointer makes all that it may point at escape.
/// </summary>
internal sealed class MemoryAccess(
    Slots slots,
    Subject subject,
    OpenCaches caches,
    CallStack stack,
    LaterChanges laterChanges,
    Exceptions exceptions,
    AssertionEvaluator assertions,
    Func<Sequence, Sequence> copyInlineArray
)
{
    private static readonly Thrown NullUse = Thrown.As("it uses a null reference");
    private static readonly Unknown NullReference = new("a null reference");
    private static readonly Unknown Moved = new("whether a list has moved its rows since a span over them was made");

    /// <summary>
    /// What comes of reading or writing through a value that is no known object. It keeps the objects that the value may be.
    /// </summary>
    public static Unknown Unfollowed(Value value) =>
        value switch
        {
            Null => value == Null.Instance ? NullUse : NullReference,
            Window { IsStale: true } or Address { IsStale: true } => Moved.Holding(value),
            _ => value as Unknown ?? Arithmetic.Unfollowed(value, value),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Value Variable(Frame frame, int slot) => Copied(frame[slot] ?? frame.Initial(slot)!);

    /// <summary>A place of its own for a value, such as a struct that a constructor is to fill.</summary>
    public Address Temporary(TypeSig type, Value content) => new(new Box(slots.Heap, type, content) { IsVariable = true }, 0);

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

    /// <summary>What an operand stands for: the value that it points at, or else itself.</summary>
    public Value Behind(Value operand) => operand is Address ? Peek(operand) : operand;

    public Value Field(Value owner, FieldRef field) =>
        owner switch
        {
            _ when caches.Find(field, owner) is { } cache => Load(cache),
            _ when field.Definition is { Owner.HasExplicitLayout: true } => Overlapping(field).Holding(owner),
            Instance instance when instance.SlotOf(field) is >= 0 and var slot => Copied(Read(instance, slot)),
            Instance => Load(FieldAddress(owner, field)),
            Address => Field(Peek(owner), field),
            Struct value => value[field.Name] ?? Constants.Default(field.Type),
            Choice choice => FieldOfEach(choice, field),
            Unknown unknown => assertions.Captured(field) ?? unknown.Part(field.Type),
            // A built-in type's own code reads its value through a field.
            Number or Real => owner,
            _ => Unfollowed(owner),
        };

    public Value FieldAddress(Value owner, FieldRef field) =>
        owner switch
        {
            _ when caches.Find(field, owner) is { } cache => cache,
            Instance instance when instance.SlotOf(field) is >= 0 and var slot => new Address(instance, slot),
            Address address when address.Path.Length < Limits.TypeDepth => new Address(
                address.Target,
                address.Slot,
                [.. address.Path, field]
            )
            {
                Version = address.Version,
            },
            Null => Unfollowed(owner),
            _ => (owner.WhyUnknown ?? new Unknown($"'{field.ShortName}'")).Holding(owner),
        };

    /// <summary>Gives the exception, if the pointer stands for one.</summary>
    public Thrown? Store(Value pointer, Value value)
    {
        if (pointer is not Address { IsStale: false } address)
        {
            var why = Unfollowed(pointer);
            slots.WriteAnywhere(pointer, value, why);
            return why as Thrown;
        }
        var whole = address.Path.Length == 0 ? value : Replaced(Read(address.Target, address.Slot), address.Path, 0, value);
        Write(address.Target, address.Slot, whole);
        if (address.Target == subject.Fields && exceptions.Pending is not null)
            exceptions.NoteStore(address.Slot, value);
        return null;
    }

    private static Unknown Overlapping(FieldRef field) => new($"'{field.ShortName}', which may overlap other fields");

    private Value FieldOfEach(Choice owners, FieldRef field) => Lattice.Across(owners, owner => Field(owner, field));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Value Copied(Value value) => value.IsCopiedOnLoad ? CopyOf(value) : value;

    private Value CopyOf(Value value) =>
        value switch
        {
            Cursor cursor => cursor.CopyTo(new Cursor(slots.Heap, cursor.Rows, true) { Sources = cursor.Sources }),
            _ => copyInlineArray((Sequence)value),
        };

    private Value Read(HeapObject target, int slot)
    {
        switch (target)
        {
            case Sequence sequence:
                return slots.RowOf(sequence, slot).Content;
            case Box box:
                return box.Content;
            case Instance instance
                when instance == subject.Fields && subject.HasRunUnknownCode && instance.FieldAt(slot)?.Definition is { } field:
                laterChanges.ApplyEarly(instance, field);
                break;
            case Instance { Lost: not null } instance when instance.FieldAt(slot)?.Definition is not { IsReadOnly: true } and var field:
                return slots.FieldOfLost(instance, slot, field);
            case Instance { Past: not null } instance when instance[slot] is null or Unknown && instance.FieldAt(slot) is { } field:
                return assertions.Captured(field) ?? instance[slot] ?? instance.Past;
        }
        return target[slot]
            ?? target.Initial(slot) switch
            {
                Null when target is Instance && (subject.HasRunUnknownCode || target.Heap != slots.Heap) => Null.Assumed,
                var initial => initial ?? NullReference,
            };
    }

    public void Write(HeapObject target, int slot, Value value)
    {
        if (target is Sequence sequence)
        {
            if (value is Number number && sequence.Element.IsInteger && sequence.Element.Primitive.Size() < 4)
                value = Number.Of(number.Bits, sequence.Element.Primitive);
            value = new Row(value, stack.SiteOf(value));
        }
        slots.Write(target, slot, value);
    }

    // Structs are immutable values, so storing into a field makes a new struct.
    private Value Replaced(Value owner, FieldRef[] path, int depth, Value value)
    {
        if (depth == path.Length)
            return value;
        var field = path[depth];
        if (field.Definition is { Owner.HasExplicitLayout: true })
            return Overlapping(field).Holding(owner, value);
        if (owner is not Struct known || value.IsCopiedOnLoad)
            return Unfollowed(owner).Holding(owner, value);
        return known.With(field.Name, depth + 1 == path.Length ? value : Replaced(Field(known, field), path, depth + 1, value));
    }
}
