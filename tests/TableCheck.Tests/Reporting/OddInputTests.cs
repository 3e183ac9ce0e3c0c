using TableCheck.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Tests.Editing;

namespace TableCheck.Tests.Reporting;

[TestClass]
public class OddInputTests
{
    [TestMethod]
    public void Marks_of_direction_and_half_a_pair_are_spelled_out()
    {
        Assert.AreEqual("a\\u202Eb\\uD800 \U0001F600", Phrases.OneLine("a\u202Eb\uD800 \U0001F600"));
        Assert.AreEqual("\"\\ufffd\"\n", ((Json)"\uD800").ToString());
    }

    [TestMethod]
    public void A_placeholder_is_named_as_it_is_written() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side), Placeholder = false)] static bool <<TBL003 the placeholder false>>Of(Side s) => s == Side.Left;
            """
        );

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void A_path_through_a_link_is_in_the_repository()
    {
        var (real, link) = (Workspace.NewFolder(), Path.Combine(Workspace.NewFolder(), "link"));
        Directory.CreateSymbolicLink(link, real);
        Assert.AreEqual("A.cs", new Repository(real).Relative(Path.Combine(link, "A.cs")));
        Assert.AreEqual("A.cs", new Repository(link).Relative(Path.Combine(real, "A.cs")));
    }

    [TestMethod]
    [DataRow("#MSBuildTreatWarningsAsErrors=true", 1, "error TBL101")]
    [DataRow("#MSBuildWarningsAsMessages=TBL101", 0, "0 warnings")]
    [DataRow("#Enabled=false", 0, "was not checked")]
    public void The_tool_has_the_verdict_of_the_build(string property, int exitCode, string phrase)
    {
        const string Source =
            "public enum E { A, B, C, D } public class T { static readonly int[] R = [1, 2, 3]; public int Of(E e) => R[(int)e]; }";
        Assert.Contains(phrase, new Sandbox(Source) { Recorded = [property] }.Run(exitCode, "check"));
    }
}
