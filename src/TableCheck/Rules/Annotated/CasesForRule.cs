using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[CasesFor]</c>: each switch on the enum has a case for every member, or else the member as a whole names each.</summary>
internal static class CasesForRule
{
    public static IEnumerable<Finding> Check(AssemblyQueries queries, PlaceFinder finder, Annotation annotation)
    {
        if (annotation.NamedType?.Enum is not { } info)
            return [queries.NotAnEnum(annotation, annotation.NamedType)];
        var arguments = new OptionReader(annotation.Arguments, info);
        var layout = queries.Layouts.Of(info, arguments.Layout(queries.Layouts, isKeyed: true));
        if ((arguments.Problem ?? TableForOptions.RangeProblem(layout)) is { } problem)
            return [queries.Misuse(annotation, problem)];
        queries.StatedLayouts.Ensure(annotation.Member).Add(layout);
        var needed = MemberSet.Union(layout.Members.Select(member => finder.ValuesOf(info).Member(member.Value)));
        if (finder.ProvesCases(annotation.Member, info, needed))
            return [];
        return Check(queries, annotation, layout, PlacesIn(queries, finder, annotation.Member, info));
    }

    /// <summary>The end of a message about another attribute that does not fit, if this one would.</summary>
    public static string AsAlternative(AssemblyQueries queries, PlaceFinder finder, Member member, EnumInfo info) =>
        PlacesIn(queries, finder, member, info).Exists(place => place.Members.Count > 1)
            ? $". To ask only that each member has its case, write [CasesFor(typeof({info.Name}))] instead"
            : "";

    // What must have every member: the switches in a member, or else one place for all that it names. Empty if it names none.
    private static List<Place> PlacesIn(AssemblyQueries queries, PlaceFinder finder, Member member, EnumInfo info)
    {
        var places = finder.In(member, info);
        if (MainValuesOfSwitches(places) is [_, ..] switches)
            return switches;
        var values = finder.ValuesOf(info);
        var named = MemberSet.Union(places.Select(place => place.Followed)) & values.Members;
        // In IL, an array of members may be only data.
        if (
            TableShape.WrongForm(member) is null
            && TableShape.Of(member)?.Row.Enum == info
            && queries.Tables.Read(member).Tables is [var table]
        )
            named |= values.MembersWith(
                Enumerable
                    .Range(0, Math.Min(table.FlatCount, Limits.Rows))
                    .Select(index => RowKeys.MemberInValue(table, index, info))
                    .OfType<decimal>()
            );
        return named.IsEmpty ? [] : [new(PlaceKind.Mentions, member, values, named, () => queries.Source.LocationOf(member))];
    }

    /// <summary>A switch on a tuple has a place for each of its values. The one with the most cases is what it is a switch on.</summary>
    public static List<Place> MainValuesOfSwitches(IEnumerable<Place> places) =>
        [
            .. places
                .Where(place => place.Kind == PlaceKind.Switch)
                .GroupBy(place => place.SwitchIdentity ?? place)
                .Select(values => values.OrderByDescending(place => place.Members.Count).First()),
        ];

    private static IEnumerable<Finding> Check(AssemblyQueries queries, Annotation annotation, EnumLayout layout, List<Place> places)
    {
        var member = annotation.Member;
        var info = layout.Enum;
        if (places.Count == 0)
            yield return queries.Misuse(annotation, $"it names no member of '{info.Name}'. Put it on the member that has the switch");
        foreach (var place in places)
        {
            if (layout.Members.FindAll(needed => !place.Follows(needed.Value)) is [_, ..] missing)
                yield return queries
                    .Finding(KeyRule.MissingKey, member, Message(place, layout, missing), place.Location(), info)
                    .About(Subject.CodeOf(member, info));
        }
    }

    private static string Message(Place place, EnumLayout layout, List<EnumMember> missing)
    {
        var (fault, one, many) =
            place.Kind == PlaceKind.Switch ? ("has no case for", "one", "their cases") : ("does not name", "it", "them");
        return $"{Phrases.Capitalised(place.Name)} {fault} {Phrases.Names(missing)} of '{layout.Enum.Name}'. "
            + $"Add {(missing.Count == 1 ? one : many)}, or write {Phrases.Except(layout, missing)}.{KeyRule.MarkerHint(layout, missing)}";
    }
}
