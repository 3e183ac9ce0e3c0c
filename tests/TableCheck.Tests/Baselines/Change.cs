using TableCheck.Tests.Editing;

namespace TableCheck.Tests.Baselines;

/// <summary>
/// Source before and after a change, as <see cref="Marked"/> has it. The first is recorded, and the second gives the marked findings.
/// </summary>
internal static class Change
{
    public static void Check(string marked, params string[] settings)
    {
        var before = new Compiled(Snippet.Unmarked(Marked.Before(marked)));
        var baseline = Recorded.Read(Recorded.TextOf(before));
        Assert.IsEmpty(Compiled.Check(before.Request("Discovery=off") with { Baseline = baseline }).Diagnostics);
        foreach (var level in Compiled.Levels)
        {
            var request = new Compiled(Snippet.Unmarked(Marked.After(marked)), level).Request(settings) with { Baseline = baseline };
            Snippet.Compare(Marked.After(marked), Compiled.Check(request).Diagnostics, level.ToString());
        }
    }

    /// <summary>The members of one class, after <c>Ore</c> has gained <c>Zinc</c>.</summary>
    public static void Members(string members) =>
        Check(
            $$"""
            public enum Ore { Iron, Gold, Tin, Lead«, Zinc» }
            public record Cart(Ore Load, Ore? Spare);
            public static class T
            {
            {{members}}
            }
            """
        );
}
