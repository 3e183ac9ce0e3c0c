namespace TableCheck.Benchmarks;

/// <summary>
/// The task on libraries from NuGet, each time in a new MSBuild process, against one pass over their IL. They are never run.
/// </summary>
internal static class PublishedLibraries
{
    private const int Runs = 5;

    private static readonly Package[] Typical =
    [
        new("Markdig", "1.6.0", "net10.0"),
        new("NodaTime", "3.3.7", "net8.0"),
        new("Jint", "4.18.0", "net10.0"),
        new("Iced", "1.22.0", "netstandard2.1"),
        new("SixLabors.ImageSharp", "2.1.13", "netcoreapp3.1"),
        new("NHibernate", "5.7.0", "net10.0"),
    ];

    // The slowest that are known: their initialisers run long.
    private static readonly Package[] Heavy =
    [
        new("BouncyCastle.Cryptography", "2.7.0", "net6.0"),
        new("Oracle.ManagedDataAccess.Core", "23.26.400", "net8.0", "Oracle.ManagedDataAccess"),
        new("QLNet", "1.13.2", "net10.0"),
        new("linq2db", "6.6.0", "net10.0"),
    ];

    private static readonly string Targets = $"""
        <UsingTask TaskName="{nameof(TouchEveryByte)}" AssemblyFile="{typeof(TouchEveryByte).Assembly.Location}" />
        <Target Name="Gate" DependsOnTargets="Compile">
          <CheckTables Assembly="$(RestorePackagesPath)/$(Checked)" Project="$(MSBuildProjectFullPath)" References="@(ReferencePath)" />
        </Target>
        <Target Name="Pass" DependsOnTargets="Compile"><TouchEveryByte Checked="$(RestorePackagesPath)/$(Checked)" /></Target>
        """;

    public static void Run()
    {
        var downloads = Typical
            .Concat(Heavy)
            .Select(package => $"""<PackageDownload Include="{package.Name}" Version="[{package.Version}]" />""");
        var host = new Project(
            properties: "<TableCheckEnabled>false</TableCheckEnabled><RestoreAdditionalProjectFallbackFolders />",
            items: Project.Reference + string.Concat(downloads),
            targets: Targets
        );
        host.Dotnet("restore").Succeeded();
        Console.WriteLine("| Library | One pass | The task |");
        foreach (var package in Typical.Concat(Heavy))
        {
            var path =
                $"{package.Name.ToLowerInvariant()}/{package.Version}/lib/{package.Framework}/{package.Assembly ?? package.Name}.dll";
            var (pass, task) = (Best(host, path, "Pass", nameof(TouchEveryByte)), Best(host, path, "Gate", Builds.Task));
            Console.WriteLine($"| {package.Name} {package.Version} | {pass} ms | {task} ms |");
        }
    }

    private static int? Best(Project host, string path, string target, string task) =>
        Enumerable.Range(0, Runs).Min(_ => Builds.Measure(host, $"-t:{target}", $"-p:Checked={path}").Milliseconds(task));

    private sealed record Package(string Name, string Version, string Framework, string? Assembly = null);
}
