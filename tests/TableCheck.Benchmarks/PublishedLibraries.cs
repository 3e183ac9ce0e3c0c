namespace TableCheck.Benchmarks;

/// <summary>The task on libraries from NuGet, each time in a new MSBuild process, against one pass over their IL. They are never run.</summary>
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
        <Target Name="Rehearse"><{Builds.Rehearsal} /></Target>
        <Target Name="Gate" DependsOnTargets="Compile">
          <CheckTables Assembly="$(RestorePackagesPath)/$(Checked)" Project="$(MSBuildProjectFullPath)" References="@(ReferencePath)" />
        </Target>
        <Target Name="Pass" DependsOnTargets="Compile"><TouchEveryByte Checked="$(RestorePackagesPath)/$(Checked)" /></Target>
        """;

    public static void Run()
    {
        var downloads = Typical.Concat(Heavy).Select(package => $"""<PackageDownload Include="{package.Name}" Version="[{package.Version}]" />""");
        var host = new Project(
            properties: "<TableCheckEnabled>false</TableCheckEnabled><RestoreAdditionalProjectFallbackFolders />",
            items: Project.Reference + string.Concat(downloads),
            targets: Targets);
        host.Dotnet("restore").Succeeded();
        Console.WriteLine("| Library | One pass | The task | Times | With no head start | Times |");
        var ratios = Array.ConvertAll(Typical, package => Compare(host, package));
        Console.WriteLine($"| Geometric mean | | | {Mean(ratios.Select(ratio => ratio.Rehearsed)):F1} | | {Mean(ratios.Select(ratio => ratio.Cold)):F1} |");
        Array.ForEach(Heavy, package => Compare(host, package));
    }

    private static double Mean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    private static (double Rehearsed, double Cold) Compare(Project host, Package package)
    {
        var path = $"{package.Name.ToLowerInvariant()}/{package.Version}/lib/{package.Framework}/{package.Assembly ?? package.Name}.dll";
        var runs = Enumerable.Range(0, Runs).Select(_ => (
            Pass: Build("Pass").Milliseconds(nameof(TouchEveryByte)),
            Rehearsed: Builds.Total(Build("Rehearse,Gate")),
            Cold: Builds.Total(Build("Gate")))).ToList();
        var (pass, rehearsed, cold) = ((double)runs.Min(run => run.Pass)!, runs.Min(run => run.Rehearsed), runs.Min(run => run.Cold));
        Console.WriteLine($"| {package.Name} {package.Version} | {pass} ms | {rehearsed:N0} ms | {rehearsed / pass:F1} | {cold:N0} ms | {cold / pass:F1} |");
        return (rehearsed / pass, cold / pass);

        // Cleaning makes the compiler run, which is when the rehearsal does.
        Command Build(string targets) => Builds.Measure(host, $"-t:Clean,{targets}", $"-p:Checked={path}");
    }

    private sealed record Package(string Name, string Version, string Framework, string? Assembly = null);
}
