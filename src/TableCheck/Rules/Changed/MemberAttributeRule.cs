using TableCheck.Analysis;
using TableCheck.Baselines;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Places;

namespace TableCheck.Rules.Changed;

/// <summary>
/// TBL013 in the enum itself: a new member lacks an attribute that the others carry, or repeats arguments that were unique.
/// </summary>
internal static class MemberAttributeRule
{
    public static IEnumerable<Finding> Check(AssemblyQueries queries, Followers followers, EnumChange change)
    {
        var info = change.Enum;
        var recorded = info.Fields.FindAll(field => change.EarlierValue(field.Value) is not null);
        var types = recorded.SelectMany(field => field.Attributes).Select(attribute => attribute.Type).Distinct().Where(DescribesMember);
        foreach (var type in change.Used.Definition is null ? [] : types)
        {
            var carriers = recorded.FindAll(field => ArgumentsOf(field, type) is not null);
            var ratio = followers.Counted(info).RatioOf(carriers.Select(field => field.Value));
            var owners = carriers.GroupBy(field => ArgumentsOf(field, type)!).ToDictionary(alike => alike.Key, alike => alike.First());
            var areUnique = carriers.TrueForAll(field => owners[ArgumentsOf(field, type)!].Value == field.Value);
            foreach (var member in ratio.Reaches(queries.Settings.Threshold) ? change.NewToFollow : [])
            {
                var (holder, name) = (change.Used.MemberNamed(member.Name), NameOf(type));
                var arguments = member.Fields.Select(field => ArgumentsOf(field, type)).OfType<string>().FirstOrDefault();
                var fault =
                    arguments is null
                        ? $"The new '{member.Name}' lacks the attribute {name}, which {ratio.Others} other members of '{info.Name}' have. "
                            + "Give it one"
                    : areUnique && owners.TryGetValue(arguments, out var owner)
                        ? $"The new '{member.Name}' has the same {name} as '{owner.Name}', and no others of '{info.Name}' share one. "
                            + "Give it its own"
                    : null;
                if (fault is null)
                    owners[arguments!] = member.Fields[0];
                else if (!followers.IsExempt(holder))
                    yield return queries.Finding(NewMemberRule.Descriptor, holder, fault + NewMemberRule.OrAccept, about: info);
            }
        }
    }

    // That most members are obsolete says nothing about a new one.
    private static bool DescribesMember(string type) =>
        type is not ("System.ObsoleteAttribute" or "System.ComponentModel.EditorBrowsableAttribute")
        && !type.HasPrefix("TableCheck.")
        && !type.HasPrefix("System.Diagnostics.CodeAnalysis.")
        && !type.HasPrefix(MetadataNames.CompilerServices);

    private static string NameOf(string type) =>
        type.AfterLast('.').AfterLast('+') is var name && name.HasSuffix(nameof(Attribute)) ? name[..^nameof(Attribute).Length] : name;

    // Null if it has no such attribute.
    private static string? ArgumentsOf(EnumField field, string type) =>
        Array.FindAll(field.Attributes, attribute => attribute.Type == type) is [_, ..] own
            ? string.Join(" ", own.Select(attribute => Convert.ToBase64String(attribute.Arguments)))
            : null;
}
