using TableCheck.Rules;

namespace TableCheck.Discovery;

/// <summary>TBL102: a table that is filled slot by slot, from the start and almost to the end.</summary>
internal static class UnfinishedTableRule
{
    private const int LongestSkipped = 100_000;

    public static void Check(DiscoveryContext context, Candidate candidate)
    {
        if (!IsWorthEvaluating(candidate)
            || context.View(candidate) is not { Table: { Changing: null, Dimensions.Length: 1, Count: > 0 and < LongestSkipped } table } view
            || table.RowAt(table.Count - 1) is not { IsBlank: true } last)
        {
            return;
        }
        var filled = Enumerable.Range(0, table.Count).TakeWhile(index => table.RowAt(index) is { IsBlank: false, Site.IsRepeated: false }).Count();
        if (!context.IsAlmost(filled, table.Count) || !Enumerable.Range(filled, table.Count - filled).All(index => table.RowAt(index).IsBlank)
            || HoleRule.IsWrittenOut(view, last.Site) != false)
            return;

        // The slots of end markers are left empty on purpose.
        var info = candidate.Enums.FirstOrDefault();
        var layout = info is null ? null : context.Lenient(info);
        var missing = layout?.All.FindAll(member => member.Value >= filled && member.Value < table.Count);
        if (missing is [])
            return;
        var which = missing is not null
            ? Phrases.Lack(missing)
            : table.Count - filled == 1 ? $"index {filled} is never assigned" : $"indexes {filled} to {table.Count - 1} are never assigned";
        var read = candidate.Accesses.Find(access => !access.Flow.Code[access.At].StoresElement) is { } first
            ? $" It is read in {context.Reader(first, candidate)}."
            : "";
        view.Report(Codes.AlmostFilled,
            $"{view.Subject} is filled slot by slot, but only {filled} of its {Phrases.Rows(table.Count)}: {which}.{read} "
            + (layout is null ? DiscoveryContext.Advice($"[TableLength({table.Count})]") : context.Advice(layout)));
    }

    // An object's own array is only a table if its constructor stores into it.
    private static bool IsWorthEvaluating(Candidate candidate) => candidate.Member.IsStatic
        ? candidate.Field is not null || candidate.Accesses.Count > 0
        : candidate.Accesses.Exists(access => access.Method.IsConstructor && access.Index.IsConstant);
}
