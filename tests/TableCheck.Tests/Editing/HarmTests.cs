using TableCheck.Tool;

namespace TableCheck.Tests.Editing;

[TestClass]
public class HarmTests
{
    private const string Source = """
        public enum Ore { Iron, Gold, Tin, Lead }
        public static class T
        {
            static readonly int[] Prices = [1, 2, 3, 4];
            public static int Price(Ore ore) => Prices[(int)ore];
        }
        """;

    [TestMethod]
    [DataRow("annotate")]
    [DataRow("init")]
    public void A_run_that_is_interrupted_puts_every_file_back(string command)
    {
        using var interruption = new CancellationTokenSource();
        var sandbox = new Sandbox(Source) { Cancellation = interruption.Token }.Write("packages.lock.json", "before");
        var builds = 0;
        sandbox.AfterBuild = () =>
        {
            if (++builds < 2)
                return;
            sandbox.Write("packages.lock.json", "after");
            interruption.Cancel();
        };
        sandbox.Run(ExitCodes.Interrupted, command);
        Assert.AreEqual((Source, "before"), (sandbox.Text, sandbox.Read("packages.lock.json")));
        Assert.AreEqual(
            "App.csproj Tables.cs packages.lock.json",
            string.Join(" ", Directory.GetFiles(sandbox.PathOf(".")).Select(Path.GetFileName).Order(StringComparer.Ordinal))
        );
    }

    [TestMethod]
    [DataRow("Tables.tt", "", "is generated")]
    [DataRow("Twin.csproj", "<Project Sdk='Microsoft.NET.Sdk' />", "also compiled by Twin.csproj")]
    [DataRow("packages.config", "<packages />", "uses packages.config")]
    [DataRow("Other.vbproj", "<Project><ItemGroup><Compile Include='.\\Tab*.cs' /></ItemGroup></Project>", "also compiled by Other.vbproj")]
    public void A_file_that_is_not_the_tools_to_edit_is_named(string file, string text, string reason)
    {
        var sandbox = new Sandbox(Source).Write(file, text);
        Assert.Contains(reason, sandbox.Run(1, "annotate"));
        Assert.AreEqual(Source, sandbox.Text);
    }

    [TestMethod]
    public void A_warning_that_would_break_the_build_is_accepted()
    {
        var sandbox = new Sandbox(Source + "public class U { static readonly int[] S = [1, 2, 3]; public int Of(Ore o) => S[(int)o]; }")
        {
            Recorded = ["#TreatWarningsAsErrors=true"],
        };
        Assert.Contains("accepted TBL101", sandbox.Run(0, "annotate"));
        sandbox.Run(0, "check");
    }

    [TestMethod]
    public void Annotate_writes_what_a_reviewer_would()
    {
        const string Members = """
            «using TableCheck;

            »public enum Fuel { Wood, Coal, Gas, Oil, Count }
            public static class T
            {
                const int Stops = 3;
                «[TableLength(Stops)] »static readonly int[] Fares = [5, 7, 9];
                «[TableFor(typeof(Fuel), Last = Fuel.Coal)] »static readonly int[] Ash = [1, 2];
                «[TableFor(typeof(Fuel))] »static readonly int[] Limits = [1, 2, 3, 4];
                public static int Fare(int stop) => Fares[stop % Stops];
                public static int AshOf(Fuel fuel) => fuel <= Fuel.Coal ? Ash[(int)fuel] : 0;
                public static void Fill(int[] tanks) { for (var i = 0; i < (int)Fuel.Count; i++) tanks[i] = Limits[i]; }
                «[TableFor(typeof(Fuel))] »static int Heat(Fuel fuel) => fuel switch { # _ => throw new System.ArgumentException() };
                public static int Twice(Fuel fuel, bool doubles) => doubles ? 2 * Heat(fuel) : Heat(fuel);
                «[CasesFor(typeof(Fuel))] »public static int First(Fuel[] all) => all[0] switch { # _ => 0 };
            }
            """;
        var marked = Members.Replace("#", "Fuel.Wood => 1, Fuel.Coal => 2, Fuel.Gas or Fuel.Oil => 3,").Replace("] »", "]\n    »");
        var sandbox = new Sandbox(Marked.Before(marked));
        sandbox.Run(0, "annotate", "--methods");
        Assert.AreEqual(Marked.After(marked), sandbox.Text);
    }
}
