using System.IO.Compression;

namespace TableCheck.Tests.Package;

[TestClass]
public class HostTests
{
    [TestMethod]
    public void The_portable_task_works_beside_another_task_with_another_Roslyn()
    {
        // ApiCompat loads the SDK's Roslyn, and a machine that the package has no native code for gets the portable task.
        var app = new Project(targets: Project.ApiCompatTask + """
            <Target Name="Other" BeforeTargets="TableCheck">
              <ValidateAssembliesTask LeftAssemblies="@(IntermediateAssembly)" RightAssemblies="@(IntermediateAssembly)"
                                      RoslynAssembliesPath="$(RoslynTargetsPath)/bincore" />
            </Target>
            """).WithTable(Fixture.FourPlans);
        app.Build().RejectsTheTableOf(app);
        app.Build("--no-restore", "-p:NETCoreSdkPortableRuntimeIdentifier=other").RejectsTheTableOf(app);
    }

    [TestMethod]
    public void The_installed_tool_finds_the_source_of_a_built_assembly()
    {
        var app = new Project(properties: "<TableCheckEnabled>false</TableCheckEnabled><PathMap>$(MSBuildProjectDirectory)=/_/</PathMap>")
            .WithTable(Fixture.FourPlans);
        app.Build().Logs();
        Command.Run(Packages.InstallTool(), app.Folder, ["check", "bin"]).RejectsTheTableOf(app);
    }

    [TestMethod]
    [TestCategory("Framework")]
    public void The_task_for_Visual_Studio_runs_on_the_NET_Framework_or_Mono()
    {
        var searched = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
        if (!OperatingSystem.IsWindows() && !searched.Any(folder => File.Exists(Path.Combine(folder, "mono"))))
            Assert.Inconclusive("This needs Windows or Mono: see scripts/mono.sh.");
        var folder = Workspace.NewFolder();
        ZipFile.ExtractToDirectory(Path.Combine(Packages.Feed, $"TableCheck.Build.{Packages.Version}.nupkg"), Path.Combine(folder, "package"));
        Command.Dotnet(Workspace.Repository, "build", "tests/TableCheck.FrameworkHost", "--artifacts-path", folder).Succeeded();
        var compiled = new Compiled(
            "static class T { [TableFor(typeof(DayOfWeek), Labels = true)] static readonly int[] Rows = [/* Monday */ 1, 2, 3, 4, 5, 6]; }");
        var host = Path.Combine(folder, "bin/TableCheck.FrameworkHost/debug/TableCheck.FrameworkHost.exe");
        var task = Path.Combine(folder, "package/tasks/net472/TableCheck.Build.dll");
        string[] arguments = [task, compiled.Save(), compiled.SourcePath, typeof(DayOfWeek).Assembly.Location];

        var run = OperatingSystem.IsWindows() ? Command.Run(host, folder, arguments) : Command.Run("mono", folder, [host, .. arguments]);
        var entry = run.Logs("error TBL001").Entries[0];
        Assert.AreEqual((compiled.SourcePath, 1, 85), (entry.File, entry.Line, entry.Column));
        Assert.Contains("TBL001", File.ReadAllText(Path.Combine(compiled.Folder, "tables.sarif")));
    }
}
