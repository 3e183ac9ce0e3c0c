using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Tool.Annotating;

/// <summary><c>[EndMarker]</c> or <c>[NoRow]</c> for one name of an enum.</summary>
internal sealed record EnumMark(EnumInfo Enum, EnumField Field, string Attribute);

/// <summary>
/// Finds the members that every table of an enum leaves out, which one mark on the enum says better than an <c>Except</c> on each.
/// </summary>
internal static class EnumMarks
{
    /// <param name="proposals">All that name the enum, in any dimension.</param>
    /// <param name="info">The enum.</param>
    public static List<EnumMark> For(List<Proposal> proposals, EnumInfo info)
    {
        var layouts = proposals
            .SelectMany(proposal => proposal.Layouts)
            .Where(layout => layout.Enum.MetadataName == info.MetadataName)
            .ToList();
        var shared = layouts[0]
            .Options.Except.Where(value => layouts.TrueForAll(layout => layout.Options.Except.Contains(value)))
            .Order()
            .ToList();
        var highestCovered = layouts.Max(layout => layout.Members.LastOrDefault()?.Value ?? 0);
        // That one table has no row for None says little about the enum. What follows the last real member does.
        var marked = shared.FindAll(value => value > highestCovered || proposals.Count > 1);
        var late = info.Fields.FindAll(field => field.Value > highestCovered);
        var end = late.Count > 0 && late.TrueForAll(field => marked.Contains(field.Value)) ? late.MinBy(field => field.Value) : null;
        return
        [
            .. marked
                .SelectMany(info.Named)
                .Select(field => new EnumMark(info, field, field == end && Words.SuggestEnd(field.Name) ? "EndMarker" : "NoRow")),
        ];
    }
}
