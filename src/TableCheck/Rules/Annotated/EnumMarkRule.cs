using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>
/// <c>[EndMarker]</c> and <c>[NoRow]</c>: both stand on an enum's member,
/// and no member that needs a row comes at or after the end.
/// </summary>
internal static class EnumMarkRule
{
    private const int MostReported = 10;

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Annotation annotation)
    {
        if (annotation.Member.Owner.Facts.Enum is not { } info)
            return [queries.Misuse(annotation, "it belongs on a member of an enum")];
        if (annotation.Name == "EndMarker" && FirstMarker(info) is { } marker && marker.Name == annotation.Member.Name)
            return CheckEnd(queries, annotation.Member, info, marker);
        return [];
    }

    private static EnumField? FirstMarker(EnumInfo info) =>
        info.Fields.FindAll(field => field.IsEndMarker).OrderBy(field => field.Value).FirstOrDefault();

    private static IEnumerable<Finding> CheckEnd(AssemblyQueries queries, Member marked, EnumInfo info, EnumField marker)
    {
        var late = EnumLayout.Distinct(info, field => field.Value >= marker.Value && !field.IsEndMarker && !field.NeedsNoRow);
        for (var i = 0; i < Math.Min(late.Count, MostReported); i++)
        {
            var verb = late[i].Value == marker.Value ? "equals" : "follows";
            var rest =
                i == MostReported - 1 && late.Count > MostReported ? $" So do {(late.Count - MostReported).Invariant()} more members." : "";
            yield return queries.Finding(
                CountOfRule.StaleCount,
                marked.Owner.FindField(late[i].Name) ?? marked,
                $"'{info.Name}.{late[i].Name}' {verb} the end marker '{marker.Name}'.{rest} "
                    + $"Move it before '{marker.Name}', or put [NoRow] on it."
            );
        }
    }
}
