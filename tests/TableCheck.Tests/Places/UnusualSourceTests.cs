namespace TableCheck.Tests.Places;

/// <summary>No code is passed over because of the state that its source is in.</summary>
[TestClass]
public class UnusualSourceTests
{
    private const string Ore = "public enum Ore { Iron, Gold, Tin, Zinc }\n";
    private const string Lacking = "class T { int Of(Ore o) => o switch { Ore.Iron => 1, Ore.Gold => 2, Ore.Tin => 3, _ => 0 }; }\n";

    [TestMethod]
    public void A_file_that_is_gone_is_read_from_IL()
    {
        var compiled = new Compiled(Ore + Lacking);
        File.Delete(compiled.SourcePath);
        Assert.AreEqual("TBL013 in T.Of", Findings(compiled.Request()));
    }

    [TestMethod]
    public void Code_that_does_not_bind_is_read_from_IL()
    {
        var request = new Compiled($"#if SNIPPET\n{Ore}#endif\n{Lacking}").Request();
        Assert.AreEqual("TBL013 in T.Of", Findings(request with { Source = request.Source with { Defines = "" } }));
    }

    [TestMethod]
    public void A_file_need_not_be_named_as_CSharp()
    {
        // Only the source shows the case for Zinc.
        const string Source = """
            class T
            {
                int Of(Ore o)
                {
                    switch (o) { case Ore.Iron: return 1; case Ore.Gold: return 2; case Ore.Tin: return 3; case Ore.Zinc: default: return 0; }
                }
            }
            """;
        var compiled = new Compiled(Ore + Source, withSymbols: false);
        var renamed = Path.ChangeExtension(compiled.SourcePath, ".inc");
        File.Move(compiled.SourcePath, renamed);
        Assert.AreEqual("", Findings(compiled.Request() with { Source = new() { Files = () => [renamed] } }));
        Assert.AreEqual("TBL013 in T.Of", Findings(compiled.Request() with { Source = new() }));
    }

    [TestMethod]
    public void An_enum_of_another_assembly_need_leave_no_trace()
    {
        var library = new Compiled(Ore, name: "Mine").Save();
        const string Source =
            "class T { int Of(int n) => n switch { (int)Ore.Iron => 1, (int)Ore.Gold => 2, (int)Ore.Tin => 3, _ => 0 }; }";
        Assert.AreEqual("TBL013 in T.Of", Findings(new Compiled(Source, libraries: library).Request(), "Mine"));
    }

    private static string Findings(CheckRequest request, string assembly = "Snippet")
    {
        var baseline = Recorded.Read($"tablecheck baseline 1\nenum Ore in {assembly}\n  Iron = 0\n  Gold = 1\n  Tin = 2\n");
        var diagnostics = Compiled.Check(request with { Baseline = baseline }).Diagnostics;
        return string.Join(", ", diagnostics.Select(found => $"{found.Finding.Code} in {found.Finding.Member}"));
    }
}
