using System.Reflection.Metadata;
using TableCheck.Evaluation.ControlFlow;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Evaluation.Instructions;

/// <summary>
/// Steps through IL over abstract values. It follows a branch whose condition is known, hands any other to <see cref="Forks"/>,
/// and hands every other instruction to its transfer function. A loop with known bounds is simply run, until the budget says to widen it.
/// </summary>
internal sealed class Interpreter(Run run)
{
    private static readonly Unknown Exception = new("an exception");

    private readonly MemoryAccess memory = run.Memory;

    /// <param name="frame">The method, at the instruction to start from.</param>
    /// <param name="stop">The instruction before which to stop.</param>
    /// <param name="tryIsOpen">The try block that starts at the first instruction has been entered.</param>
    public Outcome RunNested(Frame frame, int stop, bool tryIsOpen = false)
    {
        var effort = run.Evaluator.Effort;
        var outcome =
            ++effort.Depth > (run.Observer is null ? effort.DepthLimit : Limits.Depth)
                ? Outcome.Abandoned
                : RunUntil(frame, stop, tryIsOpen);
        effort.Depth--;
        return outcome;
    }

    private Outcome RunUntil(Frame frame, int stop, bool tryIsOpen)
    {
        var (code, budget, isRoot, observer) = (frame.Code, run.Budget, frame.IsRoot, run.Observer);
        for (; frame.At != stop; tryIsOpen = false)
        {
            if (frame.At == code.Exit)
                return Outcome.Dead;
            if (isRoot && frame.At > frame.Furthest)
            {
                frame.Furthest = frame.At;
                budget.Renew();
            }
            if (!budget.Step(frame))
                return Outcome.Abandoned;
            var at = frame.At;
            var outcome =
                code[at].OpensTry && !tryIsOpen && run.Forks.TryMatters(frame) ? run.Forks.Try(frame)
                : observer is null ? Step(frame)
                : observer.Step(frame);
            if (outcome != Outcome.Live)
                return outcome;
            if (frame.At <= at && budget.IsLong && run.EndlessLoops.Includes(frame))
                budget.Exhaust();
            if (isRoot && frame.Height == 0 && run.Exceptions.Pending is not null)
                run.Exceptions.EndStatement();
        }
        return Outcome.Live;
    }

    /// <summary>Runs the frame's next instruction.</summary>
    public Outcome Step(Frame frame)
    {
        ref readonly var instruction = ref frame.Code[frame.At];
        switch (instruction.Op)
        {
            case Ldarg or Ldloc:
                frame.Push(memory.Variable(frame, frame.SlotOf(instruction)));
                break;
            case Starg or Stloc:
                run.Heap.Write(frame, frame.SlotOf(instruction), frame.Pop());
                break;
            case Nop:
                break;
            case Ldc_i4:
                frame.Push(Number.Of(instruction.Operand));
                break;
            case (>= Add and <= Shr_un) or (>= Add_ovf and <= Sub_ovf_un):
                var right = frame.Pop();
                if (!Deliver(frame, Arithmetic.Binary(instruction.Op, frame.Pop(), right)))
                    return Outcome.Dead;
                break;
            case >= Ceq and <= Clt_un:
                frame.Push(Compare(frame, instruction.Op));
                break;
            case Dup:
                var top = frame.Pop();
                frame.Push(top);
                frame.Push(top);
                break;
            case Br:
                return Jump(frame, instruction.Operand);
            case Brfalse or Brtrue:
                var condition = frame.Pop();
                NoteLoop(frame, instruction, condition);
                return Branch(frame, Comparisons.Truth(condition, instruction.Op == Brtrue), instruction.Operand);
            case >= Beq and <= Blt_un:
                var holds = Compare(frame, instruction.Op);
                NoteLoop(frame, instruction, holds);
                return Branch(frame, holds, instruction.Operand);
            case Switch:
                return Select(frame, frame.Pop());
            case Leave:
                return LeaveTo(frame, instruction.Operand);
            case Ret or Endfinally:
                return Jump(frame, frame.Code.Exit);
            case Throw or Rethrow:
                run.Exceptions.NoteThrow(frame);
                return Outcome.Dead;
            case Jmp:
                return Outcome.Abandoned;
            case Endfilter:
                frame.Stack = [Exception];
                break;
            case Call or Callvirt or Newobj:
                if (!run.Calls.Execute(frame, instruction.Op))
                    return Outcome.Dead;
                break;
            default:
                if (Operations.Execute(run, frame, instruction) is { } thrown && !run.Exceptions.Raise(thrown))
                    return Outcome.Dead;
                break;
        }
        frame.At++;
        return Outcome.Live;
    }

    private static Outcome Jump(Frame frame, int target)
    {
        frame.At = target;
        return Outcome.Live;
    }

    // False if the result is an exception that ends the way.
    private bool Deliver(Frame frame, Value result)
    {
        var thrown = result as Thrown;
        frame.Push(thrown?.Bare ?? result);
        return thrown is null || run.Exceptions.Raise(thrown);
    }

    private Value Compare(Frame frame, ILOpCode op)
    {
        var right = frame.Pop();
        var left = frame.Pop();
        run.Visits.NoteComparison(left, right);
        return Comparisons.Compare(op, left, right);
    }

    // A condition that is Number.True has just been worked out, so the latest comparison is taken to be the loop's test.
    private void NoteLoop(Frame frame, in Instruction branch, Value condition)
    {
        if (
            branch.Operand <= frame.At
            && branch.Op != Brfalse
            && condition == Number.True
            && !run.Evaluator.Effort.IsThorough
            && run.Observer is null
            && run.Visits.LastComparison is (Number counter, Number bound)
            && run.LongLoops.Includes(frame, counter.Bits, bound.Bits)
        )
            run.Budget.Foresee();
    }

    private Outcome Branch(Frame frame, Value taken, int target) =>
        WhyUnknown(frame, taken) is { } why
            ? run.Forks.Split(frame, [frame.At + 1, target], why)
            : Jump(frame, ((Number)taken).Bits != 0 ? target : frame.At + 1);

    private Outcome Select(Frame frame, Value selector)
    {
        var targets = frame.Code.SwitchTargets(frame.At);
        if (WhyUnknown(frame, selector) is { } why)
            return run.Forks.Split(frame, [.. targets.Append(frame.At + 1).Distinct()], why);
        var index = ((Number)selector).Unsigned;
        return Jump(frame, index < (ulong)targets.Length ? targets[index] : frame.At + 1);
    }

    // Past a limit, the condition of any branch that is met twice is forgotten, so that its loop is widened.
    private Unknown? WhyUnknown(Frame frame, Value condition) =>
        condition switch
        {
            not Number => Arithmetic.Unfollowed(condition, condition).Bare,
            _ when run.Budget.LimitPassed is { } limit && !frame.BranchesSinceLimit.Add(frame.At) => limit,
            _ => null,
        };

    private Outcome LeaveTo(Frame frame, int target)
    {
        var from = frame.At;
        foreach (var region in frame.Code.Regions)
        {
            if (region.Kind != ExceptionRegionKind.Finally || !region.Protects(from) || region.Protects(target))
                continue;
            (frame.Stack, frame.At) = ([], region.Entry);
            if (RunNested(frame, frame.Code.Exit) is not Outcome.Live and var outcome)
                return outcome;
        }
        frame.Stack = [];
        return Jump(frame, target);
    }
}
