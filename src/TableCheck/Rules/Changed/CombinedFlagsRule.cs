using TableCheck.Analysis;
using TableCheck.Baselines;
using TableCheck.Diagnostics;
using TableCheck.Places;
using TableCheck.Tables;

namespace TableCheck.Rules.Changed;

/// <summary>TBL013 in the enum itself: a member such as <c>All</c> combined the other flags, and lacks the bit of a new one.</summary>
internal static class CombinedFlagsRule
{
    public static IEnumerable<Finding> Check(AssemblyQueries queries, Followers followers, EnumChange change)
    {
        var info = change.Enum;
        if (change.Used.Definition is null || !info.HasBits)
            yield break;
        foreach (var combined in EnumLayout.Distinct(info, field => change.EarlierValue(field.Value) is not null))
        {
            bool Has(decimal bit) => (info.Bits(combined.Value) & info.Bits(bit)) != 0;
            var ratio = followers.Counted(info).RatioOf(info.Fields.Select(field => field.Value).Where(Has));
            var (holder, lacking) = (change.Used.MemberNamed(combined.Name), change.NewToFollow.FindAll(member => !Has(member.Value)));
            if (lacking.Count > 0 && ratio.Reaches(queries.Settings.Threshold) && !followers.IsExempt(holder))
            {
                yield return queries.Finding(
                    NewMemberRule.Descriptor,
                    holder,
                    $"'{combined.Name}' combines {ratio.Others} other flags of '{info.Name}', but not the new {Phrases.Names(lacking)}. "
                        + $"Add {(lacking.Count == 1 ? "it" : "them")}{NewMemberRule.OrAccept}",
                    about: info
                );
            }
        }
    }
}
