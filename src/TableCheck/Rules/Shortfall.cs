using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Reads;
using TableCheck.Tables;

namespace TableCheck.Rules;

/// <summary>The sentence which says that a table is too short for the enum that indexes it.</summary>
internal static class Shortfall
{
    /// <param name="view">The table.</param>
    /// <param name="read">A read of it.</param>
    /// <param name="layout">The enum that it reads by.</param>
    /// <param name="top">The highest member that needs a row.</param>
    /// <param name="pastTheEnd">The members to blame, unless the rows show that the gap is elsewhere.</param>
    public static string Of(TableView view, Read read, EnumLayout layout, EnumMember top, List<EnumMember> pastTheEnd)
    {
        var (stride, first) = (read.Index.Stride, -Math.Floor((decimal)read.Index.Offset / read.Index.Stride));
        var needed = Math.Max(read.LastRowFor(top.Value) + 1, (top.Value - first + 1) * stride);
        var byValue = layout.With(
            layout.Options with
            {
                Mode = IndexMode.Value,
                First = first == 0 ? null : first,
                Last = top.Value,
                Stride = (int)stride,
            }
        );
        var gap = read.Dimension == 0 ? Gap.In(view, byValue) : null;
        var has =
            read.Dimension < view.Table.Dimensions.Length
                ? view.Has(read.Dimension)
                : $"Each row of {view.Name} has {Phrases.Rows(read.RowsIn(view.Table)!.Value)}";
        return $"{has} but '{layout.Enum.Name}', which indexes it, needs {needed.Invariant()}: {gap?.Phrase ?? Phrases.Lack(pastTheEnd)}.";
    }
}
