using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Reads;

namespace TableCheck.Rules.Inferred;

/// <summary>TBL102: a table that is filled slot by slot, from the start and almost to the end.</summary>
internal static class UnfinishedTableRule
{
    public static readonly Rule Descriptor = new(
        "TBL102",
        "AlmostFilled",
        RuleKind.Guess,
        "A table is filled slot by slot, almost to the end.",
        Advice.Annotate
    )
    {
        Rank = Rank.UnfinishedTable,
    };

    private const int LongestSkipped = 100_000;

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Candidate candidate)
    {
        if (
            candidate is not { IsBare: true, Shape.IsKeyed: false }
            || !queries.Reads.FactsOf(candidate).MayBeUnfinished
            || !IsWorthEvaluating(queries, candidate)
        )
            return [];
        queries.Reads.Index.CompleteReads(candidate);
        if (queries.View(candidate) is not { Table: var table } view)
            return [];
        if (table is not { Changing: null, Dimensions.Length: 1, Count: > 0 and < LongestSkipped } || !table.RowAt(table.Count - 1).IsBlank)
            return [];
        var rows = Enumerable.Range(0, table.Count).Select(table.RowAt).ToList();
        var filled = rows.TakeWhile(row => row is { IsBlank: false, Site.IsRepeated: false }).Count();
        if (!queries.IsAlmost(filled, table.Count) || !rows.Skip(filled).All(row => row.IsBlank))
            return [];

        // The slots of end markers are left empty on purpose.
        var byEnum = candidate.Reads.Find(read => read.Index.Enum is not null);
        var expected = byEnum is null ? null : queries.Expected(byEnum, view.Table);
        var missing = expected?.Members.FindAll(member =>
            byEnum!.LastRowFor(member.Value) is var row && row >= filled && row < table.Count
        );
        if (missing is [] || BlankRows.IsWrittenOut(view, table.RowAt(table.Count - 1).Site) != false)
            return [];
        var which = missing is null ? Unassigned(filled, table.Count - 1) : Phrases.Lack(missing);
        var reader = candidate.Reads.Find(read => !read.Site.IsStore) is { } first
            ? $" It is read in {queries.Reader(first, candidate)}."
            : "";
        var attribute = expected is null ? $"[TableLength({table.Count})]" : Advice.Attribute(queries.Layouts, byEnum!, expected);
        var finding = view.Finding(
            Descriptor,
            $"{view.Subject} is filled slot by slot, but only {filled} of its {Phrases.Rows(table.Count)}: "
                + $"{which}.{reader} {Advice.For(candidate, attribute)}",
            items: missing?.Select(member => member.Name) ?? [(table.Count - filled).Invariant()]
        );
        return [finding.About(Subject.RowsOf(candidate))];
    }

    private static string Unassigned(int first, int last) =>
        first == last ? $"index {first} is never assigned" : $"indexes {first} to {last} are never assigned";

    // An object's own array is only a table if its constructor stores into it. A method's is mostly a buffer, unless an enum only reads it.
    private static bool IsWorthEvaluating(AssemblyQueries queries, Candidate candidate)
    {
        if (candidate.IsAssignedLate || (candidate.Local is not null && !candidate.Enums.Any()))
            return false;
        if (candidate is { Local: null, Member.IsStatic: true, Field: not null, Originals: [] })
            return true;
        queries.Reads.Index.CompleteReads(candidate, inConstructors: candidate is { Local: null, Member.IsStatic: false });
        return candidate switch
        {
            { Local: not null } => !candidate.Reads.Exists(read => read is { Site.IsStore: true, Index.Enum: not null }),
            { Member.IsStatic: true } => candidate.Reads.Count > 0,
            _ => candidate.Reads.Exists(read => read.Method.IsConstructor && read.Index is { Enum: null, IsCounter: false }),
        };
    }
}
