using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Initialisation;

/// <summary>What a run initialises: an object, or the static fields of a type. A run of a getter or a probe has neither.</summary>
internal sealed class Subject
{
    private Subject(Instance? fields, TypeState? type) => (Fields, Type) = (fields, type);

    public Instance? Fields { get; }

    /// <summary>Null unless the fields are static.</summary>
    public TypeState? Type { get; }

    /// <summary>Code that was not followed may have run, and done whatever the program does after initialising.</summary>
    public bool HasRunUnknownCode { get; set; }

    public static Subject None() => new(null, null);

    public static Subject Object(Heap heap, TypeSig type) => new(new(heap, type), null);

    public static Subject Statics(Heap heap, TypeSig type, TypeState state) => new(new(heap, type) { HoldsStatics = true }, state);
}
