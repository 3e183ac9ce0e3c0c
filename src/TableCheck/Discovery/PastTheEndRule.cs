using TableCheck.Rules;

namespace TableCheck.Discovery;

/// <summary>TBL104: a constant index, or a loop with a constant bound, goes past the end of a table.</summary>
internal static class PastTheEndRule
{
    public static void Check(DiscoveryContext context, Candidate candidate)
    {
        foreach (var access in candidate.Accesses)
        {
            var loop = access.Index.IsConstant || access.Index.Enum is not null ? null : CountedLoop.Around(context.Tracer, access);
            if ((access.Index.IsConstant ? access.Index.Offset : loop?.Highest + access.Index.Offset) is not { } highest
                || context.View(candidate) is not { } view || access.Dimension >= view.Table.Dimensions.Length
                || highest < view.Table.Dimensions[access.Dimension]
                || (loop is null ? context.Guards.Cover(access, candidate) : context.Guards.CoverLoop(access, candidate, loop.Condition)))
            {
                continue;
            }
            var place = context.PlaceOf(access, candidate);
            if (place is not null && context.Rules.Findings.Exists(finding => finding.Place == place))
                continue;
            var (name, rows) = (candidate.Member.WrittenName, view.Table.Dimensions[access.Dimension]);
            view.Report(Codes.PastTheEnd, loop is null
                ? $"Index {highest.Invariant()} is past the end of {view.Name}, which has {Phrases.Rows(rows)}. Add the row, or correct the index in '{access.Method.ShortName}'."
                : $"A loop in '{access.Method.ShortName}' goes up to index {highest.Invariant()}, but {view.Name} has {Phrases.Rows(rows)}. "
                    + $"Add the missing rows and write [TableLength] with the loop's bound, or loop to the length of '{name}'.", place);
        }
    }
}
