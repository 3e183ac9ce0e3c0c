namespace TableCheck.Tests.Robustness;

/// <summary>What a fault in TableCheck itself does to a build. Here it is the prefilter that fails.</summary>
[TestClass]
public class FaultTests
{
    private const string Reader =
        "public static class T { static readonly int[] Rows = [1, 2]; public static int Of(E e) => Rows[(int)e]; }";

    [TestMethod]
    [DataRow("", "Discovery=warning", "warning TBL903")]
    [DataRow("", "Discovery=error", "warning TBL903")]
    [DataRow("", "Discovery=off", "")]
    [DataRow("[RequiresFullTables]", "Discovery=off", "error TBL903")]
    public void It_is_an_error_only_where_an_error_may_have_been_missed(string attribute, string setting, string expected)
    {
        var request = new Compiled($"{attribute} public enum E {{ A, B }} {Reader}").Request(setting);
        var report = Compiled.Check(request with { Prefilter = _ => throw new InvalidOperationException() });
        Assert.AreEqual(expected, string.Join(", ", report.Diagnostics.Select(found => $"{found.Severity} {found.Finding.Code}")));
    }
}
