using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Assertions;

/// <summary>The two values of a comparison.</summary>
internal sealed record Comparison(Value Left, Value Right);

/// <summary>One pass of an assertion's call, and the last comparison made before it.</summary>
internal sealed record Visit(Value Condition, Comparison? Comparison)
{
    public bool IsFalse => Condition is Number { Bits: 0 };
}

/// <summary>For each assertion that a run came to, the first pass that is furthest from true: false, else unknown.</summary>
internal sealed class Visits
{
    private readonly Dictionary<CodePoint, Visit> worst = [];
    private Value? comparedLeft;
    private Value? comparedRight;

    public Comparison? LastComparison => comparedLeft is null ? null : new(comparedLeft, comparedRight!);

    public Visit? this[Usage call] => worst.GetValueOrDefault(new(call.Method, call.At));

    public void NoteComparison(Value left, Value right)
    {
        if (left != Number.True && left != Number.False)
            (comparedLeft, comparedRight) = (left, right);
    }

    public void Add(MethodDef method, int at, Visit visit)
    {
        var call = new CodePoint(method, at);
        if (!worst.TryGetValue(call, out var earlier) || Gravity(visit) > Gravity(earlier))
            worst[call] = visit;
    }

    private static int Gravity(Visit visit) =>
        visit.IsFalse ? 2
        : visit.Condition is Number ? 0
        : 1;
}
