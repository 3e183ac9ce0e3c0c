using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Reads;

namespace TableCheck.Rules.Changed;

/// <summary>Runs the rules that compare enums with the baseline. Where none differs, nothing else is looked at.</summary>
internal static class ChangeRules
{
    public static Rule[] Descriptors => [NewMemberRule.Descriptor, MovedMemberRule.Descriptor];

    public static List<Finding> Check(AssemblyQueries queries, PlaceFinder places)
    {
        var changes = queries.Changes;
        if (changes.Count == 0)
            return [];
        var followers = Followers.OfChangedEnums(queries, places);
        List<Finding> findings = [];
        foreach (var change in changes)
        {
            queries.Guard(null, () => findings.AddRange(NewMemberRule.Check(queries, followers, change)));
            queries.Guard(null, () => findings.AddRange(MemberAttributeRule.Check(queries, followers, change)));
            queries.Guard(null, () => findings.AddRange(CombinedFlagsRule.Check(queries, followers, change)));
            queries.Guard(null, () => findings.AddRange(MovedMemberRule.Check(queries, followers.Tables, change)));
        }
        return findings;
    }

    /// <summary>What a finding about a place in a member is about. The table is null unless that place is one.</summary>
    public static Subject[] SubjectsOf(Member holder, Candidate? table, EnumInfo info)
    {
        Subject[] ofHolder = [Subject.CodeOf(holder), Subject.CodeOf(holder, info)];
        return table is null ? ofHolder : [.. ofHolder, Subject.LengthOf(table), Subject.RowsOf(table), Subject.ChangeOf(table, info)];
    }
}
