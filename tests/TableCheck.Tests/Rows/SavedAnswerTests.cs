namespace TableCheck.Tests.Rows;

/// <summary>What the parser said in one check is used in the next, for just as long as it is true.</summary>
[TestClass]
public class SavedAnswerTests
{
    private const string Source = """
        enum E { A, B }
        static class T
        {
            [TableFor(typeof(E), Labels = true)] static readonly string[] Rows =
            [
        #if SNIPPET
                "a", // A
        #else
                "a", // B
        #endif
                "b", // B
            ];
            [TableFor(typeof(E))] static readonly int[] Zero = { 0, 1 };
        }
        """;

    private readonly string folder = Workspace.NewFolder();

    private string Cache => Path.Combine(folder, "cache");

    [TestMethod]
    public void A_file_that_stays_the_same_is_parsed_once()
    {
        var compiled = new Compiled(Source, folder: folder);
        Assert.AreEqual("parsed", Check(compiled));
        Assert.AreEqual("", Check(compiled));
    }

    [TestMethod]
    [DataRow("\"b\", // B", "\"b\", // A", "parsed TBL006(11)")]
    [DataRow("{ A, B }", "{ B, A }", "parsed TBL006(7)")]
    public void An_edit_is_seen(string before, string after, string expected)
    {
        Check(new(Source, folder: folder));
        Assert.AreEqual(expected, Check(new(Source.Replace(before, after, StringComparison.Ordinal), folder: folder)));
    }

    [TestMethod]
    public void Saved_labels_are_held_against_an_enum_that_has_changed_elsewhere()
    {
        var table = Source.Replace("enum E { A, B }", "", StringComparison.Ordinal);
        string[] Library(string members) => [new Compiled($"public enum E {{ {members} }}", name: "Library").Save()];
        Assert.AreEqual("parsed", Check(new(table, folder: folder, libraries: Library("A, B"))));
        Assert.AreEqual("parsed TBL006(7)", Check(new(table, folder: folder, libraries: Library("B, A"))));
    }

    [TestMethod]
    public void Other_constants_mean_another_parse()
    {
        var compiled = new Compiled(Source, folder: folder);
        Check(compiled);
        Assert.AreEqual("parsed TBL006(9)", Check(compiled, defines: "OTHER"));
    }

    [TestMethod]
    public void A_cache_that_is_cut_short_anywhere_changes_no_verdict()
    {
        var compiled = new Compiled(Source, folder: folder);
        Check(compiled);
        var whole = File.ReadAllBytes(Cache);
        for (var length = 0; length < whole.Length; length += 13)
        {
            File.WriteAllBytes(Cache, whole[..length]);
            Assert.AreEqual("parsed", Check(compiled));
        }
    }

    private string Check(Compiled compiled, string defines = "SNIPPET")
    {
        List<string> events = [];
        var request = compiled.Request();
        var source = request.Source with
        {
            SavedAnswers = Cache,
            Defines = defines,
            LoadRoslyn = () =>
            {
                events.Add("parsed");
                return null;
            },
        };
        var findings = Compiled.Check(request with { Source = source }).Diagnostics;
        return string.Join(" ", events.Concat(findings.Select(found => $"{found.Finding.Code}({found.Location.Line})")));
    }
}
