using TableCheck.IL;

namespace TableCheck.Evaluation;

/// <summary>How hard an evaluator tries.</summary>
internal enum Precision
{
    /// <summary>For a table that is discovered or listed. Time matters more than an answer.</summary>
    Quick,

    /// <summary>An attribute waits for the answer.</summary>
    Thorough,
}

/// <summary>The steps that each run of one kind may take. Many endless ones must not cost the full limit each.</summary>
internal sealed class Allowance(Precision precision)
{
    private const int MostOverruns = 3;

    public int Overruns { get; set; }

    public int StepLimit =>
        precision == Precision.Thorough
            ? Limits.Steps / (Overruns < MostOverruns ? 1 : 100)
            : Limits.QuickSteps / (Overruns < MostOverruns ? 1 : 10);
}

/// <summary>The limits of one evaluator, and what all its runs have used between them.</summary>
internal sealed class Effort(Precision precision, AssemblyCode code)
{
    private const int MostCells = 2 * Limits.Cells;

    public CancellationToken Cancellation => code.Cancellation;

    public Precision Precision => precision;

    public bool IsThorough => precision == Precision.Thorough;

    public int Depth { get; set; }

    /// <summary>The steps of all its runs.</summary>
    public long Steps { get; set; }

    /// <summary>The value of <see cref="Steps"/> at which guessing ends.</summary>
    public long LastStep { get; set; } = long.MaxValue;

    public long StepsLeft => LastStep - Steps;

    public Allowance Initialisers { get; } = new(precision);

    /// <summary>Apart from that of the initialisers, so that a method which runs too long costs no table its verdict.</summary>
    public Allowance Probes { get; } = new(precision);

    public long Cells { get; set; }

    public int DepthLimit => IsThorough ? Limits.Depth : Limits.QuickDepth;

    public int CellLimit => Cells < MostCells ? Limits.Cells : Limits.Cells / 100;
}
