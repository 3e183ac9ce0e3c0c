using TableCheck.Evaluation.Assertions;
using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.ControlFlow;
using TableCheck.Evaluation.Initialisation;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation;

/// <summary>
/// One evaluation from a root method: a static constructor, a constructor, a getter, or the method that a probe asks about.
/// It only wires the parts together, each when it is first needed.
/// <para>
/// The parts that keep the abstract state (memory, joins, exceptions) are given just what they use. Only those that must be able to run
/// any code get the whole run: the interpreter, the dispatch of calls, and the library models.
/// </para>
/// </summary>
internal sealed class Run
{
    /// <param name="evaluator">The assembly, and what is known of it so far.</param>
    /// <param name="observer">What steers the run, if it asks a question about a method.</param>
    /// <param name="subject">Makes what the run initialises, if anything, in the run's own heap.</param>
    public Run(Evaluator evaluator, IObserver? observer = null, Func<Heap, Subject>? subject = null)
    {
        (Evaluator, Observer) = (evaluator, observer);
        Budget = new(evaluator.Effort, observer is null ? evaluator.Effort.Initialisers : evaluator.Effort.Probes);
        Subject = subject?.Invoke(Heap) ?? Subject.None();
    }

    public Evaluator Evaluator { get; }

    public IObserver? Observer { get; }

    public Subject Subject { get; }

    public Budget Budget { get; }

    public Heap Heap { get; } = new();

    public CallStack Stack { get; } = new();

    public OpenCaches Caches { get; } = new();

    public Visits Visits => field ??= new();

    public Escapes Escapes => field ??= new(Heap, Budget, Subject, Evaluator);

    public Joins Joins => field ??= new(Heap, Escapes);

    public Exceptions Exceptions => field ??= new(Heap, Stack, Subject, Evaluator.Effort.Precision, isObserved: Observer is not null);

    public LaterChanges LaterChanges => field ??= new(Heap, Escapes, Subject, Evaluator);

    public Slots Slots => field ??= new(Heap, Budget, Escapes);

    public MemoryAccess Memory =>
        field ??= new(Slots, Subject, Caches, Stack, LaterChanges, Exceptions, Evaluator.Assertions, rows => Sequences.Clone(rows));

    public Forks Forks => field ??= new(Heap, Budget, Joins, Escapes, Exceptions, Observer, Interpreter.RunNested);

    public EndlessLoops EndlessLoops => field ??= new(Heap, Exceptions);

    public LongLoops LongLoops => field ??= new(Budget);

    public Interpreter Interpreter => field ??= new(this);

    public Dispatch Calls => field ??= new(this);

    public Sequences Sequences => field ??= new(this);

    public KeyedCollections Keyed => field ??= new(this);

    /// <summary>An activation of a method, called from the one that is running.</summary>
    public Frame NewFrame(MethodCode code, MethodRef method, Value[] arguments, CallMode mode, Unknown? past = null)
    {
        var (caller, isCallback) = (Stack.Top, (mode & CallMode.Callback) != 0);
        return new(Heap, code, method, arguments, caller)
        {
            IsRepeated = isCallback || caller is { IsInLoop: true },
            IsRoot = caller is null && !isCallback && Observer is null,
            ForksBefore = Forks.Depth,
            DepthPastBudget = Budget.IsSpent ? (caller?.DepthPastBudget ?? 0) + 1 : 0,
            Past = past,
        };
    }
}
