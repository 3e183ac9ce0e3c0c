using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Changes;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Rules.Inferred;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>
/// <c>[RequiresFullTables]</c>: every table that such an enum indexes or keys has all its members.
/// No threshold or guard excuses it.
/// </summary>
internal static class FullTableRule
{
    public static void Check(AssemblyQueries queries)
    {
        if (
            !queries.Annotations.Exists(annotation => annotation.Name == "RequiresFullTables")
            && !queries.Code.Image.ForeignEnums.All.Any(info => info.RequiresFullTables)
        )
            return;
        var index = queries.Reads.Index;
        foreach (var table in index.Candidates.OfInterest())
            queries.Guard(table.Member, () => queries.Settled.UnionWith(Check(queries, table) ? [table] : []));
        foreach (var read in index.Lost)
            queries.Guard(read.Method, () => CheckLost(queries, read));
    }

    // True if a fault was reported.
    private static bool Check(AssemblyQueries queries, Candidate candidate)
    {
        if (
            candidate.Attributes.Contains("TableFor")
            || candidate.Attributes.Contains("PartialTable")
            || (candidate.Originals.Count > 0 && candidate.Reads.Count == 0)
        )
            return false;
        var before = queries.Findings.Count;
        if (candidate.Shape.Key is { Primitive: 0, Enum: { RequiresFullTables: true } key })
            CheckKeys(queries, candidate, key);
        foreach (var read in candidate.Reads)
        {
            if (read.Index.Enum is not { RequiresFullTables: true } info || candidate.Shape.Key?.Enum == info)
                continue;
            if (queries.Findings.Count > before)
                break;
            if (candidate.Shape.IsKeyed)
                CheckKeys(queries, candidate, info);
            else
                CheckLength(queries, candidate, read, info);
        }
        return queries.Findings.Count > before;
    }

    // A read whose table was not found within the limits cannot be passed.
    private static void CheckLost(AssemblyQueries queries, Read read)
    {
        if (read.Index.Enum is not { RequiresFullTables: true } info || queries.Reads.Index.Candidates.IsExempt(read.Method))
            return;
        var holder = Holders.Of(queries.Code, read.Method);
        queries.Report(
            Refusals.NotFixed,
            holder,
            $"The table that '{info.Name}' indexes in '{holder.ShortName}' was not found: "
                + $"it is handed on more often than the limit of {Limits.TraceDepth} steps. "
                + $"'{info.Name}' is marked RequiresFullTables: read it more directly, or write [PartialTable(\"why\")] on "
                + $"'{holder.ShortName}'.",
            queries.Source.LocationOf(read.Point)
        );
    }

    private static void CheckKeys(AssemblyQueries queries, Candidate candidate, EnumInfo info)
    {
        var layout = queries.Layouts.Of(info, IndexMode.Key);
        foreach (var view in Views(queries, candidate, info))
        {
            var missing = Expectation.KeysOf(view.Table) is { } keys
                ? layout.Members.FindAll(member => !keys.Contains(Number.Exactly(member.Value, info.Underlying).Bits))
                : null;
            if (missing is null)
                NotFixed(queries, candidate, info, view.Table.OpenKey ?? new("keys that are not constants"));
            else if (missing.Count > 0)
                view.Report(KeyRule.MissingKey, $"{KeyRule.Missing(view, layout, missing)}. {Demand(candidate, info)}");
            else
                continue;
            return;
        }
    }

    private static void CheckLength(AssemblyQueries queries, Candidate candidate, Read read, EnumInfo info)
    {
        var layout = queries.Layouts.Of(info);
        if (Views(queries, candidate, info) is not [var view, ..] || read.RowsIn(view.Table) is not { } rows)
            return;
        if (layout.All.FindAll(member => read.LastRowFor(member.Value) >= rows) is [_, ..] missing)
        {
            var shortfall = ShortTableRule.Shortfall(view, read, layout, layout.All[^1], missing);
            view.Report(TableForRule.RowCount, $"{shortfall} It is read in {queries.Reader(read, candidate)}. {Demand(candidate, info)}");
        }
    }

    // What the program fills as it runs, or what an object is given, is no table. What an initialiser builds is one.
    private static List<TableView> Views(AssemblyQueries queries, Candidate candidate, EnumInfo info)
    {
        var value = queries.Reads.ValueOf(candidate);
        if (value.WhyRowsUnknown is { } why && MayLackMember(queries, candidate, info, value))
            NotFixed(queries, candidate, info, why);
        var isFilledLater = candidate.Local is not null
            ? value.Rows == 0 || candidate.Reads.Exists(read => read.Site is { IsKeyed: true, IsStore: true })
            : value.Rows == 0
                && CollectionTypes.CanGrow(candidate.Member.Type)
                && (candidate.Member is not FieldDef { IsPrivate: true } || candidate.Aliases.Count > 0);
        return value.Rows is null || isFilledLater ? [] : value.Tables.ConvertAll(table => queries.View(candidate, table));
    }

    // For a table whose rows are not known. One that is handed to code which could change it is judged as its initialiser left it.
    private static bool MayLackMember(AssemblyQueries queries, Candidate candidate, EnumInfo info, TableValue value)
    {
        if (candidate.Local is not null)
            return value.WhyRowsUnknown!.IsLimit;
        if (candidate is not { Field: { } field, IsAssignedLate: false } || queries.IsState(candidate))
            return false;
        var isHandedOn = queries.Evaluator.Changes.Of(field, isDeep: false).Exists(change => change.Kind == ChangeKind.Remove);
        if (!isHandedOn || value.Value is not Collection written)
            return candidate.Member.IsStatic && !isHandedOn;
        var slots = written.StoredSlots;
        var keys = slots
            .Select(slot => written[slot] is Entry entry ? (Box.Open(entry.Key) as Number)?.As(info.Underlying) : slot)
            .ToHashSet();
        return slots.Count > 0 && queries.Layouts.Of(info, IndexMode.Key).Members.Exists(member => !keys.Contains(member.Value));
    }

    private static void NotFixed(AssemblyQueries queries, Candidate candidate, EnumInfo info, Unknown why)
    {
        var view = queries.View(candidate, new(0));
        view.Report(
            Refusals.NotFixed,
            $"Whether {view.Name} has every member is not fixed at build time: it depends on {why.Reason}. {Demand(candidate, info)}"
        );
    }

    private static string Demand(Candidate candidate, EnumInfo info) =>
        $"'{info.Name}' is marked RequiresFullTables: complete the table, or {Advice.Exempt(candidate)}.";
}
