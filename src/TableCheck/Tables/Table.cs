using TableCheck.Evaluation.Values;

namespace TableCheck.Tables;

/// <summary>The rows of a table as its initialiser leaves them.</summary>
internal sealed class Table
{
    private readonly Window? window;
    private readonly Collection? source;

    /// <summary>A table of which only the length is known, and in which no row is set.</summary>
    public Table(int count) => Dimensions = [count];

    public Table(Window rows) => (window, source, Dimensions) = (rows, rows.Target, rows.Target.Dimensions ?? [rows.Length]);

    public Table(Keyed keyed, List<Entry> entries) => (source, Entries, Dimensions) = (keyed, entries, [entries.Count]);

    public int[] Dimensions { get; }

    public int Count => Dimensions[0];

    /// <summary>The rows of a rectangular array, counted through all its dimensions.</summary>
    public int FlatCount => window?.Length ?? Count;

    /// <summary>Null for a positional table.</summary>
    public List<Entry>? Entries { get; }

    /// <summary>Why its rows, unlike their number, are not known.</summary>
    public Unknown? Lost => source?.Lost;

    /// <summary>Why its rows may not stay as they are.</summary>
    public Unknown? Changing => source?.Unreadable;

    /// <summary>Why it may get more keys.</summary>
    public Unknown? Growing => source?[Slot.Grown] as Unknown;

    /// <summary>Why one of its keys may equal another.</summary>
    public Unknown? OpenKey => source?[Slot.Open] as Unknown;

    /// <summary>The exception that its initialiser always meets while filling it, other than for a repeated key.</summary>
    public Thrown? Thrown => source?[Slot.Throws] as Thrown;

    /// <summary>The keys that were given twice, in order.</summary>
    public List<Repeat> Repeats => Repeat.In(source);

    /// <summary>No row was ever set, so it is storage, not a lookup table.</summary>
    public bool IsBuffer => Entries is null && (window is null || (Fill is { IsBlank: true } && !HasRowSet));

    /// <summary>The row that stands for all that are not <see cref="Stored"/>, if they are all alike.</summary>
    public Row? Fill => source?[Slot.Fill] as Row;

    /// <summary>Where its array was made, if it is one.</summary>
    public Site? Origin => Fill?.Site ?? (source?[Slot.Fill] as Blob)?.Site;

    /// <summary>The positions of the rows that were stored one by one.</summary>
    public List<int> Stored => field ??= window is null ? [] : window.StoredRows;

    /// <summary>The first of its rows that has rows itself.</summary>
    public Window? FirstInnerTable => Enumerable.Range(0, FlatCount).Select(InnerTableAt).FirstOrDefault(rows => rows is not null);

    // Most tables have their first row set, which saves listing the others.
    private bool HasRowSet => (FlatCount > 0 && Lost is null && !RowAt(0).IsBlank) || Stored.Exists(index => !RowAt(index).IsBlank);

    /// <summary>The length of a dimension, counting on into the rows of a jagged array if they are all as long; else null.</summary>
    public int? LengthOf(int dimension)
    {
        if (dimension < Dimensions.Length)
            return Dimensions[dimension];
        if (window is null || Changing is not null || FlatCount > Limits.Rows)
            return null;
        int? common = null;
        for (var index = 0; index < FlatCount; index++)
        {
            if (RowAt(index).Content is Null)
                continue;
            var length = InnerTableAt(index) is { } rows ? new Table(rows).LengthOf(dimension - Dimensions.Length) : null;
            if (length is null || length != (common ??= length))
                return null;
        }
        return common;
    }

    public Row RowAt(int index) =>
        Entries is not null ? Entries[index]
        : window is null || Lost is not null ? new(Lost ?? new Unknown("rows that are never set"), null)
        : window.Target.RowAt(window.Start + index);

    private Window? InnerTableAt(int index) => (Wrapper.Open(RowAt(index).Content) as Sequence)?.Whole;
}

/// <summary>What a member holds: one of these tables, whichever way the program goes, or something not fixed at build time.</summary>
/// <param name="Tables">Empty if it is not fixed.</param>
/// <param name="WhyUnknown">What it then depends on.</param>
/// <param name="Value">The evaluator's own answer.</param>
internal sealed record TableValue(List<Table> Tables, Unknown? WhyUnknown, Value Value)
{
    /// <summary>The number of rows for as long as the program runs; null if there is no one such number.</summary>
    public int? Rows => Tables.Count > 0 && Tables.TrueForAll(table => table.Growing is null) ? Tables[0].Count : null;

    public Unknown? WhyRowsUnknown => WhyUnknown ?? Tables.Find(table => table.Growing is not null)?.Growing;
}
