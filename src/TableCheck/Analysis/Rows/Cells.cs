using TableCheck.Tables;

namespace TableCheck.Analysis.Rows;

/// <summary>A member of the enum, and the position of its first row.</summary>
internal sealed record MemberRow(EnumMember Member, int Index);

/// <summary>The rows of a table that a rule looks at.</summary>
/// <param name="Indexes">Their positions, counted through all dimensions of a rectangular array.</param>
/// <param name="NameOf">How a message names the row at one of those positions.</param>
internal sealed record Cells(IEnumerable<int> Indexes, Func<int, string> NameOf)
{
    /// <summary>The option that excuses just the row at a position, if that is meant to be empty.</summary>
    public Func<int, string?>? OptionToLeaveOut { get; init; }

    public static string Numbered(int index) => $"index {index.Invariant()}";

    /// <summary>The rows of these members, through the further dimensions of a rectangular array.</summary>
    public static Cells Of(Table table, List<MemberRow> rows, int stride, List<EnumLayout> innerLayouts)
    {
        var cells = Of(rows, stride);
        for (var dimension = 1; dimension < table.Dimensions.Length; dimension++)
        {
            var length = table.Dimensions[dimension];
            cells = cells.By(
                length,
                dimension <= innerLayouts.Count
                    ? Of(RowsOf(innerLayouts[dimension - 1]), 1)
                    : new(Enumerable.Range(0, length), index => index.Invariant())
            );
        }
        return cells;
    }

    /// <summary>Where a positional table has the row of each member.</summary>
    public static List<MemberRow> RowsOf(EnumLayout layout) =>
        layout.Members.ConvertAll(member => new MemberRow(member, (int)member.Position * layout.Options.Stride));

    private static Cells Of(List<MemberRow> rows, int stride)
    {
        Dictionary<int, string>? names = null;
        return new(Expand(rows, stride), index =>
            $"'{(names ??= rows.ToDictionary(row => row.Index, row => row.Member.Name))[index - (index % stride)]}'"
        );
    }

    private static IEnumerable<int> Expand(List<MemberRow> rows, int stride)
    {
        foreach (var row in rows)
        {
            for (var i = 0; i < stride; i++)
                yield return row.Index + i;
        }
    }

    private Cells By(int length, Cells inner) =>
        new(Indexes.SelectMany(outer => inner.Indexes.Select(index => (outer * length) + index)), index =>
            $"{NameOf(index / length)} by {inner.NameOf(index % length)}"
        );
}
