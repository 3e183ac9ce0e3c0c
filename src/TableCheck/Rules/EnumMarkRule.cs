using TableCheck.Tables;

namespace TableCheck.Rules;

/// <summary>
/// <c>[EndMarker]</c> and <c>[NoRow]</c>: both stand on an enum's member, and no member that needs a row comes at or after the
/// end.
/// </summary>
internal static class EnumMarkRule
{
    private const int MostReported = 10;

    public static void Check(RuleContext context, Annotation annotation)
    {
        var owner = annotation.Member.Owner;
        if (owner.Facts.Enum is not { } info)
        {
            context.Misuse(annotation, "it belongs on a member of an enum");
            return;
        }
        var marker = annotation.Name == "EndMarker"
            ? info.Fields.FindAll(field => field.IsEndMarker).OrderBy(field => field.Value).FirstOrDefault()
            : null;
        if (marker?.Name != annotation.Member.Name)
            return;
        var late = EnumLayout.Distinct(info.Fields.FindAll(field => field.Value >= marker.Value && !field.IsEndMarker && !field.NeedsNoRow));
        foreach (var member in late.Take(MostReported))
        {
            var rest = member == late[Math.Min(late.Count, MostReported) - 1] && late.Count > MostReported
                ? $" So do {(late.Count - MostReported).Invariant()} more members."
                : "";
            context.Report(Codes.StaleCount, owner.FindField(member.Name) ?? annotation.Member,
                $"'{info.Name}.{member.Name}' {(member.Value == marker.Value ? "equals" : "follows")} the end marker '{marker.Name}'.{rest} Move it before '{marker.Name}', or put [NoRow] on it.");
        }
    }
}
