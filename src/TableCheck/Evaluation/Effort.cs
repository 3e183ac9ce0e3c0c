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

/// <summary>The limits of one evaluator, and what all its runs have used between them.</summary>
internal sealed class Effort(Precision precision, AssemblyCode code)
{
    private const int MostOverruns = 3;
    private const int MostCells = 2 * Limits.Cells;

    public CancellationToken Cancellation => code.Cancellation;

    public Precision Precision => precision;

    public bool IsThorough => precision == Precision.Thorough;

    public int Depth { get; set; }

    public int Overruns { get; set; }

    public long Cells { get; set; }

    // Many endless initialisers must not cost the full limit each.
    public int StepLimit => IsThorough
        ? Limits.Steps / (Overruns < MostOverruns ? 1 : 100)
        : Limits.QuickSteps / (Overruns < MostOverruns ? 1 : 10);

    public int DepthLimit => IsThorough ? Limits.Depth : Limits.QuickDepth;

    public int CellLimit => Cells < MostCells ? Limits.Cells : Limits.Cells / 100;
}
