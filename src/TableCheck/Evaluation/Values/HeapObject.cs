using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>The slots below zero, which say what is known of an object. Rows, fields and variables count from zero.</summary>
internal static class Slot
{
    /// <summary>An <see cref="Unknown"/>: the contents were changed in a way that was not followed.</summary>
    public const int Lost = -1;

    /// <summary>An <see cref="Unknown"/>: unknown code can reach whatever the object holds.</summary>
    public const int Leaked = -2;

    public const int Count = -3;

    /// <summary>The row, or <see cref="Blob"/>, that stands for every row not stored singly.</summary>
    public const int Fill = -4;

    /// <summary>An <see cref="Unknown"/>: the program replaces rows after initialising.</summary>
    public const int Rewritten = -5;

    /// <summary>An <see cref="Unknown"/>: the program may add keys after initialising.</summary>
    public const int Grown = -6;

    /// <summary>An <see cref="Unknown"/>: some key cannot be compared with others.</summary>
    public const int Open = -7;

    /// <summary>An <see cref="Unknown"/>: the order of the entries is not defined.</summary>
    public const int Unordered = -8;

    /// <summary>The latest <see cref="Repeat"/>.</summary>
    public const int Repeats = -9;

    /// <summary>How many entries were written out, repeats included.</summary>
    public const int Given = -10;

    /// <summary>An <see cref="Unknown"/>: the initialiser stores past the end.</summary>
    public const int Overrun = -11;

    public const int Lowest = Overrun;
}

/// <summary>Something that can change. All of its state is in slots, which only <see cref="Heap"/> writes, so that a branch can be undone.</summary>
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
        slot < 0 ? facts?[~slot]
            : (slot < dense.Length ? dense[slot] : null) ?? (sparse is not null && sparse.TryGetValue(slot, out var stored) ? stored : null);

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

/// <summary>An object of a class of this assembly, or the static fields of one of its types.</summary>
internal sealed class Instance(Heap heap, TypeSig type) : HeapObject(heap)
{
    public TypeSig Type => type;

    /// <summary>What every field holds at first, for an object whose past is not known.</summary>
    public Unknown? Past { get; init; }

    /// <summary>It stands for the static fields that a type's initialiser sets.</summary>
    public bool HoldsStatics { get; init; }

    public override Value? Initial(int slot) => Past ?? (FieldAt(slot) is { } field ? Constants.Default(field.Type) : null);

    public FieldRef? FieldAt(int slot)
    {
        if (HoldsStatics)
            return type.Definition!.Image.Field(MetadataTokens.FieldDefinitionHandle(slot)).Ref.Substitute(type.Arguments, []);
        foreach (var owner in TypeDef.Lineage(type))
        {
            var fields = owner.Definition!.Fields;
            if (slot - owner.Definition.FieldsBefore is >= 0 and var index && index < fields.Count)
                return fields[index].Ref.Substitute(owner.Arguments, []);
        }
        return null;
    }
}

/// <summary>One value on its own: a boxed value, or a place for a struct that is being built.</summary>
internal sealed class Box : HeapObject
{
    public Box(Heap heap, TypeSig type, Value content)
        : base(heap, 1)
    {
        Type = type;
        Put(0, content);
    }

    public TypeSig Type { get; }

    // A boxed number cannot change.
    public override bool ReachesHeap => this[0] is not (Number or Real) || IsVariable;

    /// <summary>It is not a box that the program made, but stands for a variable.</summary>
    public bool IsVariable { get; init; }

    public Value Content => (Value?)Lost ?? this[0]!;

    public static Value Open(Value value) => value is Box box ? box.Content : value;
}

/// <summary>An enumerator of the library. Slot zero holds its position.</summary>
internal sealed class Cursor(Heap heap, Window rows, bool isStruct) : HeapObject(heap)
{
    public Window Rows => rows;

    public override bool IsCopiedOnLoad => isStruct;

    public override IEnumerable<Value> Parts => [rows];

    public override Value Initial(int slot) => Number.Of(-1);
}
