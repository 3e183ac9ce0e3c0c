using TableCheck.Rules;

namespace TableCheck.Discovery;

/// <summary>TBL102: a table that is filled slot by slot, from the start and almost to the end.</summary>
internal static class UnfinishedTableRule
{
    private const int LongestSkipped = 100_000;

    public static void Check(DiscoveryContext context, Candidate candidate)
    {
        if (!IsWorthEvaluating(candidate) || context.View(candidate) is not { Table: var table } view)
            return;
        if (table is not { Changing: null, Dimensions.Length: 1, Count: > 0 and < LongestSkipped } || !table.RowAt(table.Count - 1).IsBlank)
            return;
        var rows = Enumerable.Range(0, table.Count).Select(table.RowAt);
        var filled = rows.TakeWhile(row => row is { IsBlank: false, Site.IsRepeated: false }).Count();
        if (!context.IsAlmost(filled, table.Count) || !rows.Skip(filled).All(row => row.IsBlank))
            return;
        if (HoleRule.IsWrittenOut(view, table.RowAt(table.Count - 1).Site) != false)
            return;

        // The slots of end markers are left empty on purpose.
        var info = candidate.Enums.FirstOrDefault();
        var layout = info is null ? null : context.Lenient(info);
        var missing = layout?.All.FindAll(member => member.Value >= filled && member.Value < table.Count);
        if (missing is [])
            return;
        var which = missing is null ? Unassigned(filled, table.Count - 1) : Phrases.Lack(missing);
        var read = candidate.Accesses.Find(access => !access.Flow.Code[access.At].StoresElement) is { } first
            ? $" It is read in {context.Reader(first, candidate)}."
            : "";
        view.Report(Codes.AlmostFilled,
            $"{view.Subject} is filled slot by slot, but only {filled} of its {Phrases.Rows(table.Count)}: {which}.{read} "
            + (layout is null ? DiscoveryContext.Advice($"[TableLength({table.Count})]") : context.Advice(layout)));
    }

    private static string Unassigned(int first, int last) =>
        first == last ? $"index {first} is never assigned" : $"indexes {first} to {last} are never assigned";

    // An object's own array is only a table if its constructor stores into it.
    private static bool IsWorthEvaluating(Candidate candidate) => candidate.Member.IsStatic
        ? candidate.Field is not null || candidate.Accesses.Count > 0
        : candidate.Accesses.Exists(access => access.Method.IsConstructor && access.Index.IsConstant);
}
