[assembly: Parallelize(Scope = ExecutionScope.MethodLevel)]

namespace TableCheck.Tests.Support;

/// <summary>What the tests of real builds share: one small program, and a way to say what a build must log.</summary>
[TestClass]
public static class Fixture
{
    /// <summary>Its table has three rows, and the table's name stands at line 4, column 27.</summary>
    internal const string Table = """
        internal static class Rates
        {
            [TableCheck.TableFor(typeof(Plan))]
            static readonly int[] Cents = { 0, 500, 2000 };
            internal static int Of(Plan plan) { return Cents[(int)plan]; }
        }
        """;

    internal const string ThreePlans = "public enum Plan { Free, Basic, Pro }";
    internal const string FourPlans = "public enum Plan { Free, Basic, Pro, Team }";

    [AssemblyCleanup]
    public static void DeleteScratch() => Workspace.Delete();

    internal static Project WithTable(this Project project, string plans) => project.Write("Rates.cs", Table).Write("Plan.cs", plans);

    /// <summary>Exactly these entries, such as "error TBL001", and the exit code that goes with them.</summary>
    internal static Command Logs(this Command command, params string[] kinds)
    {
        CollectionAssert.AreEquivalent(kinds, command.Entries.ConvertAll(entry => entry.Kind), command.Output);
        Assert.AreEqual(kinds.Any(kind => kind.StartsWith("error", StringComparison.Ordinal)), command.ExitCode != 0, command.Output);
        return command;
    }

    internal static void RejectsTheTableOf(this Command command, Project project)
    {
        var entry = command.Logs("error TBL001").Entries[0];
        Assert.AreEqual((project.PathOf("Rates.cs"), 4, 27), (entry.File, entry.Line, entry.Column));
    }

    internal static bool RanTheTask(this Command command) => command.Milliseconds("CheckTables") is not null;
}
