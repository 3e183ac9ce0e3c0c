using System.Runtime.CompilerServices;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;

namespace TableCheck.Evaluation;

/// <summary>
/// The allowance of one run, renewed for each statement of its root method so that one initialiser cannot starve the next.
/// Past the limit, loops are widened instead of counted through, which keeps only what they cannot change, such as an array's length.
/// Well past it, the budget is spent: the methods that are running may finish, but their calls are followed only a little way.
/// </summary>
internal sealed class Budget(Effort effort, Allowance allowance)
{
    public static readonly Unknown TooManyRows = new($"a copy of more than the limit of {Limits.Rows} rows");

    private const int CancellationInterval = 0x3FFF;
    private const int LongMethod = 1_000;
    private const int MostRefunds = 3;
    private const int LatePasses = 32;
    private const int DeepestLateCall = 2;
    private const int ForeseenGrace = 2_000;
    private HashSet<MethodCode>? credited;
    private bool isForeseen;
    private int lateSteps;
    private int refunds;
    private long steps;
    private long cells;
    private long stepLimit = allowance.StepLimit;
    private int cellLimit = effort.CellLimit;

    public Unknown TooDeep => field ??= new($"calls or branches nested deeper than the limit of {effort.DepthLimit}");

    public long Steps => steps;

    public long StepsLeft => stepLimit - steps;

    /// <summary>The limit that has been passed, if any.</summary>
    public Unknown? LimitPassed { get; private set; }

    /// <summary>The steps that are granted past the limit have been used too.</summary>
    public bool IsSpent => LimitPassed is not null && steps > stepLimit + Grace;

    /// <summary>It has run for so long that it may never end.</summary>
    public bool IsLong => steps > Limits.QuickSteps && LimitPassed is null;

    private int Grace => Math.Min(allowance.StepLimit, isForeseen ? ForeseenGrace : 2 * Limits.QuickSteps);

    /// <summary>Counts an instruction. False if the method must be abandoned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Step(Frame frame)
    {
        effort.Steps++;
        return ((++steps & CancellationInterval) != 0 && steps <= stepLimit) || StepSlowly(frame);
    }

    /// <summary>Uses up the steps that are left, for a loop that is sure to.</summary>
    public void Exhaust() => steps = Math.Max(steps, stepLimit);

    /// <summary>The same for a loop whose pace shows that it would. Little was spent on it, and little is granted past the limit.</summary>
    public void Foresee() => (steps, isForeseen) = (Math.Max(steps, stepLimit), true);

    /// <summary>Counts work that a library model does.</summary>
    public void Spend(int count) => (steps, effort.Steps) = (steps + count, effort.Steps + count);

    /// <summary>Counts stored rows and objects. False once there are too many.</summary>
    public bool Store(int count)
    {
        effort.Cells += count;
        if ((cells += count) <= cellLimit)
            return true;
        Stop(LimitPassed ?? new($"code that stores more than the memory limit of {cellLimit} rows and objects"));
        return false;
    }

    /// <summary>Notes that another limit is passed, unless one has been already. Gives the reason that holds.</summary>
    public Unknown Stop(Unknown why)
    {
        if (LimitPassed is null)
            (LimitPassed, stepLimit) = (why, steps);

        return LimitPassed;
    }

    /// <summary>Running through a long method once is no loop, so it is allowed for.</summary>
    public void Credit(MethodCode code)
    {
        if (code.Exit > LongMethod && LimitPassed is null && (credited ??= []).Add(code))
            stepLimit += 8L * code.Exit;
    }

    /// <summary>
    /// Renews the allowance after a call has used it up, so that an expensive step does not hide the tables that are filled after it.
    /// Only a few times, and only where no attribute waits, since that has the full allowance.
    /// </summary>
    public void Refund()
    {
        if (!effort.IsThorough && refunds++ < MostRefunds)
            Renew();
    }

    public void Renew()
    {
        (steps, cells, lateSteps, LimitPassed, isForeseen) = (steps & CancellationInterval, 0, 0, null, false);
        (stepLimit, cellLimit) = (allowance.StepLimit + steps, effort.CellLimit);
    }

    private static Unknown TooLong(int limit) => new($"code that runs longer than the limit of {limit} steps");

    private bool StepSlowly(Frame frame)
    {
        if ((steps & CancellationInterval) == 0)
            effort.Cancellation.ThrowIfCancellationRequested();
        if (steps <= stepLimit)
            return true;
        if (LimitPassed is null)
        {
            LimitPassed = TooLong(allowance.StepLimit);
            allowance.Overruns++;
        }
        if (!IsSpent)
            return true;
        return frame.DepthPastBudget == 0
            ? frame.StepsPastBudget++ < LongMethod + (LatePasses * frame.Code.Exit)
            : frame.DepthPastBudget <= DeepestLateCall && lateSteps++ < Grace;
    }
}
