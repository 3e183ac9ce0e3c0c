using System.Text;

namespace TableCheck.Tests.Editing;

/// <summary>
/// Sources in many layouts and encodings are annotated, their enum is shuffled, and they are mended. Each is run to see its rows.
/// </summary>
[TestClass]
[TestCategory("Slow")]
public class GeneratedEditTests
{
    private const int Western = 1252;

    private static readonly string[] Members = ["Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir", "Ginkgo"];

    [TestMethod]
    public void Each_member_keeps_its_row()
    {
        for (var seed = 1; seed <= Workspace.Cases("TABLECHECK_EDITS", 40); seed++)
            Try(new Random(seed), $"Seed {seed}");
    }

    private static void Try(Random random, string name)
    {
        var members = Members[..random.Next(3, Members.Length + 1)];
        var sandbox = new Sandbox { CodePage = random.Next(4) == 0 ? Western : null };
        var encoding = sandbox.CodePage is { } page
            ? Encoding.GetEncoding(page)
            : random.GetItems([new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode], 1)[0];
        var source = new RandomTables(random, members);
        sandbox.Write(Sandbox.Main, [.. encoding.GetPreamble(), .. encoding.GetBytes(source.Text)]).Write("Tree.cs", Enum(members));
        sandbox.Run(0, "check");
        var rows = sandbox.Dump();

        sandbox.Run(0, "annotate", "--labels");
        var annotated = sandbox.Bytes();
        var text = encoding.GetString(annotated[encoding.GetPreamble().Length..]);
        Assert.AreEqual(rows, sandbox.Dump(), name);
        Assert.IsTrue(IsPartOf(source.Text.Replace(",", ""), text), $"{name}: something was lost in\n{text}");
        Assert.IsTrue(text == text.ReplaceLineEndings(source.LineBreak), $"{name}: the line endings are mixed.");
        Assert.Contains("0 errors, 0 warnings", sandbox.Run(0, "check", "--min-coverage", "1"), name);
        Assert.DoesNotContain(" complete ", sandbox.Run(0, "list"), name);
        sandbox.Run(0, "annotate", "--labels");
        CollectionAssert.AreEqual(annotated, sandbox.Bytes(), name);

        random.Shuffle(members);
        sandbox.Write("Tree.cs", Enum(members)).Run(0, "fix");
        Assert.AreEqual(rows, sandbox.Dump(), $"{name}:\n{sandbox.Text}");
    }

    private static string Enum(string[] members) => $"namespace Woods {{ public enum Tree {{ {string.Join(", ", members)} }} }}";

    // Its characters are all there, in order.
    private static bool IsPartOf(string old, string text) =>
        text.Aggregate(0, (found, c) => found < old.Length && old[found] == c ? found + 1 : found) == old.Length;
}
