using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Rules;
using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>
/// <c>[RequiresFullTables]</c>: every table that such an enum indexes or keys has all its members.
/// No threshold or guard excuses it.
/// </summary>
internal static class FullTableRule
{
    /// <summary>True if a fault was reported.</summary>
    public static bool Check(DiscoveryContext context, Candidate candidate)
    {
        if (candidate.Attributes.Contains("TableFor") || candidate.Attributes.Contains("PartialTable"))
            return false;
        var before = context.Rules.Findings.Count;
        if (candidate.Shape.Key is { Primitive: 0, Enum: { RequiresFullTables: true } key })
            CheckKeys(context, candidate, key);
        foreach (var access in candidate.Accesses)
        {
            if (access.Index.Enum is not { RequiresFullTables: true } info || candidate.Shape.Key?.Enum == info)
                continue;
            if (context.Rules.Findings.Count > before)
                break;
            if (candidate.Shape.IsKeyed)
                CheckKeys(context, candidate, info);
            else
                CheckLength(context, candidate, access, info);
        }
        return context.Rules.Findings.Count > before;
    }

    private static void CheckKeys(DiscoveryContext context, Candidate candidate, EnumInfo info)
    {
        var layout = context.Rules.Layouts.Of(info, IndexMode.Key);
        foreach (var view in Views(context, candidate, info))
        {
            if (MissingKeyRule.Missing(view, layout) is not { } missing)
                NotFixed(context, candidate, info, view.Table.OpenKey ?? new("keys that are not constants"));
            else if (missing.Count > 0)
                view.Report(Codes.MissingKey, $"{KeyRule.Missing(view, layout, missing)}. {Demand(info)}");
            else
                continue;
            return;
        }
    }

    private static void CheckLength(DiscoveryContext context, Candidate candidate, Access access, EnumInfo info)
    {
        var layout = context.Rules.Layouts.Of(info);
        if (Views(context, candidate, info) is not [var view, ..] || access.RowsIn(view.Table) is not { } rows)
            return;
        if (layout.All is [.., var top] && top.Value + access.Index.EnumOffset >= rows)
        {
            view.Report(Codes.RowCount,
                $"{ShortTableRule.Shortfall(view, access, layout, rows)} It is read in {context.Reader(access, candidate)}. {Demand(info)}");
        }
    }

    // What the program fills as it runs, or what an object is given, is no table. What an initialiser builds is one.
    private static List<TableView> Views(DiscoveryContext context, Candidate candidate, EnumInfo info)
    {
        var value = context.Rules.Tables.Read(candidate.Member);
        if (value.RowsDoubt is { } why && candidate is { Member.IsStatic: true, Field: not null } && !context.IsState(candidate))
            NotFixed(context, candidate, info, why);
        if (value.Rows is null)
            return [];
        return value.Tables.ConvertAll(table => new TableView(context.Rules, candidate.Member, table, candidate.Shape));
    }

    private static void NotFixed(DiscoveryContext context, Candidate candidate, EnumInfo info, Unknown why) =>
        context.Rules.Report(Codes.NotFixed, candidate.Member,
            $"Whether '{candidate.Member.ShortName}' has every member is not fixed at build time: it depends on {why.Reason}. {Demand(info)}");

    private static string Demand(EnumInfo info) =>
        $"'{info.Name}' has [RequiresFullTables]: complete the table, or write [PartialTable(\"why\")] on it.";
}
