using TableCheck.Analysis;
using TableCheck.Diagnostics;

namespace TableCheck.Rules.Changed;

/// <summary>Runs the rules that compare enums with the baseline. Where none differs, nothing else is looked at.</summary>
internal static class ChangeRules
{
    public static Rule[] Descriptors => [NewMemberRule.Descriptor, MovedMemberRule.Descriptor];

    public static void Check(AssemblyQueries queries)
    {
        var changes = queries.Changes;
        if (changes.Count == 0)
            return;
        var followers = new Followers(queries, changes.ConvertAll(change => change.Enum));
        foreach (var change in changes)
        {
            queries.Guard(null, () => NewMemberRule.Check(queries, followers, change));
            queries.Guard(null, () => MemberAttributeRule.Check(queries, followers, change));
            queries.Guard(null, () => CombinedFlagsRule.Check(queries, followers, change));
            queries.Guard(null, () => MovedMemberRule.Check(queries, change));
        }
    }
}
