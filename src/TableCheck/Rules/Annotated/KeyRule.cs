using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Source;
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

    public const int MostRepeats = 10;

    /// <summary>The row of each member, in the table's order; null once a fault has been reported.</summary>
    public static List<MemberRow>? Match(TableView view, EnumLayout layout, TableForOptions? options)
    {
        var (table, info) = (view.Table, layout.Enum);
        if (table.Count > Limits.Rows)
            return NotFixed(view, Budget.TooManyRows);
        Dictionary<decimal, int> rows = [];
        var repeats = table
            .Repeats.Take(MostRepeats)
            .Select(repeat => new Repeated(repeat.Second.Key, view.LocationOf(repeat.Second), repeat.Throws))
            .ToList();
        view.Queries.Repeated.UnionWith(
            table.Repeats.Select(repeat => repeat.Second.Site).OfType<Site>().Select(site => new CodePoint(site.Method, site.At))
        );
        List<int> empty = [];
        for (var index = 0; index < table.Count; index++)
        {
            var key = Box.Open(RowKeys.KeyOf(view, index, options));
            var value = RowKeys.ValueOf(key, info, byName: options is { Names: true });
            if (key is Null)
                empty.Add(index);
            else if (value is null && key is not Text)
                return NotFixed(view, key.WhyUnknown ?? new("a key that is not a constant"));
            else if (value is not null && !rows.ContainsKey(value.Value))
                rows[value.Value] = index;
            else if (value is not null && repeats.Count < MostRepeats)
                repeats.Add(new(key, view.LocationOf(index), false));
        }

        var missing = layout.Members.FindAll(member => !rows.ContainsKey(member.Value));
        if (missing.Count > 0 && table.Growing is { } growing)
            return NotFixed(view, growing);

        var holes = options is { Holes.AllowNull: true } ? [] : empty;
        if (missing.Count + repeats.Count + holes.Count == 0)
            return [.. layout.Members.Select(member => new MemberRow(member, rows[member.Value])).OrderBy(row => row.Index)];
        Report(view, layout, new(missing, repeats, holes), hasOptions: options is not null);
        return null;
    }

    /// <summary>The start of a message about missing keys, up to its first remedy.</summary>
    public static string Missing(TableView view, EnumLayout layout, List<EnumMember> missing)
    {
        var (keys, them) = missing.Count == 1 ? ("a key", "one") : ($"{missing.Count.Invariant()} keys", "them");
        return $"{view.Subject} lacks {keys} of '{layout.Enum.Name}': {Phrases.Lack(missing)}. Add {them}";
    }

    public static string RepeatMessage(TableView view, Value key, EnumInfo? info, bool throws, string lack = "")
    {
        var aliases =
            info is not null && Box.Open(key) is Number number
                ? info.Named(number.As(info.Underlying)).Skip(1).Select(alias => $"'{alias.Name}'").ToList()
                : [];
        var also = aliases.Count > 0 ? $" (also named {Phrases.List(aliases, aliases.Count)})" : "";
        var outcome = throws ? ", which throws at run time" : "";
        return $"{view.Subject} gives the key {Phrases.Show(key, info)}{also} twice{outcome}{lack}. "
            + "Remove one of the rows, or correct its key.";
    }

    // A row that was pasted and not changed, or left null, is one fault, although it also leaves a member out.
    private static void Report(TableView view, EnumLayout layout, Faults faults, bool hasOptions)
    {
        var (missing, repeats, holes) = faults;
        var isExplained = missing.Count <= repeats.Count + holes.Count;
        var lack = missing.Count > 0 && isExplained ? $", and {Phrases.Lack(missing)}" : "";
        foreach (var (key, location, throws) in repeats)
            view.Report(RepeatedKey, RepeatMessage(view, key, layout.Enum, throws, lack), location);
        foreach (var index in holes.Take(MostRepeats))
        {
            var hole = $"{view.Subject} has a hole: row {index.Invariant()} is null{lack}.";
            view.Report(HoleRule.Descriptor, $"{hole} Give it a value, or write AllowNull = true.", view.LocationOf(index));
        }
        if (!isExplained)
        {
            var remedy = ReadAgreement.Holds(view, layout) ? $", or {Phrases.LeaveOut(layout, missing, hasOptions)}" : "";
            view.Report(MissingKey, $"{Missing(view, layout, missing)}{remedy}.{MarkerHint(layout, missing)}");
        }
    }

    public static string MarkerHint(EnumLayout layout, List<EnumMember> missing) =>
        missing is [var only] && only == layout.All[^1] && Words.SuggestEnd(only.Name)
            ? $" If '{only.Name}' only marks the end, put [EndMarker] on it."
            : "";

    private static List<MemberRow>? NotFixed(TableView view, Unknown why)
    {
        view.Queries.NotFixed(view.Member, $"The set of keys of {view.Name}", why);
        return null;
    }

    private sealed record Repeated(Value Key, SourceLocation? Location, bool Throws);

    private sealed record Faults(List<EnumMember> Missing, List<Repeated> Repeats, List<int> Holes);
}
