using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Memory;

/// <summary>The values that an instruction has taken from the stack, the deepest first.</summary>
internal readonly struct Operands(Cell[] stack, int first, int count)
{
    public Value this[int position] => stack[first + position].Value!;

    public Value[] ToArray()
    {
        var values = new Value[count];
        for (var i = 0; i < count; i++)
            values[i] = this[i];
        return values;
    }
}
