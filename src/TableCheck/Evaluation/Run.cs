using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation;

/// <summary>The two values of a comparison.</summary>
internal sealed record Comparison(Value Left, Value Right);

/// <summary>One pass of an assertion's call, and the last comparison made before it.</summary>
internal sealed record Visit(MethodDef Method, int At, Value Condition, Comparison? Comparison);

/// <summary>One evaluation from a root method: a static constructor, a constructor, a getter. Holds its state and its parts.</summary>
internal sealed class Run
{
    public Run(Evaluator evaluator)
    {
        Evaluator = evaluator;
        Budget = new(evaluator.Effort);
        (Interpreter, Forks, Calls, Memory, Escapes) = (new(this), new(this), new(this), new(this), new(this));
    }

    public Evaluator Evaluator { get; }

    public Heap Heap { get; } = new();

    public Budget Budget { get; }

    public Interpreter Interpreter { get; }

    public Forks Forks { get; }

    public Calls Calls { get; }

    public Memory Memory { get; }

    public Escapes Escapes { get; }

    public Sequences Sequences => field ??= new(this);

    public KeyedCollections Keyed => field ??= new(this);

    public LazyCaches Caches => field ??= new(this);

    public Settling Settling => field ??= new(this);

    public Frame? Frame { get; set; }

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

    public Value? ComparedLeft { get; private set; }

    public Value? ComparedRight { get; private set; }

    public Comparison? LastComparison => ComparedLeft is null ? null : new(ComparedLeft, ComparedRight!);

    public List<Visit> Visits { get; } = [];

    public void NoteComparison(Value? left, Value? right)
    {
        if (left != Number.True && left != Number.False)
            (ComparedLeft, ComparedRight) = (left, right);
    }

    /// <summary>Where the user wrote a row: here, or at the call that handed this value to a helper.</summary>
    public Site? SiteOf(Value value)
    {
        var frame = Frame;
        while (frame?.Caller is not null && WasGiven(frame, value))
            frame = frame.Caller;
        return frame?.Site;
    }

    private static bool WasGiven(Frame frame, Value value)
    {
        foreach (var argument in frame.Arguments)
        {
            if (argument == value)
                return true;
        }
        return false;
    }
}
