using System.Reflection.Metadata;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;

namespace TableCheck.Evaluation.ControlFlow;

/// <summary>Runs a method from its current instruction to another.</summary>
internal delegate Outcome RunWay(Frame frame, int stop, bool tryIsOpen = false);

/// <summary>
/// Takes every way of a branch that cannot be decided, up to its post-dominator, and joins the states that they end in.
/// A way that comes back to its own branch is a loop: the state is widened and the ways are taken again, until nothing changes.
/// <para>
/// Each way runs in a scope of the heap that is undone afterwards. So every way starts from the same state, and a branch costs what it
/// changes.
/// </para>
/// </summary>
internal sealed class Forks(
    Heap heap,
    Budget budget,
    Joins joins,
    Escapes escapes,
    Exceptions exceptions,
    IObserver? observer,
    RunWay runWay
)
{
    private static readonly Unknown Interrupted = new("whether an exception is thrown and caught");
    private readonly List<Fork> open = [];

    public int Depth => open.Count;

    public Outcome Split(Frame frame, int[] targets, Unknown why)
    {
        if (observer is not null)
            return observer.Split(frame, targets, why);
        // Unless something catches it, what a way does before it throws is never seen.
        if (!exceptions.MayBeCaught && why != budget.LimitPassed && frame.Code.Returning(targets) is [var only])
        {
            frame.At = only;
            return Outcome.Live;
        }
        return TakeAll(frame, targets, frame.Code.JoinAfter(frame.At), why);
    }

    /// <param name="frame">The method, at the branch.</param>
    /// <param name="targets">Where each way starts.</param>
    /// <param name="joinsAt">Where they meet; below zero if they never do.</param>
    /// <param name="why">What the choice depends on.</param>
    /// <param name="enter">Called as each way starts; false if it is not to be taken.</param>
    public Outcome TakeAll(Frame frame, int[] targets, int joinsAt, Unknown why, Predicate<int>? enter = null) =>
        Explore(frame, joinsAt, why, (join, ends) =>
        {
            foreach (var target in targets)
            {
                frame.At = target;
                if (!ends(enter?.Invoke(target) == false ? Outcome.Dead : runWay(frame, join)))
                    break;
            }
        });

    /// <summary>Takes the ways of a branch only until one has got to the end of the method.</summary>
    public Outcome TakeAny(Frame frame, int[] targets, Unknown why) => Explore(frame, frame.Code.Exit, why, (exit, ends) =>
        {
            foreach (var target in targets)
            {
                frame.At = target;
                if (runWay(frame, exit) is var outcome && (!ends(outcome) || outcome == Outcome.Live))
                    break;
            }
        });

    /// <summary>Whether the try block that starts here could let the run go on after an exception.</summary>
    public bool TryMatters(Frame frame)
    {
        var (code, at) = (frame.Code, frame.At);
        // To an observer, what an async method throws is thrown, although the compiler catches it for the task.
        if (observer is not null)
            return Array.Exists(code.Regions, region => region.Start == at && region != code.TaskRegion && Rejoins(code, region));
        foreach (var region in code.Regions)
        {
            if (
                region.Start == at
                && !Rejoins(code, region)
                && (exceptions.MayBeCaught || IsCaughtAt(code, at))
                && !OnlyCleansUp(code, region)
            )
                Forget(frame);
        }
        return IsCaughtAt(code, at);
    }

    /// <summary>Any instruction of a try block may throw, so a catch block starts with all that the block wrote unknown.</summary>
    public Outcome Try(Frame frame)
    {
        var start = frame.At;
        return Explore(frame, frame.Code.JoinAfter(start), Interrupted, (join, ends) =>
        {
            var watch = heap.BeginWatch();
            frame.At = start;
            var goesOn = exceptions.Catching(() => ends(runWay(frame, join, tryIsOpen: true)));
            foreach (var region in frame.Code.Regions)
            {
                if (!goesOn || region.Start != start || !region.Catches)
                    continue;
                joins.Havoc(watch.Record, Interrupted);
                (frame.Stack, frame.At) = ([Interrupted], region.Entry);
                goesOn = ends(runWay(frame, join));
            }
            heap.EndWatch();
        });
    }

    /// <summary>Does something for each option of a choice, as the ways of a branch. Null if it throws for all.</summary>
    public Value? Each(Choice choice, Func<Value, Value?> action)
    {
        List<End> ends = [];
        var scope = heap.BeginBranch();
        foreach (var option in choice.Options)
        {
            if (action(option) is { } result and not Thrown)
                ends.Add(new(heap.Changes(scope), [result]));
            Heap.Undo(scope);
        }
        heap.EndBranch();
        return ends.Count == 0 ? null : joins.Join(ends, choice.WhyUnknown)[0];
    }

    private static bool Rejoins(MethodCode code, Region region) => region.Catches && code.JoinAfter(region.Entry) >= 0;

    private static bool IsCaughtAt(MethodCode code, int at) =>
        Array.Exists(code.Regions, region => region.Start == at && Rejoins(code, region));

    private static bool OnlyCleansUp(MethodCode code, Region region)
    {
        for (var at = region.Entry; at < region.HandlerEnd; at++)
        {
            var isHarmless = code[at] switch
            {
                { UsesMethod: true } => code.MethodAt(at).Name is "Dispose" or "Exit",
                { Op: ILOpCode.Stloc } => code.VariableType(at).Name == "System.IDisposable",
                { Op: ILOpCode.Initobj or ILOpCode.Starg } => false,
                var other => !(other.StoresField || other.StoresElement || other.StoresIndirect),
            };
            if (!isHarmless)
                return false;
        }
        return true;
    }

    // A handler that an exception passes through on its way to a catch block. It may change anything that its method can.
    private void Forget(Frame frame)
    {
        escapes.Abandon(frame, Interrupted);
        foreach (var slot in frame.StoredSlots)
            heap.Write(frame, slot, Interrupted);
    }

    private Outcome Explore(Frame frame, int joinsAt, Unknown why, Action<int, Func<Outcome, bool>> takeWays)
    {
        var at = frame.At;
        if (OpenAt(frame) is { } again)
        {
            again.Loops.Add(new(heap.Changes(again.Scope!), frame.Stack));
            return Outcome.Dead;
        }

        var join = joinsAt >= 0 ? joinsAt : frame.Code.Exit;
        var fork = new Fork(frame, at) { Stack = frame.Stack };
        open.Add(fork);
        do
        {
            fork.Ends.Clear();
            fork.Loops.Clear();
            fork.Scope = heap.BeginBranch();
            frame.Stack = fork.Stack;
            takeWays(join, outcome => Finish(fork, outcome));
            heap.EndBranch();
        } while (!fork.IsAbandoned && fork.Loops.Count > 0 && joins.Widen(fork.Scope, fork.Loops, fork.Stack, why));
        open.RemoveAt(open.Count - 1);

        if (fork.IsAbandoned || fork.Ends.Count == 0)
            return fork.IsAbandoned ? Outcome.Abandoned : Outcome.Dead;
        (frame.Stack, frame.At) = (joins.Join(fork.Ends, why), join);
        return Outcome.Live;
    }

    private Fork? OpenAt(Frame frame)
    {
        for (var i = open.Count - 1; i >= frame.ForksBefore; i--)
        {
            if (open[i].At == frame.At && open[i].Frame == frame)
                return open[i];
        }
        return null;
    }

    // Keeps the state that a way ended in, and restores the one that the next way starts from.
    private bool Finish(Fork fork, Outcome outcome)
    {
        if (outcome == Outcome.Live)
            fork.Ends.Add(new(heap.Changes(fork.Scope!), fork.Frame.Stack));
        budget.Spend(fork.Scope!.Record.Count + 20);
        Heap.Undo(fork.Scope);
        fork.Frame.Stack = fork.Stack;
        fork.IsAbandoned |= outcome == Outcome.Abandoned;
        return !fork.IsAbandoned;
    }

    private sealed class Fork(Frame frame, int at)
    {
        public Frame Frame => frame;

        public int At => at;

        public Value[] Stack { get; init; } = [];

        public Scope? Scope { get; set; }

        public List<End> Ends { get; } = [];

        public List<End> Loops { get; } = [];

        public bool IsAbandoned { get; set; }
    }
}
