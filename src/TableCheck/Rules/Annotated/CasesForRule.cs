using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[CasesFor]</c>: each switch on the enum has a case for every member, or else the member as a whole names each.</summary>
internal static class CasesForRule
{
    public static void Check(AssemblyQueries queries, Annotation annotation)
    {
        var member = annotation.Member;
        if (TableForRule.EnumOf(queries, annotation, annotation.Arguments.Positional.FirstOrDefault()?.Value as TypeSig) is not { } info)
            return;
        var arguments = new OptionReader(annotation.Arguments, info);
        var layout = queries.Layouts.Of(info, arguments.Layout(queries.Layouts, isKeyed: true));
        if ((arguments.Problem ?? TableForOptions.RangeProblem(layout)) is { } problem)
        {
            queries.Misuse(annotation, problem);
            return;
        }
        queries.StatedLayouts.Ensure(member).Add(layout);
        var fields = string.Join(",", info.Fields.Select(field => field.Name + field.Value.Invariant()));
        var question = $"cases {info.MetadataName} {fields} for {string.Join(",", layout.Members.Select(needed => needed.Name))}";
        queries.Source.Passes(member, info, question, () => Check(queries, annotation, layout));
    }

    /// <summary>
    /// What must have every member: the switches in a member, or else one place for all that it names. Empty if it names none.
    /// </summary>
    public static List<Place> PlacesIn(AssemblyQueries queries, Member member, EnumInfo info)
    {
        var places = queries.PlacesOf(info).In(member, info);
        if (places.FindAll(place => place.Kind == PlaceKind.Switch) is [_, ..] switches)
            return switches;
        HashSet<decimal> named = [.. places.SelectMany(place => place.Members)];
        // In IL, an array of members is only data.
        if (
            TableShape.WrongForm(member) is null
            && TableShape.Of(member)?.Row.Enum == info
            && queries.Tables.Read(member).Tables is [var table]
        )
            named.UnionWith(
                Enumerable
                    .Range(0, Math.Min(table.FlatCount, Limits.Rows))
                    .Select(index => RowKeys.MemberInValue(table, index, info))
                    .OfType<decimal>()
            );
        return named.Count == 0 ? [] : [new(PlaceKind.List, member, named, () => queries.Source.Find(member)?.Name)];
    }

    private static bool Check(AssemblyQueries queries, Annotation annotation, EnumLayout layout)
    {
        var (member, info, before) = (annotation.Member, layout.Enum, queries.Findings.Count);
        var places = PlacesIn(queries, member, info);
        if (places.Count == 0)
            queries.Misuse(annotation, $"it names no member of '{info.Name}'. Put it on the member that has the switch");
        foreach (var place in places)
        {
            if (layout.Members.FindAll(needed => !place.Follows(needed.Value)) is not [_, ..] missing)
                continue;
            var (fault, remedy) =
                place.Kind == PlaceKind.Switch
                    ? ("has no case for", missing.Count == 1 ? "one" : "their cases")
                    : ("does not name", missing.Count == 1 ? "it" : "them");
            queries.Report(
                KeyRule.MissingKey,
                member,
                $"{Phrases.Capitalised(place.Name)} {fault} {Phrases.Names(missing)} of '{info.Name}'. "
                    + $"Add {remedy}, or write {Phrases.Except(layout, missing)}.{KeyRule.MarkerHint(layout, missing)}",
                place.Location(),
                info
            );
        }
        return queries.Findings.Count == before;
    }
}
