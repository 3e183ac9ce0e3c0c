using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation;

/// <summary>
/// Takes every way of a branch that cannot be decided, up to where they meet again, and keeps what they agree on.
/// A way that comes back to its own branch is a loop: what it changed is forgotten, until it changes nothing more.
/// </summary>
internal sealed class Forks(Run run)
{
    private static readonly Unknown Interrupted = new("whether an exception is thrown and caught");
    private readonly List<Fork> open = [];
    private readonly Merging merging = new(run);

    public int Depth => open.Count;

    public Outcome Split(Frame frame, int[] targets, Unknown why)
    {
        if (run.Observer is { } observer)
            return observer.Split(frame, targets, why);
        // Unless something catches it, what a way does before it throws is never seen.
        if (run.Catchers == 0 && why != run.Budget.Fatigue && Array.FindAll(targets, target => frame.Code.JoinAfter(target) >= 0) is [var only])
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
    /// <param name="enter">Called as each way starts.</param>
    public Outcome TakeAll(Frame frame, int[] targets, int joinsAt, Unknown why, Action<int>? enter = null) => Explore(frame, joinsAt, why, (join, ends) =>
    {
        foreach (var target in targets)
        {
            frame.At = target;
            enter?.Invoke(target);
            if (!ends(Nested(frame, join)))
                break;
        }
    });

    /// <summary>Whether the try block that starts here could let the run go on after an exception.</summary>
    public bool TryMatters(Frame frame)
    {
        var (code, at) = (frame.Code, frame.At);
        // To an observer, what an async method throws is thrown, although the compiler catches it for the task.
        if (run.Observer is not null && code.TaskRegion?.Start == at && !Array.Exists(code.Regions, region => region.Start == at && region != code.TaskRegion))
            return false;
        foreach (var region in code.Regions)
        {
            if (region.Start == at && !Rejoins(code, region) && (run.Catchers > 0 || IsCaughtAt(code, at)) && !OnlyCleansUp(code, region))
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
            var watch = run.Heap.BeginWatch();
            run.Catchers++;
            frame.At = start;
            var goesOn = ends(Nested(frame, join, tryIsOpen: true));
            run.Catchers--;
            foreach (var region in frame.Code.Regions)
            {
                if (!goesOn || region.Start != start || !region.Catches)
                    continue;
                merging.Blur(watch.Record, Interrupted);
                (frame.Stack, frame.At) = ([Interrupted], region.Entry);
                goesOn = ends(Nested(frame, join));
            }
            run.Heap.EndWatch();
        });
    }

    /// <summary>Does something for each option of a choice, as the ways of a branch. Null if it throws for all.</summary>
    public Value? Each(Choice choice, Func<Value, Value?> action)
    {
        List<End> ends = [];
        var scope = run.Heap.BeginBranch();
        foreach (var option in choice.Options)
        {
            if (action(option) is { } result and not Thrown)
                ends.Add(new(run.Heap.Changes(scope), [result]));
            Heap.Undo(scope);
        }
        run.Heap.EndBranch();
        return ends.Count == 0 ? null : merging.Merge(ends, choice.Doubt)[0];
    }

    public Outcome Nested(Frame frame, int stop, bool tryIsOpen = false)
    {
        var effort = run.Evaluator.Effort;
        var outcome = ++effort.Depth > (run.Observer is null ? effort.DepthLimit : Limits.Depth) ? Outcome.Abandoned : run.Interpreter.RunUntil(frame, stop, tryIsOpen);
        effort.Depth--;
        return outcome;
    }

    private static bool Rejoins(MethodCode code, Region region) => region.Catches && code.JoinAfter(region.Entry) >= 0;

    private static bool IsCaughtAt(MethodCode code, int at) => Array.Exists(code.Regions, region => region.Start == at && Rejoins(code, region));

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
        run.Escapes.Abandon(frame, Interrupted);
        foreach (var slot in frame.StoredSlots)
            run.Heap.Write(frame, slot, Interrupted);
    }

    private Outcome Explore(Frame frame, int joinsAt, Unknown why, Action<int, Func<Outcome, bool>> takeWays)
    {
        var at = frame.At;
        if (open.FindLast(other => other.Frame == frame && other.At == at) is { } again)
        {
            again.Loops.Add(new(run.Heap.Changes(again.Scope!), frame.Stack));
            return Outcome.Dead;
        }

        var join = joinsAt >= 0 ? joinsAt : frame.Code.Exit;
        var fork = new Fork(frame, at) { Stack = frame.Stack };
        open.Add(fork);
        do
        {
            fork.Ends.Clear();
            fork.Loops.Clear();
            fork.Scope = run.Heap.BeginBranch();
            frame.Stack = fork.Stack;
            takeWays(join, outcome => Finish(fork, outcome));
            run.Heap.EndBranch();
        }
        while (!fork.IsAbandoned && fork.Loops.Count > 0 && merging.Widen(fork.Loops, fork.Stack, why));
        open.RemoveAt(open.Count - 1);

        if (fork.IsAbandoned || fork.Ends.Count == 0)
            return fork.IsAbandoned ? Outcome.Abandoned : Outcome.Dead;
        (frame.Stack, frame.At) = (merging.Merge(fork.Ends, why), join);
        return Outcome.Live;
    }

    // Keeps the state that a way ended in, and restores the one that the next way starts from.
    private bool Finish(Fork fork, Outcome outcome)
    {
        if (outcome == Outcome.Live)
            fork.Ends.Add(new(run.Heap.Changes(fork.Scope!), fork.Frame.Stack));
        run.Budget.Spend(fork.Scope!.Record.Locations.Count + 20);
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
