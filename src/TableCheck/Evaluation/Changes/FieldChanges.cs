using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

internal enum ChangeKind
{
    /// <summary>The field gets another value.</summary>
    Assign,

    /// <summary>Rows are replaced or moved; in a dictionary this can add a key.</summary>
    Set,

    /// <summary>The row of a key that is there already is replaced.</summary>
    Update,

    Add,

    /// <summary>Rows are removed, or anything else is done to the collection.</summary>
    Remove,

    /// <summary>A field of a row is assigned.</summary>
    Field,
}

/// <summary>
/// How far a trace looks: at the field alone, at the table in it, or also at that table's rows and whatever they refer to.
/// </summary>
internal enum Depth
{
    Field,
    Table,
    Rows,
}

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
internal sealed class FieldChanges(AssemblyCode code, Initialisers initialisers, bool isThorough)
{
    private Level Assignments { get; init; } = new(code, Depth.Field);

    private Level Shallow { get; init; } = new(code, Depth.Table);

    private Level Deep { get; init; } = new(code, Depth.Rows);

    /// <summary>The same answers, with less patience for the fields that have not been asked about yet.</summary>
    public FieldChanges Quick =>
        isThorough
            ? new(code, initialisers, false)
            {
                Assignments = Assignments,
                Shallow = Shallow,
                Deep = Deep,
            }
            : this;

    /// <summary>Why the field may not keep the value that it is initialised with.</summary>
    public Unknown? Assignment(FieldDef field) =>
        field is { IsReadOnly: true, IsStatic: true } ? null : Of(field, Assignments).Find(change => change.Kind == ChangeKind.Assign)?.Why;

    public List<Change> Of(FieldDef field, bool isDeep) => Of(field, isDeep ? Deep : Shallow);

    private List<Change> Of(FieldDef field, Level level) =>
        level.Known[field.Token] ??=
            level == Assignments && field.IsReadOnly
                ? InitAccessors(field)
                : new ChangeTracer(code, initialisers, level.Values, level.Harmless, field).Trace(isThorough);

    // An init accessor assigns a read-only field after the constructor has finished.
    private List<Change> InitAccessors(FieldDef field) =>
        code
            .Usages.BesidesLoads(field)
            .FindAll(usage => usage.StoresField && !initialisers.Initialises(usage.Method, field))
            .ConvertAll(store => new Change(ChangeKind.Assign, store.Method, false, null));

    // What the traces of one depth have found.
    private sealed class Level(AssemblyCode code, Depth depth)
    {
        public TokenMap<List<Change>> Known { get; } = new(code.Image.Reader);

        public ValueTracer Values { get; } = new(code, depth);

        public HashSet<Point> Harmless { get; } = [];
    }
}
