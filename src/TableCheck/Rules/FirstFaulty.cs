using TableCheck.Diagnostics;

namespace TableCheck.Rules;

/// <summary>For things that most likely share a fault, such as the rows of a jagged table, or the tables that a field may hold.</summary>
internal static class FirstFaulty
{
    /// <summary>The findings of the first that has any. The rest are not checked.</summary>
    public static List<Finding> Among<T>(IEnumerable<T> things, Func<T, IEnumerable<Finding>> check) =>
        things.Select(thing => check(thing).ToList()).FirstOrDefault(findings => findings.Count > 0) ?? [];
}
