using TableCheck.Analysis;

namespace TableCheck.Rules.Annotated;

/// <summary>An initialiser that always throws while it fills its table: TBL005 if it adds a key twice, else TBL009.</summary>
internal static class ThrowRule
{
    /// <summary>True if it does, which has then been reported.</summary>
    public static bool Check(TableView view)
    {
        var repeats = view.Table.Repeats.FindAll(repeat => repeat.Throws);
        foreach (var repeat in repeats.Take(KeyRule.MostRepeats))
            view.Report(
                KeyRule.RepeatedKey,
                KeyRule.RepeatMessage(view, repeat.Second.Key, view.Shape.Key?.Enum, true),
                view.LocationOf(repeat.Second)
            );
        if (repeats.Count == 0 && view.Table.Thrown is { } thrown)
            view.Queries.NotFixed(view.Member, $"What {view.Name} holds", thrown);
        return repeats.Count > 0 || view.Table.Thrown is not null;
    }
}
