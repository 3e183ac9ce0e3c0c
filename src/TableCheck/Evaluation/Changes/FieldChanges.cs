using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

internal enum ChangeKind
{
    /// <summary>The field gets another value.</summary>
    Assign,

    /// <summary>Rows are replaced or moved; in a dictionary this can add a key.</summary>
    Set,

    Add,

    /// <summary>Rows are removed, or anything else is done to the collection.</summary>
    Remove,

    /// <summary>A field of a row is assigned.</summary>
    Field,
}

/// <summary>How far a trace looks: at the field alone, at the table in it, or also at that table's rows and whatever they refer to.</summary>
internal enum Depth { Field, Table, Rows }

/// <summary>Something that the program does, after initialising, to what a field holds.</summary>
/// <param name="Kind">What it does.</param>
/// <param name="Method">The method that takes the value from its field.</param>
/// <param name="IsDeep">It is done to something inside the value.</param>
/// <param name="Field">The field of a row that is assigned.</param>
internal sealed record Change(ChangeKind Kind, MethodDef Method, bool IsDeep, FieldRef? Field)
{
    public Unknown Why => field ??= new($"'{Method.ShortName}', which {(Kind == ChangeKind.Assign ? "assigns" : "can change")} it");
}

/// <summary>What the assembly does to each field after initialising it, worked out when first asked for.</summary>
internal sealed class FieldChanges(AssemblyCode code, Initialisers initialisers, Effort effort)
{
    private readonly Dictionary<FieldDef, Unknown?> assignments = [];
    private readonly Dictionary<FieldDef, List<Change>> shallow = [];
    private readonly Dictionary<FieldDef, List<Change>> deep = [];

    /// <summary>Why the field may not keep the value that it is initialised with.</summary>
    public Unknown? Assignment(FieldDef field)
    {
        if (!assignments.TryGetValue(field, out var why))
            assignments[field] = why = field.IsReadOnly
                ? InitAccessor(field)
                : Trace(field, Depth.Field).Find(change => change.Kind == ChangeKind.Assign)?.Why;
        return why;
    }

    public List<Change> Of(FieldDef field, bool isDeep)
    {
        var known = isDeep ? deep : shallow;
        return known.GetValueOrDefault(field) ?? (known[field] = Trace(field, isDeep ? Depth.Rows : Depth.Table));
    }

    private List<Change> Trace(FieldDef field, Depth depth) => new ChangeTracer(code, initialisers, field, depth).Trace(effort.IsThorough);

    // An init accessor assigns a read-only field after the constructor has finished.
    private Unknown? InitAccessor(FieldDef field) =>
        !field.IsStatic && code.Usages.Of(field)
            .Find(usage => usage.Op == ILOpCode.Stfld && !initialisers.Initialises(usage.Method, field)) is { } store
            ? new Change(ChangeKind.Assign, store.Method, false, null).Why
            : null;
}
