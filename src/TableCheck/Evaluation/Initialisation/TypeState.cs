using TableCheck.Evaluation.Assertions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Initialisation;

/// <summary>What is known of the static fields of one type, or of one instance of a generic type.</summary>
internal sealed class TypeState(TypeSig type)
{
    private readonly HashSet<string> touchedNames = [type.Identity];

    public Instance? Fields { get; set; }

    public bool IsRunning { get; set; } = true;

    /// <summary>Its initialiser leads to none that is still running, and never will.</summary>
    public bool IsClosed { get; set; }

    /// <summary>An initialiser that this one leads to, and that was running when that was found.</summary>
    public TypeState? LeadsTo { get; set; }

    public Unknown? Failure { get; set; }

    public Visits? Visits { get; set; }

    /// <summary>The types whose initialisers this one may start.</summary>
    public List<TypeSig> Touched { get; } = [];

    /// <summary>False if the type had been touched before.</summary>
    public bool Touch(TypeSig other)
    {
        if (!touchedNames.Add(other.Identity))
            return false;
        Touched.Add(other);
        return true;
    }
}
