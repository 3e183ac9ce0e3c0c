namespace TableCheck.Evaluation.Values;

/// <summary>
/// A place in an array. Storing a <see cref="Values.Value"/> straight into an array would make the runtime check its type each time.
/// </summary>
internal struct Cell
{
    public Value? Value;

    public static Cell[] Resized(Cell[]? cells, int length)
    {
        var more = new Cell[length];
        cells?.CopyTo(more, 0);
        return more;
    }
}
