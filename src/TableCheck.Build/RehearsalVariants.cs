#if NET
namespace TableCheck.Build;

/// <summary>
/// Rarer kinds of code than <see cref="RehearsalTables"/> has, which
/// only the check of a large assembly lasts long enough to gain from.
/// </summary>
internal abstract class RehearsalVariants<T> : IDisposable
{
    private static readonly int[][] Grid = MakeGrid("4,2".Split(','));
    private static Mark[]? marks;

    private readonly byte[] scratch = new byte[sizeof(long) + Grid.Length];
    private readonly IDictionary<string, T?> notes;

    protected RehearsalVariants(IReadOnlyList<T> items, object? key)
    {
        notes = items.ToDictionary(item => item?.ToString() ?? "", item => (T?)item);
        try
        {
            Note(key as string ?? $"{Marks[0].Height}", out scratch[0]);
            Array.Copy(Data.ToArray(), scratch, Data.Length);
        }
        catch (ArgumentException)
        {
            notes = new Dictionary<string, T?>();
        }
        scratch[1] = (byte)(items.Count switch { 0 => 3L, 1 => 5L, 2 => 9L, _ => long.MaxValue } % 7.5);
    }

    public IDictionary<string, T?> Notes => notes;

    public int[] Spare { get; private set; } = new int[Grid[0].Length];

    private static ReadOnlySpan<byte> Data => [1, 2, 3];

    private static Mark[] Marks => marks ??= [new(RehearsalTables.Tide.Low, 1), new(RehearsalTables.Tide.Rising, 2)];

    public static int HeightOf(RehearsalTables.Tide tide, int shift)
    {
        Mark[] all = [new(RehearsalTables.Tide.Low, 1), new(RehearsalTables.Tide.Rising, 2), new(RehearsalTables.Tide.High, 3)];
        var row = (int)tide + 1;
        return row <= all.Length && shift > 0 ? all[row - 1].Height + Grid[1][1] : Marks[1].Height;
    }

    public virtual void Dispose() => scratch.AsSpan(1, Spare[0]).Fill(Data[scratch[2]]);

    protected virtual void Note(string key, out byte size)
    {
        lock (Notes)
            size = Notes.TryAdd(key, default) ? (byte)key.Length : throw new ArgumentException(key);
    }

    private static int[][] MakeGrid(string[] sizes)
    {
        var grid = new int[sizes.Length][];
        for (var i = 0; i < grid.Length; i++)
            grid[i] = new int[sizes[i][0] - '0'];
        return grid;
    }

    private readonly record struct Mark(RehearsalTables.Tide Tide, int Height);
}
#endif
