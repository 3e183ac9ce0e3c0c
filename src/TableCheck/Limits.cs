namespace TableCheck;

/// <summary>The bounds on what TableCheck reads and evaluates. docs/limits.md states them for users.</summary>
internal static class Limits
{
    /// <summary>IL instructions for one statement of an initialiser that an attribute asks about.</summary>
    public const int Steps = 10_000_000;

    /// <summary>The same for a table that is only discovered or listed.</summary>
    public const int QuickSteps = 100_000;

    /// <summary>Nested calls, undecided branches and static constructors.</summary>
    public const int Depth = 1_000;

    /// <summary>The same for a table that is only discovered or listed.</summary>
    public const int QuickDepth = 40;

    /// <summary>IL instructions for all the questions about the reads of one table.</summary>
    public const int JudgeSteps = 2_000_000;

    /// <summary>IL instructions for all the guesses about one assembly, besides one for each byte of its code.</summary>
    public const int GuessSteps = 3_000_000;

    /// <summary>Instructions that a table or an index is followed back through, from one read.</summary>
    public const int TraceDepth = 200;

    /// <summary>Rows and objects that one statement may store.</summary>
    public const int Cells = 1_000_000;

    /// <summary>Rows whose contents are followed through a copy. A longer table keeps its length.</summary>
    public const int Rows = 500_000;

    /// <summary>Nesting of types and signatures.</summary>
    public const int TypeDepth = 64;

    public const long AssemblyBytes = 1024L * 1024 * 1024;

    public const long SourceBytes = 16L * 1024 * 1024;

    /// <summary>Enough for <see cref="Depth"/>, whatever stack the host gave its own threads.</summary>
    public const int StackBytes = 64 * 1024 * 1024;
}
