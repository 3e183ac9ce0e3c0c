using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Values;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>TBL004 and TBL005: in a table whose rows are found by key, each member is there exactly once.</summary>
internal static class KeyRule
{
    public static readonly Rule MissingKey = new(
        "TBL004",
        "MissingKey",
        RuleKind.Stated,
        "A member of the enum is not among a table's keys or values, or a method throws for it.",
        "Add its row or its case, or leave it out with Except or [NoRow]."
    );

    public static readonly Rule RepeatedKey = new(
        "TBL005",
        "RepeatedKey",
        RuleKind.Stated,
        "A table gives a key twice, perhaps through an alias.",
        "Remove one of the rows, or correct its key."
    );

    private const int MostHoles = 10;

    /// <param name="view">The table.</param>
    /// <param name="layout">The members that it needs.</param>
    /// <param name="options">Null for an inner dimension.</param>
    /// <param name="matched">If there is no finding, the row of each member, in the table's order.</param>
    public static List<Finding> Check(TableView view, EnumLayout layout, TableForOptions? options, out List<MemberRow> matched)
    {
        var table = view.Table;
        matched = [];
        if (table.Count > Limits.Rows)
            return [NotFixed(view, Budget.TooManyRows)];
        Dictionary<decimal, int> rows = [];
        List<int> repeated = [];
        List<int> empty = [];
        for (var index = 0; index < table.Count; index++)
        {
            var key = Box.Open(RowKeys.KeyOf(view, index, options));
            var value = RowKeys.ValueOf(key, layout.Enum, byName: options is { Names: true });
            if (key is Null)
                empty.Add(index);
            else if (value is null && key is not Text)
                return [NotFixed(view, key.WhyUnknown ?? new("a key that is not a constant"))];
            else if (value is not null && !rows.ContainsKey(value.Value))
                rows[value.Value] = index;
            else if (value is not null)
                repeated.Add(index);
        }

        var missing = layout.Members.FindAll(member => !rows.ContainsKey(member.Value));
        if (missing.Count > 0 && table.Growing is { } growing)
            return [NotFixed(view, growing)];

        var holes = options is { Holes.AllowNull: true } ? [] : empty;
        if (missing.Count + table.Repeats.Count + repeated.Count + holes.Count > 0)
            return FindingsFor(view, layout, options, new(missing, repeated, holes));
        matched = [.. layout.Members.Select(member => new MemberRow(member, rows[member.Value])).OrderBy(row => row.Index)];
        return [];
    }

    /// <summary>The start of a message about missing keys, up to its first remedy.</summary>
    public static string Missing(TableView view, EnumLayout layout, List<EnumMember> missing)
    {
        var (keys, them) = missing.Count == 1 ? ("a key", "one") : ($"{missing.Count.Invariant()} keys", "them");
        return $"{view.Subject} lacks {keys} of '{layout.Enum.Name}': {Phrases.Lack(missing)}. Add {them}";
    }

    // A row that was pasted and not changed, or left null, is one fault, although it also leaves a member out.
    private static List<Finding> FindingsFor(TableView view, EnumLayout layout, TableForOptions? options, Faults faults)
    {
        var (missing, repeatedRows, holes) = faults;
        var repeats = view.Table.Repeats;
        var isExplained = missing.Count <= Math.Min(repeats.Count + repeatedRows.Count, RepeatedKeys.MostReported) + holes.Count;
        var lack = missing.Count > 0 && isExplained ? $", and {Phrases.Lack(missing)}" : "";
        var findings = repeats
            .Select(repeat => RepeatedKeys.Of(view, RepeatedKey, repeat, layout.Enum, lack))
            .Concat(repeatedRows.Select(RepeatedRow))
            .Take(RepeatedKeys.MostReported)
            .ToList();
        foreach (var index in holes.Take(MostHoles))
        {
            var hole = $"{view.Subject} has a hole: row {index.Invariant()} is null{lack}.";
            findings.Add(view.Finding(HoleRule.Descriptor, $"{hole} Give it a value, or write AllowNull = true.", view.LocationOf(index)));
        }
        if (!isExplained)
        {
            var remedy = ReadAgreement.Holds(view, layout)
                ? $", or {Phrases.LeaveOut(layout, missing, hasOptions: options is not null)}"
                : "";
            findings.Add(view.Finding(MissingKey, $"{Missing(view, layout, missing)}{remedy}.{MarkerHint(layout, missing)}"));
        }
        return findings;

        Finding RepeatedRow(int index)
        {
            var key = Box.Open(RowKeys.KeyOf(view, index, options));
            return view.Finding(RepeatedKey, RepeatedKeys.Message(view, key, layout.Enum, throws: false, lack), view.LocationOf(index));
        }
    }

    public static string MarkerHint(EnumLayout layout, List<EnumMember> missing) =>
        missing is [var only] && only == layout.All[^1] && Words.SuggestEnd(only.Name)
            ? $" If '{only.Name}' only marks the end, put [EndMarker] on it."
            : "";

    private static Finding NotFixed(TableView view, Unknown why) =>
        view.Queries.NotFixed(view.Member, $"The set of keys of {view.Name}", why);

    private sealed record Faults(List<EnumMember> Missing, List<int> RepeatedRows, List<int> Holes);
}
