using TableCheck.Diagnostics;
using TableCheck.Rules.Inferred;

namespace TableCheck.Rules.Changed;

/// <summary>Runs the rules that compare enums with the baseline. Where none differs, nothing else is looked at.</summary>
internal static class ChangeRules
{
    public static Rule[] Descriptors => [NewMemberRule.Descriptor, MovedMemberRule.Descriptor];

    public static void Check(DiscoveryContext context)
    {
        var changes = context.Rules.Changes;
        if (changes.Count == 0)
            return;
        var followers = new Followers(context, changes.ConvertAll(change => change.Enum));
        foreach (var change in changes)
        {
            context.Rules.Guard(null, () => NewMemberRule.Check(context, followers, change));
            context.Rules.Guard(null, () => MemberAttributeRule.Check(context, followers, change));
            context.Rules.Guard(null, () => CombinedFlagsRule.Check(context, followers, change));
            context.Rules.Guard(null, () => MovedMemberRule.Check(context, change));
        }
    }
}
