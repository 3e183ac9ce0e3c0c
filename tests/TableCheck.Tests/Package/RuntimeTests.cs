using System.IO.Compression;

namespace TableCheck.Tests.Package;

/// <summary>The packed task on runtimes other than the SDK's, in a small host that stands in for MSBuild.</summary>
[TestClass]
[TestCategory("Slow")]
public class RuntimeTests
{
    private const string Source =
        "static class T { [TableFor(typeof(DayOfWeek), Labels = true)] static readonly int[] Rows = [/* Monday */ 1, 2, 3, 4, 5, 6]; }";

    private static readonly string CoreLibrary = typeof(DayOfWeek).Assembly.Location;

    private readonly string folder = Workspace.NewFolder();
    private readonly Compiled compiled = new(Source);

    [TestMethod]
    [TestCategory("Framework")]
    public void The_task_for_Visual_Studio_runs_on_the_NET_Framework_or_Mono()
    {
        if (!OperatingSystem.IsWindows() && !IsInstalled("mono"))
            Assert.Inconclusive("This needs Windows or Mono: see scripts/mono.sh.");
        var host = Publish("tests/TableCheck.TaskHost", "-f", "net472") + ".exe";
        string[] arguments = [Unpacked("net472"), compiled.Save(), compiled.SourcePath, CoreLibrary];
        RejectsTheTable(
            OperatingSystem.IsWindows() ? Command.Run(host, folder, arguments) : Command.Run("mono", folder, [host, .. arguments]),
            compiled.SourcePath
        );
    }

    [TestMethod]
    public void The_portable_task_runs_on_NET_8()
    {
        var host = Publish("tests/TableCheck.TaskHost", "-f", "net8.0", "--self-contained", "--use-current-runtime");
        var run = Command.Run(host, folder, [Unpacked("net8.0"), compiled.Save(), compiled.SourcePath, CoreLibrary]);
        RejectsTheTable(run, compiled.SourcePath);
        Assert.Contains("Running on .NET 8.", run.Output);
    }

    [TestMethod]
    [TestCategory("Wine")]
    public void The_precompiled_task_and_the_tool_take_Windows_paths()
    {
        if (Environment.GetEnvironmentVariable("TABLECHECK_WINE") is null)
            Assert.Inconclusive("This needs Wine: see scripts/wine.sh.");
        string[] windows = ["-r", "win-x64", "--self-contained", "-p:UseAppHost=true"];
        var host = Publish("tests/TableCheck.TaskHost", ["-f", "net10.0", .. windows]) + ".exe";
        var (assembly, source) = (OnDrive(compiled.Save()), OnDrive(compiled.SourcePath));
        var run = Wine(host, OnDrive(Unpacked("net8.0/win-x64")), assembly.ToUpperInvariant(), source, OnDrive(CoreLibrary));
        RejectsTheTable(run, source);
        Assert.Contains("Windows", run.Output);
        Assert.Contains("\"uri\": \"Snippet.cs\"", File.ReadAllText(Path.Combine(compiled.Folder, "tables.sarif")));

        var tool = Publish("src/TableCheck.Tool", windows) + ".exe";
        var root = OnDrive(compiled.Folder);
        var report = Wine(
            tool,
            "check",
            root.ToLowerInvariant(),
            assembly.ToUpperInvariant(),
            "--source-root",
            root.ToUpperInvariant(),
            "--json"
        );
        Assert.AreEqual(1, report.ExitCode, report.Output);
        // Once for the table, and once for its finding.
        Assert.HasCount(3, report.Output.Split("\"file\": \"Snippet.cs\""), report.Output);
    }

    private static bool IsInstalled(string program) =>
        Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Any(place => File.Exists(Path.Combine(place, program)));

    // Wine shows the machine's root as drive Z.
    private static string OnDrive(string path) => "Z:" + path.Replace('/', '\\');

    private Command Wine(params string[] arguments) =>
        Command.Run(
            "wine",
            folder,
            arguments,
            $"WINEPREFIX={Path.Combine(folder, "wine")}",
            "WINEDEBUG=-all",
            "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1"
        );

    // The program's path, without an extension.
    private string Publish(string project, params string[] options)
    {
        var output = Path.Combine(folder, Path.GetFileName(project));
        Command
            .Dotnet(Workspace.Repository, ["publish", project, "--artifacts-path", Path.Combine(folder, "built"), "-o", output, .. options])
            .Succeeded();
        return Path.Combine(output, Path.GetFileName(project));
    }

    private string Unpacked(string task)
    {
        ZipFile.ExtractToDirectory(
            Path.Combine(Packages.Feed, $"TableCheck.Build.{Packages.Version}.nupkg"),
            Path.Combine(folder, "package")
        );
        return Path.Combine(folder, "package", "tasks", task, "TableCheck.Build.dll");
    }

    private void RejectsTheTable(Command run, string source)
    {
        var entry = run.Logs("error TBL001").Entries[0];
        Assert.AreEqual((source, 1, 85), (entry.File, entry.Line, entry.Column));
        Assert.Contains("TBL001", File.ReadAllText(Path.Combine(compiled.Folder, "tables.sarif")));
    }
}
