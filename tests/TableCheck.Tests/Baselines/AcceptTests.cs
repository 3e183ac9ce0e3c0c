using TableCheck.Baselines;
using TableCheck.Tests.Editing;

namespace TableCheck.Tests.Baselines;

[TestClass]
public class AcceptTests
{
    private const string Source = """
        public enum Ore { Iron, Gold, Tin, Lead }
        public static class T
        {
            static readonly int[] Prices = [1, 2, 3, 4];
            public static int Price(Ore ore) => Prices[(int)ore];
            public static int Rank(Ore ore) => ore switch { Ore.Iron => 1, Ore.Gold => 2, Ore.Tin => 3, _ => 0 };
        }
        """;

    [TestMethod]
    public void Init_writes_two_files_and_accepts_each_warning_by_what_it_lacks()
    {
        var sandbox = new Sandbox(Source.Replace("Lead }", "Lead, Zinc }"));
        var said = sandbox.Run(0, "init");
        Assert.Contains("Wrote Directory.Build.props\nWrote tablecheck.baseline\nTables.cs(4,27): accepted TBL101", said);
        Assert.Contains("0 warnings", sandbox.Run(0, "check"));
        Assert.DoesNotContain("Wrote", sandbox.Run(0, "init"));
        sandbox.Write(Sandbox.Main, Source.Replace("Lead }", "Lead, Zinc, Coal }")).Run(0, "accept");
        Assert.Contains("warning TBL101", sandbox.Run(0, "check", "--threshold", "0.5"));
        sandbox.Write(Sandbox.Main, Source).Run(0, "accept", "--warnings");
        Assert.DoesNotContain("TBL101", sandbox.Read(Baseline.FileName));
    }

    [TestMethod]
    public void Accept_says_what_it_waives_and_keeps_what_it_did_not_see()
    {
        var sandbox = new Sandbox(Source).Write(Baseline.FileName, "tablecheck baseline 1\r\nenum Other in Library\r\n  Only = 0\r\n");
        sandbox.Run(0, "accept");
        var recorded = sandbox.Read(Baseline.FileName);
        sandbox.Write(Sandbox.Main, Source.Replace("Lead }", "Lead, Zinc }"));
        Assert.Contains("+  Zinc = 4", sandbox.Run(1, "accept", "--verify-no-changes"));
        Assert.AreEqual(recorded, sandbox.Read(Baseline.FileName));
        Assert.Contains("accepted TBL013: The switch in 'T.Rank'", sandbox.Run(0, "accept"));
        Assert.AreEqual(recorded.Replace("Lead = 3\r\n", "Lead = 3\r\n  Zinc = 4\r\n"), sandbox.Read(Baseline.FileName));
        Assert.Contains("Only = 0", recorded);
    }

    [TestMethod]
    public void A_baseline_that_cannot_be_read_is_not_written_over()
    {
        var sandbox = new Sandbox(Source).Write(Baseline.FileName, "=======");
        Assert.Contains("TBL901", sandbox.Run(2, "accept"));
        Assert.AreEqual("=======", sandbox.Read(Baseline.FileName));
    }

    [TestMethod]
    public void Show_says_where_to_look() =>
        Assert.Contains(
            """
            Tables.cs(4,27): 'T.Prices' follows 4 of 4. Protected by nothing: no baseline records the enum.
            Tables.cs(6,44): the switch in 'T.Rank' follows 3 of 4.
            """,
            new Sandbox(Source).Run(0, "show", "Ore")
        );

    [TestMethod]
    public void Fix_knows_unlabelled_rows_from_the_baseline()
    {
        var sandbox = new Sandbox(Source);
        sandbox.Run(0, "accept");
        sandbox.Write(Sandbox.Main, Source.Replace("Iron, Gold", "Iron, Zinc, Gold")).Run(1, "fix");
        Assert.Contains("[/* Iron */ 1, /* Zinc */ TODO, /* Gold */ 2, /* Tin */ 3, /* Lead */ 4]", sandbox.Text);
    }
}
