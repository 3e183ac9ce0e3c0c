using Microsoft.Build.Framework;
using TableCheck.Baselines;
using TableCheck.Configuration;
using TableCheck.Diagnostics;
using TableCheck.Files;
using TableCheck.Metadata;
using TableCheck.Reporting;

namespace TableCheck.Build;

/// <summary>Checks the assembly that the compiler has just written. Properties go in, and log entries come out.</summary>
[MSBuildMultiThreadableTask]
public sealed partial class CheckTables : Microsoft.Build.Utilities.Task, ICancelableTask, IDisposable
{
    private readonly CancellationTokenSource cancellation = new();

    public void Cancel() => cancellation.Cancel();

    public void Dispose() => cancellation.Dispose();

    public override bool Execute()
    {
        HasRun = true;

#if NETFRAMEWORK
        using var dependencies = new Dependencies(loadRoslyn: () => Roslyn.Load(FullPaths(CompilerFolders)));
#endif
        try
        {
            return Check();
        }
        catch (OperationCanceledException)
        {
            return false;
        }
        catch (Exception exception)
        {
            Log.LogError(
                null,
                Refusals.Fault.Code,
                null,
                Project,
                0,
                0,
                0,
                0,
                "{0}",
                $"TableCheck failed while checking '{Assembly}': {exception.GetType().Name}: {exception.Message}"
            );
            return false;
        }
    }

    private static EnumItem ItemOf(ITaskItem item) =>
        new(item.ItemSpec, item.GetMetadata("Files"), item.GetMetadata("Key"), item.GetMetadata("Text"), item.GetMetadata("Except"));

    private bool Check()
    {
        var settings = new Settings(TextOf, setting => setting.Property);
        var outputs = new Outputs(Project, Framework, Report, Sarif, FullPathIfGiven(Stamp), FullPathIfGiven(Warnings));
        List<CheckResult> results = settings is { Enabled: true, Problems: [] }
            ? [Checker.Check(Request(settings, outputs.HasReports), cancellation.Token)]
            : [];
        foreach (var diagnostic in outputs.Write(new(results, settings, Project)))
        {
            var (finding, isError, location) = diagnostic;
            if (isError)
                Log.LogError(
                    null,
                    finding.Code,
                    null,
                    HelpLinks.Of(finding.Code),
                    location.File,
                    location.Line,
                    location.Column,
                    0,
                    0,
                    "{0}",
                    finding.Message
                );
            else
                Outputs.WarningOf(diagnostic).LogTo(Log);
        }
        return !Log.HasLoggedErrors;
    }

    private CheckRequest Request(Settings settings, bool listsTables) =>
        new(FullPath(Assembly), new(FullPaths(References), SharedCache(), areExact: true), settings)
        {
            Project = Project,
            Baseline = Baseline.PathFor(settings.Baseline, Path.GetDirectoryName(Project)!) is { } path ? BaselineReader.Read(path) : null,
            Items = [.. Enums.Select(ItemOf)],
            ListsTables = listsTables,
            Source = new()
            {
                Files = () => FullPaths(Sources),
                Configurations = () => FullPaths(AnalyzerConfigFiles),
                Defines = DefineConstants ?? "",
                LanguageVersion = LangVersion,
                CodePage = CodePage,
                PdbPath = FullPathIfGiven(Symbols),
                SavedAnswers = FullPathIfGiven(SourceCache),
                LoadRoslyn = () => Roslyn.Load(FullPaths(CompilerFolders)),
                Compiler = string.Join(";", FullPaths(CompilerFolders)),
                Pages = () => FullPaths(Pages),
            },
        };

    // In MSBuild's multithreaded mode the current directory is not the project's.
    private string FullPath(string path) =>
        Path.GetFullPath(Path.Combine(Path.GetDirectoryName(Project)!, path.Replace('\\', Path.DirectorySeparatorChar)));

    private string? FullPathIfGiven(string? path) => path is { Length: > 0 } ? FullPath(path) : null;

    private IEnumerable<string> FullPaths(ITaskItem[] items) => items.Select(item => FullPath(item.ItemSpec));

    // MSBuild drops it when the build ends, so nothing passes to the next build in a reused node.
    private ReferenceCache SharedCache()
    {
        if (BuildEngine is not IBuildEngine4 engine)
            return new();
        const RegisteredTaskObjectLifetime Lifetime = RegisteredTaskObjectLifetime.Build;
        if (engine.GetRegisteredTaskObject(typeof(ReferenceCache), Lifetime) is not ReferenceCache cache)
            engine.RegisterTaskObject(typeof(ReferenceCache), cache = new(), Lifetime, allowEarlyCollection: true);
        return cache;
    }
}
