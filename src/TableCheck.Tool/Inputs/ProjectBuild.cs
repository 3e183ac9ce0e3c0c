using System.ComponentModel;
using System.Diagnostics;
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
internal static class ProjectBuild
{
    // As a variable, since a property on the command line would override a project's own use of it.
    private const string ImportHook = "CustomAfterDirectoryBuildTargets";

    // MSBuild compiles again if any import is newer than the assembly.
    private static readonly DateTime LongAgo = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static BuildOutcome Run(string path, List<string> options)
    {
        var folder = Directory.CreateTempSubdirectory("tablecheck-").FullName;
        try
        {
            var started = DateTime.UtcNow;
            var (exitCode, output) = Dotnet(path, options, Import(folder));
            var projects = Directory.GetFiles(folder, "*.record").Select(record => new BuiltProject(File.ReadLines(record), started))
                .DistinctBy(project => project.Assembly).OrderBy(project => project.Path + project.Assembly, StringComparer.Ordinal);
            return exitCode == 0 ? new([.. projects], null) : new([], output);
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

    private static string Import(string folder)
    {
        var tool = typeof(ProjectBuild).Assembly;
        foreach (var name in tool.GetManifestResourceNames())
        {
            using (var file = File.Create(Path.Combine(folder, name)))
            using (var resource = tool.GetManifestResourceStream(name)!)
                resource.CopyTo(file);
            File.SetLastWriteTimeUtc(Path.Combine(folder, name), LongAgo);
        }
        return Path.Combine(folder, "Record.targets");
    }

    private static (int ExitCode, string Output) Dotnet(string path, List<string> options, string import)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") is { Length: > 0 } known && File.Exists(known) ? known : "dotnet";
        var start = new ProcessStartInfo(host, ["build", path, "-nologo", "-tl:off", "-v:q", "-nr:false", "-clp:ErrorsOnly;NoSummary", .. options])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment[ImportHook] = Environment.GetEnvironmentVariable(ImportHook) is { Length: > 0 } own ? $"{own};{import}" : import;
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.WaitForExit();
        return (process.ExitCode, output.Result + errors.Result);
    }
}
