using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Changes;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>
/// <c>[RequiresFullTables]</c>: every table that such an enum indexes or keys has all its members.
/// No threshold or guard excuses it.
/// </summary>
internal static class FullTableRule
{
    public static List<Finding> Check(AssemblyQueries queries)
    {
        var isDeclaredHere = queries.Annotations.Exists(annotation => annotation.Name == "RequiresFullTables");
        if (!isDeclaredHere && !queries.Code.Image.ForeignEnums.All.Any(info => info.RequiresFullTables))
            return [];
        var index = queries.Reads.Index;
        List<Finding> findings = [];
        foreach (var table in index.Candidates.OfInterest())
            queries.Guard(table.Member, () =>
                findings.AddRange(Check(queries, table).Select(finding => finding.About(Subject.LengthOf(table), Subject.RowsOf(table))))
            );
        foreach (var read in index.Lost)
            queries.Guard(read.Method, () => findings.AddRange(CheckLost(queries, read)));
        return findings;
    }

    private static List<Finding> Check(AssemblyQueries queries, Candidate candidate)
    {
        var isOnlyACopy = candidate.Originals.Count > 0 && candidate.Reads.Count == 0;
        if (candidate.Attributes.Contains("TableFor") || candidate.Attributes.Contains("PartialTable") || isOnlyACopy)
            return [];
        if (
            candidate.Shape.Key is { Primitive: 0, Enum: { RequiresFullTables: true } key }
            && CheckKeys(queries, candidate, key).ToList() is [_, ..] findings
        )
            return findings;
        return FirstFaulty.Among(candidate.Reads, read => CheckRead(queries, candidate, read));
    }

    private static IEnumerable<Finding> CheckRead(AssemblyQueries queries, Candidate candidate, Read read)
    {
        if (read.Index.Enum is not { RequiresFullTables: true } info || candidate.Shape.Key?.Enum == info)
            return [];
        return candidate.Shape.IsKeyed ? CheckKeys(queries, candidate, info) : CheckLength(queries, candidate, read, info);
    }

    // A read whose table was not found within the limits cannot be passed.
    private static IEnumerable<Finding> CheckLost(AssemblyQueries queries, Read read)
    {
        if (read.Index.Enum is not { RequiresFullTables: true } info || queries.Reads.Index.Candidates.IsExempt(read.Method))
            yield break;
        var holder = Holders.Of(queries.Code, read.Method);
        yield return queries.Finding(
            Refusals.NotFixed,
            holder,
            $"The table that '{info.Name}' indexes in '{holder.ShortName}' was not found: "
                + $"it is handed on more often than the limit of {Limits.TraceDepth} steps. "
                + $"'{info.Name}' is marked RequiresFullTables: read it more directly, or write [PartialTable(\"why\")] on "
                + $"'{holder.ShortName}'.",
            queries.Source.LocationOf(read.Point)
        );
    }

    private static IEnumerable<Finding> CheckKeys(AssemblyQueries queries, Candidate candidate, EnumInfo info)
    {
        var layout = queries.Layouts.Of(info, IndexMode.Key);
        return CheckRowsAreKnown(queries, candidate, info).Concat(FirstFaulty.Among(Views(queries, candidate), CheckOne));

        IEnumerable<Finding> CheckOne(TableView view)
        {
            if (Expectation.KeysOf(view.Table) is not { } keys)
                return [NotFixed(queries, candidate, info, view.Table.OpenKey ?? new("keys that are not constants"))];
            var missing = layout.Members.FindAll(member => !keys.Contains(Number.Exactly(member.Value, info.Underlying).Bits));
            return missing.Count == 0
                ? []
                : [view.Finding(KeyRule.MissingKey, $"{KeyRule.Missing(view, layout, missing)}. {Demand(candidate, info)}")];
        }
    }

    private static IEnumerable<Finding> CheckLength(AssemblyQueries queries, Candidate candidate, Read read, EnumInfo info)
    {
        var layout = queries.Layouts.Of(info);
        var findings = CheckRowsAreKnown(queries, candidate, info);
        if (Views(queries, candidate) is not [var view, ..] || read.RowsIn(view.Table) is not { } rows)
            return findings;
        if (layout.All.FindAll(member => read.LastRowFor(member.Value) >= rows) is [_, ..] missing)
        {
            var shortfall = Shortfall.Of(view, read, layout, layout.All[^1], missing);
            var message = $"{shortfall} It is read in {queries.Reader(read, candidate)}. {Demand(candidate, info)}";
            findings.Add(view.Finding(TableForRule.RowCount, message));
        }
        return findings;
    }

    private static List<Finding> CheckRowsAreKnown(AssemblyQueries queries, Candidate candidate, EnumInfo info)
    {
        var value = queries.Reads.ValueOf(candidate);
        return value.WhyRowsUnknown is { } why && MayLackMember(queries, candidate, info, value)
            ? [NotFixed(queries, candidate, info, why)]
            : [];
    }

    // What the program fills as it runs, or what an object is given, is no table. What an initialiser builds is one.
    private static List<TableView> Views(AssemblyQueries queries, Candidate candidate)
    {
        var value = queries.Reads.ValueOf(candidate);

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

    private static Finding NotFixed(AssemblyQueries queries, Candidate candidate, EnumInfo info, Unknown why)
    {
        var view = queries.View(candidate, new(0));
        return view.Finding(
            Refusals.NotFixed,
            $"Whether {view.Name} has every member is not fixed at build time: it depends on {why.Reason}. {Demand(candidate, info)}"
        );
    }

    private static string Demand(Candidate candidate, EnumInfo info) =>
        $"'{info.Name}' is marked RequiresFullTables: complete the table, or {Advice.Exempt(candidate)}.";
}
