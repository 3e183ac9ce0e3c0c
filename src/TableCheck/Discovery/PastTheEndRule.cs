using TableCheck.Rules;

namespace TableCheck.Discovery;

/// <summary>TBL104: a constant index, or a loop with a constant bound, goes past the end of a table.</summary>
internal static class PastTheEndRule
{
    public static void Check(DiscoveryContext context, Candidate candidate)
    {
        foreach (var access in candidate.Accesses)
        {
            var loop = access.Index is { IsConstant: false, Enum: null } ? CountedLoop.Around(context, access) : null;
            if (!access.Index.IsConstant && loop is null)
                continue;
            var highest = access.Index.Offset + (loop?.Highest ?? 0);
            if (context.View(candidate) is not { } view || access.RowsIn(view.Table) is not { } rows || highest < rows)
                continue;
            if (loop is null ? context.Guards.Cover(access, candidate) : context.Guards.CoverLoop(access, candidate, loop.Condition))
                continue;
            var place = context.PlaceOf(access, candidate);
            if (place is null || !context.Rules.Reported.Contains(place))
                view.Report(Codes.PastTheEnd, loop is null ? OfIndex(view, access, highest, rows) : OfLoop(view, access, highest, rows), place);
        }
    }

    private static string OfIndex(TableView view, Access access, long index, int rows) =>
        $"Index {index.Invariant()} is past the end of {view.Name}, which has {Phrases.Rows(rows)}. "
        + $"Add the row, or correct the index in '{access.Method.ShortName}'.";

    private static string OfLoop(TableView view, Access access, long highest, int rows) =>
        $"A loop in '{access.Method.ShortName}' goes up to index {highest.Invariant()}, but {view.Name} has {Phrases.Rows(rows)}. "
        + $"Add the missing rows and write [TableLength] with the loop's bound, or loop to the length of '{view.Member.WrittenName}'.";
}
