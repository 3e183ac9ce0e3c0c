using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using TableCheck.Diagnostics;

namespace TableCheck.Tool.Inputs;

/// <summary>What <c>dotnet build</c> did.</summary>
/// <param name="Projects">The compilations, by project.</param>
/// <param name="Failure">What it printed, if it failed.</param>
internal sealed record BuildOutcome(List<BuiltProject> Projects, string? Failure);

/// <summary>Builds a project or solution.</summary>
/// <param name="path">Its file.</param>
/// <param name="options">Further arguments, such as the configuration.</param>
internal delegate BuildOutcome Builder(string path, List<string> options);

/// <summary>Builds with <c>dotnet build</c>, and learns what the compiler was given.</summary>
internal static partial class ProjectBuild
{
    /// <summary>Leaves the package's own check in the build.</summary>
    public const string WithGate = "-p:_TableCheckKeepsGate=true";

    // As variables, since a property on the command line would override a project's own use of them.
    private const string EarlyHook = "CustomAfterMicrosoftCommonTargets";
    private const string LateHook = "CustomAfterDirectoryBuildTargets";

    // MSBuild compiles again if any import is newer than the assembly.
    private static readonly DateTime LongAgo = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static BuildOutcome Run(string path, List<string> options, CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("tablecheck-").FullName;
        try
        {
            var started = DateTime.UtcNow;
            WriteImports(folder);
            var (exitCode, output) = Dotnet(path, options, folder, cancellation);
            var projects = Directory
                .GetFiles(folder, "*.record")
                .Select(record => new BuiltProject(File.ReadLines(record), started))
                .DistinctBy(project => project.Assembly)
                .OrderBy(project => project.Path + project.Assembly, StringComparer.Ordinal);
            return new([.. projects], exitCode == 0 ? Unseen(folder, output) : Errors(output));
        }
        catch (Win32Exception exception)
        {
            return new([], $"'dotnet' could not be started: {Phrases.OneLine(exception.Message)}");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string Errors(string output) =>
        output.HasPart("MSB1001") && output.HasPart("-tl:off")
            ? "The tool needs the .NET SDK 8 or later, and global.json asks for an older one. Build with that, and pass the assemblies."
        : output.Split('\n').Where(line => line.HasPart(": error ")).ToList() is [_, ..] errors ? string.Join('\n', errors)
        : output;

    // MSBuild names each project that it has built, also one that kept the imports out.
    private static string? Unseen(string folder, string output)
    {
        var seen = Directory.GetFiles(folder, "*.seen").SelectMany(File.ReadLines);
        var unseen = BuiltAssembly()
            .Matches(output)
            .Select(line => line.Groups[1].Value)
            .Where(name => !name.HasSuffix("proj"))
            .Where(name => name.All(char.IsAscii))
            .Except(seen)
            .ToList();
        return unseen.Count == 0
            ? null
            : string.Join(
                '\n',
                unseen.Select(name =>
                    $"{name} : error {Refusals.Unreadable.Code}: It sets both {EarlyHook} and {LateHook}, so the tool cannot see what it compiles. "
                    + "Append to one of them, or pass its assembly."
                )
            );
    }

    [GeneratedRegex(@"^  (\S.*?) -> .*\.(?:dll|exe)\r?$", RegexOptions.Multiline)]
    private static partial Regex BuiltAssembly();

    private static void WriteImports(string folder)
    {
        var tool = typeof(ProjectBuild).Assembly;
        foreach (var name in tool.GetManifestResourceNames())
        {
            using (var file = File.Create(Path.Combine(folder, name)))
            using (var resource = tool.GetManifestResourceStream(name)!)
                resource.CopyTo(file);
            File.SetLastWriteTimeUtc(Path.Combine(folder, name), LongAgo);
        }
    }

    private static (int ExitCode, string Output) Dotnet(string path, List<string> options, string folder, CancellationToken cancellation)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") is { Length: > 0 } known && File.Exists(known) ? known : "dotnet";
        var start = new ProcessStartInfo(host, ["build", path, "-nologo", "-tl:off", "-v:m", "-nr:false", "-clp:NoSummary", .. options])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var late = Path.Combine(folder, "Late.targets");
        start.Environment["_TableCheckDisplacedImport"] = Environment.GetEnvironmentVariable(EarlyHook) ?? "";
        start.Environment[EarlyHook] = Path.Combine(folder, "Record.targets");
        start.Environment[LateHook] = Environment.GetEnvironmentVariable(LateHook) is { Length: > 0 } own ? $"{own};{late}" : late;
        using var process = Process.Start(start)!;
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        process.WaitForExit();
        return (process.ExitCode, output.Result + errors.Result);
    }
}
