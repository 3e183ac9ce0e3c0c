using TableCheck.Analysis;
using TableCheck.Diagnostics;

namespace TableCheck.Rules.Annotated;

/// <summary>An initialiser that always throws while it fills its table: TBL005 if it adds a key twice, else TBL009.</summary>
internal static class ThrowRule
{
    public static List<Finding> Check(TableView view)
    {
        var repeats = view.Table.Repeats.FindAll(repeat => repeat.Throws);
        if (repeats.Count == 0 && view.Table.Thrown is { } thrown)
            return [view.Queries.NotFixed(view.Member, $"What {view.Name} holds", thrown)];
        return
        [
            .. repeats
                .Take(RepeatedKeys.MostReported)
                .Select(repeat => RepeatedKeys.Of(view, KeyRule.RepeatedKey, repeat, view.Shape.Key?.Enum)),
        ];
    }
}
