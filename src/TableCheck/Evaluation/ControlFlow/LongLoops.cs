using TableCheck.Evaluation.Memory;
using TableCheck.IL;

namespace TableCheck.Evaluation.ControlFlow;

/// <summary>
/// Tells from its pace that a loop will pass the limit on steps, without counting up to it. The loop's test must compare a rising number
/// with a bound that stays the same, and be its only way out. It is an estimate, so it is not used where an attribute waits.
/// </summary>
internal sealed class LongLoops(Budget budget)
{
    private const int FewestPasses = 8;
    private const int FewestSteps = 1_000;
    private const double Margin = 1.5;

    // The loops that are running, the innermost last.
    private readonly List<Loop> running = [];

    /// <summary>Call it each time that a comparison makes a frame branch backwards.</summary>
    public bool Includes(Frame frame, long counter, long bound)
    {
        while (running is [.., var inner] && (inner.Frame.Birth > frame.Birth || (inner.Frame == frame && inner.At < frame.At)))
            running.Pop();
        if (running is not [.., var loop] || loop.Frame != frame || loop.At != frame.At)
            running.Add(loop = new(frame, frame.At));
        if (loop.Passes++ == 0 || bound != loop.Bound || counter <= loop.First || budget.Steps < loop.StepsBefore)
            (loop.Passes, loop.First, loop.Bound, loop.StepsBefore) = (1, counter, bound, budget.Steps);
        var taken = budget.Steps - loop.StepsBefore;
        return loop.Passes > FewestPasses
            && taken > FewestSteps
            && taken * ((double)bound - counter) / ((double)counter - loop.First) > Margin * budget.StepsLeft
            && !(loop.HasOtherExit ??= HasOtherExit(frame.Code, frame.Code[frame.At].Operand, frame.At));
    }

    private static bool HasOtherExit(MethodCode code, int head, int test) =>
        MethodCode.Any(head, test, at => code[at].Exits || code.Returning(code.Targets(at)).Any(target => target < head || target > test));

    private sealed class Loop(Frame frame, int at)
    {
        public Frame Frame => frame;
        public int At => at;
        public long Passes { get; set; }
        public long First { get; set; }
        public long Bound { get; set; }
        public long StepsBefore { get; set; }
        public bool? HasOtherExit { get; set; }
    }
}
