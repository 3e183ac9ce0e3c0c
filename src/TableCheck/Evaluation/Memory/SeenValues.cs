using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Memory;

/// <summary>The values that a walk has come to. Most walks meet one or two, and need no set.</summary>
internal struct SeenValues
{
    private Value? first;
    private Value? second;
    private HashSet<Value>? others;

    public int Count { get; private set; }

    /// <summary>False if it has been seen before.</summary>
    public bool Add(Value value)
    {
        if (value == first || value == second)
            return false;
        if (second is null)
            (first, second) = (value, first);
        else if (!(others ??= []).Add(value))
            return false;
        Count++;
        return true;
    }
}
