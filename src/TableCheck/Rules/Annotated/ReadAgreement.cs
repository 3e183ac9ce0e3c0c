using TableCheck.Analysis;
using TableCheck.Reads;
using TableCheck.Reads.Verdicts;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>
/// Whether the code uses a table as some options say it does. Advice that it contradicts would pass the build while a read still throws.
/// </summary>
internal static class ReadAgreement
{
    /// <summary>True if each read finds every covered member at its own row, and no other member fails in one.</summary>
    /// <param name="view">The table.</param>
    /// <param name="layout">The options in question.</param>
    /// <param name="dimension">The dimension that they are for.</param>
    public static bool Holds(TableView view, EnumLayout layout, int dimension = 0)
    {
        var reads = view.Queries.Reads;
        if (view.Outer is not null || reads.Index.Candidates.Of(view.Member) is not { } table)
            return true;
        var all = view.Queries.Layouts.Lenient(layout.Enum);
        foreach (var read in table.Reads.FindAll(read => read.Index.Enum == layout.Enum && read.Dimension == dimension))
        {
            if (
                view.Table.Entries is null
                && layout.Options.Mode != IndexMode.Key
                && !layout.Members.TrueForAll(member => IsAtItsRow(read, layout, member))
            )
                return false;
            if (
                reads.JudgeOf(table) is { } judge
                && Expectation.Of(read, view.Table, all) is { } expected
                && expected.Missing.Exists(member => judge.Ask(read, member.Value) == Verdict.Fails)
            )
                return false;
        }
        return true;
    }

    private static bool IsAtItsRow(Read read, EnumLayout layout, EnumMember member) =>
        !read.Index.IsExact
            ? read.Index.Stride == layout.Options.Stride || read.Index.Stride == 1
            : Math.Floor(read.Index.For(member.Value) / layout.Options.Stride) == member.Position;
}
