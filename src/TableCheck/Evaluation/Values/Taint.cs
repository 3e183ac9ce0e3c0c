namespace TableCheck.Evaluation.Values;

/// <summary>What a value was computed from, in a run that asks about a read. In any other run nothing is tainted.</summary>
[Flags]
internal enum Taint
{
    None = 0,

    /// <summary>The member that the index is taken to be.</summary>
    Index = 1,

    /// <summary>The table that is read.</summary>
    Table = 2,

    /// <summary>Something that is not known had a say, so the value may no longer be the index.</summary>
    Mixed = 4,

    /// <summary>Code that is not followed made it from the member.</summary>
    Opaque = 8,
}
