using TableCheck.Tool.Editing;

namespace TableCheck.Tool.Annotating;

/// <summary>Makes one proposal for each declaration out of those of the frameworks and projects that compile it.</summary>
internal static class Agreement
{
    public static List<Proposal> Among(List<Survey> surveys, List<Leftover> leftovers)
    {
        List<Proposal> agreed = [];
        var refused = surveys.SelectMany(survey => survey.Refused).ToHashSet();
        foreach (
            var all in surveys
                .SelectMany(survey => survey.Proposals)
                .GroupBy(proposal => proposal.Identity)
                .Where(all => !refused.Contains(all.Key))
        )
        {
            var unordered = all.Select(proposal => proposal with { Evidence = new(), Comments = null }).ToList();
            var first = all.First();
            if (AreAlike(all) && Merged([.. all]) is { } proposal)
                agreed.Add(proposal);
            else if (!first.IsAddition && AreAlike(unordered))
                agreed.Add(unordered[0]);
            else if (!first.IsAddition)
                leftovers.Add(
                    new(
                        first.Member,
                        first.Location,
                        $"{first.Name} needs different options in different frameworks or projects. Write its attribute under #if."
                    )
                );
        }
        return agreed;
    }

    private static bool AreAlike(IEnumerable<Proposal> proposals) => proposals.Select(AttributeText.ToPaste).Distinct().Count() == 1;

    // Each framework labels the rows that it sees. Null if two give one row different names.
    private static Proposal? Merged(List<Proposal> all)
    {
        var comments = all.Select(proposal => proposal.Comments).OfType<(Source.SourceFile File, List<TextEdit> Edits)>().ToList();
        var edits = comments.SelectMany(own => own.Edits).Distinct().ToList();
        return comments.Count == 0 ? all[0]
            : edits.DistinctBy(edit => edit.Start).Count() == edits.Count
            && comments.TrueForAll(own => own.File.Text == comments[0].File.Text)
                ? all[0] with
                {
                    Comments = (comments[0].File, edits),
                }
            : null;
    }
}
