using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;

namespace TableCheck.Reads.Verdicts;

/// <summary>What has happened on the way that a probe is taking.</summary>
internal enum PathFact
{
    /// <summary>It passed a test of the index or the table that could not be decided, and that could have kept it out.</summary>
    Guarded,

    /// <summary>The code has found that the table has no row for the index.</summary>
    Asked,

    /// <summary>It has then found the index equal to a member that it names.</summary>
    Named,

    /// <summary>A branch has been decided by the index.</summary>
    Tested,

    /// <summary>It took one of several ways that could all lead on.</summary>
    Forked,

    /// <summary>After that, an undecided branch had to go one way. The two may depend on the same thing.</summary>
    Conditional,

    /// <summary>The captured variable that is asked about holds another value.</summary>
    Overwritten,

    /// <summary>The field that the index comes from has been given another value after such a branch.</summary>
    Replaced,
}

/// <summary>The facts of a way, kept in the heap so that they are undone and joined with everything else.</summary>
internal sealed class PathState(Heap heap) : HeapObject(heap)
{
    private static readonly Number No = Number.Of(0);
    private static readonly Number Yes = Number.Of(1);

    public override Value Initial(int slot) => No;

    /// <summary>It holds on every way that leads here.</summary>
    public bool Must(PathFact fact) => this[(int)fact] is Number { Bits: 1 };

    /// <summary>It holds on some way that leads here.</summary>
    public bool May(PathFact fact) => this[(int)fact] is not (null or Number { Bits: 0 });

    public void Set(PathFact fact) => Restore(fact, Yes);

    public void Set(PathFact fact, bool holds) => Restore(fact, holds ? Yes : No);

    public Value Save(PathFact fact) => this[(int)fact] ?? No;

    public void Restore(PathFact fact, Value saved)
    {
        if (Save(fact) != saved)
            Heap.Write(this, (int)fact, saved);
    }
}
