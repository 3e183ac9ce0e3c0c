using TableCheck.Tests.Editing;
using TableCheck.Tests.Places;

namespace TableCheck.Tests.Baselines;

/// <summary>
/// Source before and after a change, as <see cref="Marked"/> has it. The first is recorded, and the second gives the marked findings.
/// </summary>
internal static class Change
{
    public static void Check(string marked, InIL difference = InIL.Same, params string[] settings)
    {
        var before = new Compiled(Snippet.Unmarked(Marked.Before(marked)));
        var baseline = Recorded.Read(Recorded.TextOf(before));
        Assert.IsEmpty(Compiled.Check(before.Request("Discovery=off") with { Baseline = baseline }).Diagnostics);
        foreach (var level in Compiled.Levels)
        {
            var after = new Compiled(Snippet.Unmarked(Marked.After(marked)), level);
            Finders.Compare(Marked.After(marked), () => after.Request(settings) with { Baseline = baseline }, difference, level.ToString());
        }
    }

    /// <summary>The members of one class, after <c>Ore</c> has gained <c>Zinc</c>.</summary>
    public static void Members(string members, InIL difference = InIL.Same, params string[] settings) =>
        Check(
            $$"""
            public enum Ore { Iron, Gold, Tin, Lead«, Zinc» }
            public record Cart(Ore Load, Ore? Spare);
            public static class T
            {
            {{members}}
            }
            """,
            difference,
            settings
        );
}
