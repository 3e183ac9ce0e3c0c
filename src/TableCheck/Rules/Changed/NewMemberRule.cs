using TableCheck.Analysis;
using TableCheck.Baselines;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Tables;

namespace TableCheck.Rules.Changed;

/// <summary>TBL013: a place that followed an enum does not follow a member which the baseline lacks.</summary>
internal static class NewMemberRule
{
    public const string OrAccept = ", or run 'tablecheck accept' if it is right as it is.";

    public static readonly Rule Descriptor = new(
        "TBL013",
        "NewMemberNotFollowed",
        RuleKind.Inferred,
        "A switch, chain of tests, table or list that followed an enum does not follow its new member.",
        "Handle the member there, or run 'tablecheck accept' if it needs nothing."
    )
    {
        Rank = Rank.ChangedEnum,
    };

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Followers followers, EnumChange change)
    {
        if (change.NewToFollow.Count == 0)
            yield break;
        var info = change.Enum;
        foreach (var (place, ratio, mustFollow, table) in followers.Of(info))
        {
            // A table's attribute has the say on that table.
            if (!mustFollow || followers.IsExempt(place) || table?.Stated is not null)
                continue;
            var lacking = change.NewToFollow.FindAll(member =>
                !place.Follows(member.Value) && !place.KeepsOut(member.Value) && !IsLeftOut(queries, place, table, info, member)
            );
            if (lacking.Count == 0)
                continue;
            var finding = queries.Finding(Descriptor, place.Holder, Message(place, ratio, info, lacking), place.Location(), info);
            yield return finding.About(ChangeRules.SubjectsOf(place.Holder, table?.Candidate, info));
        }
    }

    // An attribute's options say so, or the member comes before the first row.
    private static bool IsLeftOut(AssemblyQueries queries, Place place, EnumTable? table, EnumInfo info, EnumMember member)
    {
        var stated = queries.StatedLayouts.GetValueOrDefault(place.Holder) ?? [];
        return stated.Exists(layout => Lacks(layout, info, member)) || Lacks(table?.Layout, info, member);
    }

    private static bool Lacks(EnumLayout? layout, EnumInfo info, EnumMember member) =>
        layout?.Enum == info && !layout.Members.Exists(other => other.Value == member.Value);

    private static string Message(Place place, MemberRatio ratio, EnumInfo info, List<EnumMember> lacking)
    {
        var (verb, one, many) = place.Kind switch
        {
            PlaceKind.Switch => ("handles", "Add a case for it", "Add their cases"),
            PlaceKind.Chain => ("tests for", "Test for it too", "Test for them too"),
            PlaceKind.Range => ("spans", "Widen it", "Widen it"),
            PlaceKind.Table => ("has a row for", "Add its row", "Add their rows"),
            _ => ("lists", "Add it", "Add them"),
        };
        return $"{Phrases.Capitalised(place.Name)} {verb} {ratio.Others} other members of '{info.Name}', "
            + $"but not the new {Phrases.Names(lacking)}. "
            + (lacking.Count == 1 ? one : many)
            + OrAccept;
    }
}
