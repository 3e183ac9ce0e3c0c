using System.Text;
using TableCheck.Baselines;

namespace TableCheck.Tests.Baselines;

[TestClass]
public class FormatTests
{
    // Users have committed files like this one. It must open, whole, in every later release.
    private const string Version1 = """
        tablecheck baseline 1
        # The members that each enum had when this was last accepted. 'tablecheck accept' brings it up to date.

        enum Shop.Key in Shop%20App as ulong stable
          Up = 0
          # No longer sold.
          Down = 1 retired
          Top = 18446744073709551615

        enum Shop.Ore in Shop # reviewed
          Slag = -1
          Iron = 0

        enum System.DayOfWeek
          Sunday = 0

        warnings in Shop
          TBL101 Shop.T.Prices Zinc
          TBL105 Shop.T.Signs

        """;

    [TestMethod]
    public void Version_1_opens_whole()
    {
        var baseline = Recorded.Read(Version1);
        Assert.AreEqual(("Shop App", "ulong", true), (baseline.Enums[0].Assembly, baseline.Enums[0].Storage, baseline.Enums[0].IsStable));
        CollectionAssert.AreEqual(
            new RecordedMember[] { new("Up", 0), new("Down", 1, true), new("Top", ulong.MaxValue) },
            baseline.Enums[0].Members
        );
        Assert.AreEqual(new("Shop", "TBL101", "Shop.T.Prices", "Zinc"), baseline.Warnings[0]);
        Assert.AreEqual(Version1, BaselineWriter.TextOf(baseline, Version1));
    }

    [TestMethod]
    [DataRow("\r\n", "utf-8")]
    [DataRow("\r", "utf-8")]
    [DataRow(" \t\n\n", "utf-16")]
    public void How_it_was_saved_does_not_matter(string lineEnd, string encoding)
    {
        var path = Path.Combine(Workspace.NewFolder(), Baseline.FileName);
        File.WriteAllText(path, Version1.Replace("\n", lineEnd), Encoding.GetEncoding(encoding));
        Assert.AreEqual(BaselineWriter.TextOf(Recorded.Read(Version1)), BaselineWriter.TextOf(BaselineReader.Read(path)));
    }

    [TestMethod]
    [DataRow("", 1, "empty")]
    [DataRow("tablecheck baseline 2", 1, "Upgrade")]
    [DataRow("enum A", 1, "must start with")]
    [DataRow("tablecheck baseline 1\nenum A\n<<<<<<< HEAD", 3, "conflict marker")]
    [DataRow("tablecheck baseline 1\nenum A\n  B = one", 3, "no enum, member or warning")]
    [DataRow("tablecheck baseline 1\nenum A\nenum A", 3, "twice")]
    public void What_cannot_be_read_is_refused_with_its_line(string text, int line, string phrase)
    {
        var problem = Recorded.Read(text).Problem!;
        Assert.AreEqual(("TBL901", line), (problem.Code, problem.Location!.Line));
        Assert.Contains(phrase, problem.Message);
    }
}
