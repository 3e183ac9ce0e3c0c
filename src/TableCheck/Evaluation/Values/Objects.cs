using System.Reflection.Metadata.Ecma335;
using TableCheck.Evaluation.Memory;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>An object of a class of this assembly, or the static fields of one of its types.</summary>
internal sealed class Instance(Heap heap, TypeSig type) : HeapObject(heap)
{
    public TypeSig Type => type;

    /// <summary>What every field holds at first, for an object whose past is not known.</summary>
    public Unknown? Past { get; init; }

    /// <summary>It stands for the static fields that a type's initialiser sets.</summary>
    public bool HoldsStatics { get; init; }

    public override Value? Initial(int slot) => Past ?? (FieldAt(slot) is { } field ? Constants.Default(field.Type) : null);

    /// <summary>Below zero if it has no such field, or one that may overlap others.</summary>
    public int SlotOf(FieldRef field) =>
        field.Definition is { Owner.HasExplicitLayout: false } definition
        && (
            type.Definition == definition.Owner && definition.IsStatic == HoldsStatics
            || FieldAt(definition.Ordinal)?.Definition == definition
        )
            ? definition.Ordinal
            : -1;

    public FieldRef? FieldAt(int slot)
    {
        if (HoldsStatics)
            return type.Definition!.Image.Field(MetadataTokens.FieldDefinitionHandle(slot)).Ref.Substitute(type.Arguments, []);
        var owner = type;
        for (
            var depth = 0;
            owner.Definition is { Base: { } parent } derived && slot < derived.FieldsBefore && depth < Limits.TypeDepth;
            depth++
        )
            owner = parent.Substitute(owner.Arguments, []);
        return
            owner.Definition is { Fields: var fields } declarer
            && slot - declarer.FieldsBefore is >= 0 and var index
            && index < fields.Count
            ? fields[index].Ref.Substitute(owner.Arguments, [])
            : null;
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

    public override Taint Taint => Content.Taint;

    public static Value Open(Value value) => value is Box box ? box.Content : value;
}

/// <summary>A growable collection under an enumerator, with its version and, for a dictionary or set, its entries.</summary>
internal sealed record CursorSource(Collection Collection, Value Version, List<Entry>? Entries);

/// <summary>A <c>Lazy</c>. Slot zero holds its value, once that has been made.</summary>
internal sealed class Deferred(Heap heap, Function factory) : HeapObject(heap)
{
    public Function Factory => factory;

    /// <summary>The fields that hold it. What the program does to its value is found from those.</summary>
    public List<FieldDef> Holders { get; } = [];

    public override Value Initial(int slot) => factory;
}

/// <summary>An enumerator of the library. Slot zero holds its position, and slot one the row that its stages made.</summary>
internal sealed class Cursor(Heap heap, Window rows, bool isStruct) : HeapObject(heap)
{
    public Window Rows => rows;

    /// <summary>The collections that it reads, as they were when it was made.</summary>
    public CursorSource[] Sources { get; init; } = [];

    /// <summary>For a query, what it is of, and what is done to each of those rows as the enumerator comes to it.</summary>
    public Pipeline? Pipeline { get; init; }

    public override bool IsCopiedOnLoad => isStruct;

    public override IEnumerable<Value> Parts => [rows, .. Pipeline?.Stages.Select(stage => stage.Function) ?? [], .. base.Parts];

    public override Value Initial(int slot) => Number.Of(-1);
}
