using System.Diagnostics;
using System.Globalization;

namespace TableCheck.Tests.Package;

[TestClass]
[TestCategory("Slow")]
public class HostTests
{
    [TestMethod]
    public void The_portable_task_works_beside_another_task_with_another_Roslyn()
    {
        // ApiCompat loads the SDK's Roslyn, and a machine that the package has no native code for gets the portable task.
        var app = new Project(
            targets: Project.ApiCompatTask
                + """
                <Target Name="Other" BeforeTargets="TableCheck">
                  <ValidateAssembliesTask LeftAssemblies="@(IntermediateAssembly)" RightAssemblies="@(IntermediateAssembly)"
                                          RoslynAssembliesPath="$(RoslynTargetsPath)/bincore" />
                </Target>
                """
        ).WithTable(Fixture.FourPlans);
        app.Build().RejectsTheTableOf(app);
        app.Build("--no-restore", "-p:NETCoreSdkPortableRuntimeIdentifier=other").RejectsTheTableOf(app);
    }

    [TestMethod]
    public void The_installed_tool_finds_the_source_of_a_built_assembly()
    {
        var app = new Project(
            properties: "<TableCheckEnabled>false</TableCheckEnabled><PathMap>$(MSBuildProjectDirectory)=/_/</PathMap>"
        ).WithTable(Fixture.FourPlans);
        app.Build().Logs();
        var tool = Packages.InstallTool();
        Command.Run(tool, app.Folder, ["check", "bin"]).RejectsTheTableOf(app);

        app.Write("Plan.cs", Fixture.ThreePlans).Write("Labelled.cs", Labelled("/* Pro */ 2, /* Basic */ 1"));
        app.Build("--no-restore", "-p:ChecksumAlgorithm=SHA1").Logs();
        Command.Run(tool, app.Folder, ["check", "."]).Logs("error TBL006");
        app.Write("Labelled.cs", Labelled("/* Basic */ 1, /* Pro */ 2"));
        Command.Run(tool, app.Folder, ["check", "."]).Logs("error TBL009");

        static string Labelled(string rows) =>
            $"static class Labelled {{ [TableCheck.TableFor(typeof(Plan), Labels = true)] static readonly int[] Rows = [/* Free */ 0, {rows}]; }}";
    }

    [TestMethod]
    public void A_reused_node_sees_an_enum_that_has_changed_since_its_last_build()
    {
        var library = new Project("Lib.csproj", items: "").Write("Plan.cs", Fixture.ThreePlans);
        var app = new Project(
            items: Project.Reference + $"""<ProjectReference Include="{library.FilePath}" />""",
            targets: """
            <Target Name="NoteNode" BeforeTargets="TableCheck">
              <WriteLinesToFile File="nodes.txt" Lines="$([System.Environment]::ProcessId)" />
            </Target>
            """
        ).Write("Rates.cs", Fixture.Table);
        // A salt of its own keeps other builds off this node.
        string[] reuse =
        [
            "MSBUILDDISABLENODEREUSE=0",
            "MSBUILDNOINPROCNODE=1",
            $"MSBUILDNODEHANDSHAKESALT={Guid.NewGuid():N}",
            "MSBUILDENABLEALLPROPERTYFUNCTIONS=1",
        ];
        try
        {
            Build().Logs();
            library.Write("Plan.cs", Fixture.FourPlans);
            Build().RejectsTheTableOf(app);
            Assert.HasCount(1, Nodes());
        }
        finally
        {
            Nodes().ForEach(node => Process.GetProcessById(node).Kill());
        }

        Command Build() => Command.Run("dotnet", app.Folder, ["build", "-tl:off", "-m:1", "-nr:true"], reuse);

        List<int> Nodes() =>
            [.. File.ReadAllLines(app.PathOf("nodes.txt")).Distinct().Select(line => int.Parse(line, CultureInfo.InvariantCulture))];
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void A_build_that_is_cancelled_during_the_check_is_no_pass()
    {
        // The target signals MSBuild as Ctrl+C does, a moment after the check has begun on initialisers that never end.
        var endless = Enumerable.Range(0, 400).Select(n => $"[TableCheck.TableLength(1)] static int[] Rows{n}() {{ while (true) {{ }} }}");
        var app = new Project(
            targets: """
            <Target Name="Interrupt" BeforeTargets="TableCheck" Condition="'$(Interrupt)' == 'true'">
              <Exec Command="(sleep 0.3; kill -INT $([System.Environment]::ProcessId)) &gt;/dev/null 2&gt;&amp;1 &amp;" />
            </Target>
            """
        ).Write("Endless.cs", $"static class Endless {{ {string.Concat(endless)} }}");
        // A process that was started in the background ignores the signal, and hands that on.
        string[] build = ["--default-signal=INT", "dotnet", "build", "-tl:off", "-p:Interrupt=true"];
        var cancelled = Command.Run("env", app.Folder, build, "MSBUILDENABLEALLPROPERTYFUNCTIONS=1");

        Assert.Contains("cancel", cancelled.Output);
        Assert.DoesNotContain("TBL", cancelled.Output);
        Assert.AreNotEqual(0, cancelled.ExitCode);
        Assert.IsEmpty(Directory.GetFiles(app.Folder, "*.stamp", SearchOption.AllDirectories));
        Assert.IsFalse(File.Exists(app.PathOf("bin/Debug/net10.0/App.dll")));
    }
}
