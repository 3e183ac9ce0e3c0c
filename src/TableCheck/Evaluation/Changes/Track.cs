using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

/// <summary>How a value in some method relates to the table being traced.</summary>
/// <param name="IsDeep">It is, or points into, something inside the table.</param>
/// <param name="OnWrite">For a pointer, the change that a store through it makes.</param>
/// <param name="Field">For a pointer to a field of a row, that field.</param>
internal sealed record Track(bool IsDeep, ChangeKind? OnWrite = null, FieldRef? Field = null)
{
    /// <summary>The table itself, or a view of it.</summary>
    public static readonly Track Whole = new(false);

    public static readonly Track Part = new(true);

    /// <summary>A pointer to the field that holds the table.</summary>
    public static readonly Track Holder = new(false, ChangeKind.Assign);

    /// <summary>What is behind this pointer; the same value if it is no pointer.</summary>
    public Track Loaded =>
        OnWrite switch
        {
            null => this,
            ChangeKind.Assign => Whole,
            _ => Part,
        };

    /// <summary>A pointer to one of this value's rows.</summary>
    public Track Element => new(IsDeep, ChangeKind.Set);

    /// <summary>A pointer to one of this value's fields. Inside a struct, it changes what the struct itself is part of.</summary>
    public Track Into(FieldRef field) => OnWrite is ChangeKind.Assign or ChangeKind.Field ? this : new(true, ChangeKind.Field, field);

    /// <summary>What an instruction makes of this value, its first operand. Null if the result has nothing to do with the table.</summary>
    public Track? After(MethodCode body, int at) =>
        body[at].Op switch
        {
            ILOpCode.Ldelema => Element,
            ILOpCode.Ldflda => Into(body.FieldAt(at)),
            ILOpCode.Ldfld => body.FieldAt(at).Type.IsScalar ? null : Part,
            ILOpCode.Ldelem or ILOpCode.Ldelem_ref => Part,
            ILOpCode.Ldobj or ILOpCode.Ldind_ref => Loaded,
            ILOpCode.Castclass or ILOpCode.Isinst or ILOpCode.Box or ILOpCode.Unbox_any or ILOpCode.Unbox => this,
            ILOpCode.Conv_i or ILOpCode.Conv_u or ILOpCode.Add or ILOpCode.Sub when OnWrite is not null => this,
            _ => null,
        };

    /// <summary>The result of a library method that gives a view of this argument, or a pointer into it.</summary>
    public Track ViewedBy(MethodRef method, int position)
    {
        if (method.Return.Kind != TypeKind.Reference)
            return Loaded;
        return CollectionTypes.Includes(method.ArgumentType(position)) || method.Definition is not null ? Loaded.Element : this;
    }
}
