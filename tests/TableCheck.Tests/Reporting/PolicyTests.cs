namespace TableCheck.Tests.Reporting;

[TestClass]
public class PolicyTests
{
    private static readonly Compiled Program = new(
        """
        public enum Suit { Club, Diamond, Heart, Spade }
        public static class T
        {
            [TableFor(typeof(Suit))] static readonly int[] Annotated = [1];
            static readonly int[] Bare = [1, 2, 3];
            public static int Read(Suit suit) => Bare[(int)suit];
        }
        """
    );

    [TestMethod]
    [DataRow("", "error TBL001, warning TBL101")]
    [DataRow("Severity= Warning ", "warning TBL001, warning TBL101")]
    [DataRow("Severity=warning|Enforce=TRUE|NoWarn=TBL001", "error TBL001, warning TBL101")]
    [DataRow("Severity=warning|NoWarn=CS1591;tbl001, TBL101", "")]
    [DataRow("Discovery=off", "error TBL001")]
    [DataRow("Discovery=error", "error TBL001, error TBL101")]
    [DataRow("Discovery=error|NoWarn=TBL101", "error TBL001")]
    [DataRow("Discovery=error|NoWarn=TBL101|Enforce=true", "error TBL001, error TBL101")]
    [DataRow("WarningsAsErrors=TBL101", "error TBL001, error TBL101")]
    [DataRow("Severity=warning|TreatWarningsAsErrors=true|WarningsNotAsErrors=TBL101", "error TBL001, warning TBL101")]
    [DataRow("Threshold=0,76", "error TBL001")]
    [DataRow("Threshold=75 %", "error TBL001, warning TBL101")]
    [DataRow("MinRows=5", "error TBL001")]
    [DataRow("MaxWarnings=1", "error TBL001, warning TBL101")]
    [DataRow("MaxWarnings=1|Severity=warning", "warning TBL001, warning TBL101, error TBL201")]
    [DataRow("MinCoverage=50%", "error TBL001, warning TBL101")]
    [DataRow("MinCoverage=.51|Discovery=off", "error TBL001, error TBL202")]
    [DataRow("EndMarkers=s*e", "error TBL001")]
    public void Settings_decide_the_verdict(string settings, string expected) =>
        Assert.AreEqual(
            expected,
            string.Join(", ", Program.Check(settings.Split('|')).Diagnostics.Select(found => $"{found.Severity} {found.Finding.Code}"))
        );

    [TestMethod]
    [DataRow("Enabled", "maybe", "true or false")]
    [DataRow("Enforce", "1", "true or false")]
    [DataRow("Severity", "off", "error or warning")]
    [DataRow("Discovery", "on", "off, warning or error")]
    [DataRow("Threshold", "75", "from 0 to 1")]
    [DataRow("Threshold", "NaN", "from 0 to 1")]
    [DataRow("MinCoverage", "-0.1", "from 0 to 1")]
    [DataRow("MinRows", "1.5", "whole number")]
    [DataRow("MaxWarnings", "99999999999", "whole number")]
    [DataRow("EndMarkers", "*", "list of names")]
    public void A_bad_setting_is_named_with_what_is_allowed(string name, string value, string allowed)
    {
        var problem = Compiled.Settings($"{name}={value}").Problems.Single();
        Assert.AreEqual("TBL901", problem.Code);
        Assert.StartsWith($"TableCheck{name} is '{value}'", problem.Message);
        Assert.Contains(allowed, problem.Message);
    }
}
