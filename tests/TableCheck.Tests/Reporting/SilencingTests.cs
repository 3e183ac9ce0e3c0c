namespace TableCheck.Tests.Reporting;

[TestClass]
public class SilencingTests
{
    private const string Suppress = "System.Diagnostics.CodeAnalysis.SuppressMessage(\"TableCheck\", ";

    [TestMethod]
    public void A_pragma_holds_until_it_is_restored() =>
        Snippet.Discover(
            """
            #pragma warning disable CS0169, TBL101
            static readonly int[] Quiet = [1, 2, 3];
            #pragma warning restore TBL101
            static readonly int[] <<TBL101>>Loud = [1, 2, 3];
            #if NEVER
            #pragma warning disable TBL101
            #endif
            #pragma warning disable TBL103
            static readonly int[] <<TBL101>>Other = [1, 2, 3];
            #pragma warning disable
            static readonly int[] All = [1, 2, 3];
            [TableFor(typeof(Suit))] static readonly int[] <<TBL001>>Error = [1, 2, 3];
            public static int Read(Suit s) => Quiet[(int)s] + Loud[(int)s] + Other[(int)s] + All[(int)s];
            """
        );

    [TestMethod]
    public void An_attribute_holds_for_what_it_stands_on_or_names() =>
        Snippet.Check(
            $$"""
            [assembly: {{Suppress}}"TBL101:Almost long enough", Scope = "member", Target = "~F:Shop.T.Named")]
            namespace Shop;
            [{{Suppress}}"TBL101")] public static partial class Parts { }
            public static partial class Parts { static readonly int[] Rows = [1, 2, 3]; public static int Read(Suit s) => Rows[(int)s]; }
            public static class T
            {
                [{{Suppress}}"TBL101", Justification = "Spades are wild.")] static readonly int[] Own = [1, 2, 3];
                [{{Suppress}}"TBL103")] static readonly int[] <<TBL101>>NamedToo = [1, 2, 3];
                [{{Suppress}}"TBL001"), TableFor(typeof(Suit))] static readonly int[] <<TBL001>>Error = [1, 2, 3];
                static readonly int[] Named = [1, 2, 3];
                [{{Suppress}}"TBL104")] public static int Read(Suit s) => Own[(int)s] + NamedToo[(int)s] + Named[(int)s] + Own[3];
            }
            public enum Suit { Club, Diamond, Heart, Spade }
            """
        );

    [TestMethod]
    [DataRow(".editorconfig", "[*.cs]\ndotnet_diagnostic.TBL101.severity = none", "", "")]
    [DataRow(".editorconfig", "[*.cs]\r\ndotnet_diagnostic.tbl101.severity=Suggestion # later", "", "")]
    [DataRow(".editorconfig", "[*.vb]\ndotnet_diagnostic.TBL101.severity = none", "", "warning")]
    [DataRow(".editorconfig", "[Snippet.cs]\ndotnet_diagnostic.TBL101.severity = error", "", "error")]
    [DataRow(".editorconfig", "[*]\ndotnet_diagnostic.TBL101.severity = error", "NoWarn=TBL101", "")]
    [DataRow(".editorconfig", "[*]\ndotnet_diagnostic.TBL101.severity = warning", "Discovery=error", "warning")]
    [DataRow(".editorconfig", "[*]\ndotnet_diagnostic.TBL101.severity = none", "Discovery=error Enforce=true", "error")]
    [DataRow(".editorconfig", "[*]\ndotnet_analyzer_diagnostic.category-TableCheck.severity = error", "", "error")]
    [DataRow(".globalconfig", "is_global = true\ndotnet_diagnostic.TBL101.severity = none", "", "")]
    public void A_configuration_sets_the_severity(string file, string text, string settings, string severity)
    {
        var compiled = new Compiled(
            "public static class T { static readonly int[] Rows = new int[6]; public static int Read(DayOfWeek d) => Rows[(int)d]; }"
        );
        File.WriteAllText(Path.Combine(compiled.Folder, file), text);
        Assert.AreEqual(severity, string.Concat(compiled.Check(settings.Split(' ')).Diagnostics.Select(found => found.Severity)));
    }
}
