using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation;

/// <summary>One evaluation from a root method: a static constructor, a constructor, a getter. Holds its state and its parts.</summary>
internal sealed class Run(Evaluator evaluator)
{
    private Value? comparedLeft;
    private Value? comparedRight;

    public Evaluator Evaluator => evaluator;

    public Heap Heap { get; } = new();

    public Budget Budget { get; } = new(evaluator.Effort);

    public Interpreter Interpreter => field ??= new(this);

    public Forks Forks => field ??= new(this);

    public Calls Calls => field ??= new(this);

    public Memory Memory => field ??= new(this);

    public Escapes Escapes => field ??= new(this);

    public Exceptions Exceptions => field ??= new(this);

    public Sequences Sequences => field ??= new(this);

    public KeyedCollections Keyed => field ??= new(this);

    public LazyCaches Caches => field ??= new(this);

    public Settling Settling => field ??= new(this);

    public Frame? Frame { get; set; }

    /// <summary>What steers the run, if it asks a question about a method.</summary>
    public IObserver? Observer { get; init; }

    /// <summary>The type whose static fields this run initialises, if any.</summary>
    public TypeState? Initialising { get; init; }

    /// <summary>The static fields, or the object, that this run initialises.</summary>
    public Instance? Subject { get; set; }

    /// <summary>Code that was not followed may have run, and done whatever the program does after initialising.</summary>
    public bool IsDisturbed { get; set; }

    /// <summary>A library method is calling the user's code, perhaps many times.</summary>
    public bool IsInCallback { get; set; }

    /// <summary>How many try blocks with a catch are open.</summary>
    public int Catchers { get; set; }

    public Comparison? LastComparison => comparedLeft is null ? null : new(comparedLeft, comparedRight!);

    /// <summary>Null until the run comes to an assertion.</summary>
    public Visits? Visits { get; set; }

    public void NoteComparison(Value left, Value right)
    {
        if (left != Number.True && left != Number.False)
            (comparedLeft, comparedRight) = (left, right);
    }

    /// <summary>Where the user wrote a row: here, or at the call that handed this value to a helper.</summary>
    public Site? SiteOf(Value value)
    {
        var frame = Frame;
        while (frame?.Caller is not null && Array.IndexOf(frame.Arguments, value) >= 0)
            frame = frame.Caller;
        return frame?.Site;
    }
}
