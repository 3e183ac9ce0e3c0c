using Microsoft.Build.Framework;
using TableCheck.Metadata;
using TableCheck.Reporting;
using TableCheck.Rules;

namespace TableCheck.Build;

/// <summary>Checks the assembly that the compiler has just written. Properties go in, and log entries come out.</summary>
[MSBuildMultiThreadableTask]
public sealed class CheckTables : Microsoft.Build.Utilities.Task, ICancelableTask, IDisposable
{
    private readonly CancellationTokenSource cancellation = new();

    [Required]
    public string Assembly { get; set; } = "";

    /// <summary>The project's full path. Every other path may be relative to its folder.</summary>
    [Required]
    public string Project { get; set; } = "";

    public string? Symbols { get; set; }

    public ITaskItem[] References { get; set; } = [];

    public ITaskItem[] Sources { get; set; } = [];

    /// <summary>The target framework, if the project has several.</summary>
    public string? Framework { get; set; }

    public string? DefineConstants { get; set; }

    public string? LangVersion { get; set; }

    public string? CodePage { get; set; }

    /// <summary>Written by a run with no findings, and deleted by any other.</summary>
    public string? Stamp { get; set; }

    public string? Report { get; set; }

    public string? Sarif { get; set; }

    // Settings are text, so that a bad one gets TableCheck's message and not MSBuild's.
    public string? Enabled { get; set; }

    public string? Severity { get; set; }

    public string? Enforce { get; set; }

    public string? Discovery { get; set; }

    public string? Threshold { get; set; }

    public string? MinRows { get; set; }

    public string? MaxWarnings { get; set; }

    public string? MinCoverage { get; set; }

    public string? EndMarkers { get; set; }

    public string? NoWarn { get; set; }

    public string? WarningsAsErrors { get; set; }

    public string? WarningsNotAsErrors { get; set; }

    public string? TreatWarningsAsErrors { get; set; }

    public void Cancel() => cancellation.Cancel();

    public void Dispose() => cancellation.Dispose();

    public override bool Execute()
    {
        using var dependencies = Dependencies.Resolve();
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
            Log.LogError(null, Codes.Fault, null, Project, 0, 0, 0, 0, "{0}",
                $"TableCheck failed while checking '{Assembly}': {exception.GetType().Name}: {exception.Message}");
            return false;
        }
    }

    private bool Check()
    {
        var settings = new Settings(Setting, name => "TableCheck" + name);
        var outputs = new Outputs(Project, Framework, Report, Sarif, Stamp);
        var report = new Report(settings is { Enabled: true, Problems: [] }
            ? [Checker.Check(Request(settings, outputs.HasReports), cancellation.Token)]
            : [], settings, Project);
        foreach (var (finding, isError, place) in outputs.Write(report))
        {
            if (isError)
                Log.LogError(null, finding.Code, null, place.File, place.Line, place.Column, 0, 0, "{0}", finding.Message);
            else
                Log.LogWarning(null, finding.Code, null, place.File, place.Line, place.Column, 0, 0, "{0}", finding.Message);
        }
        return !Log.HasLoggedErrors;
    }

    private CheckRequest Request(Settings settings, bool listsTables) =>
        new(FullPath(Assembly), new(FullPaths(References), SharedCache(), areExact: true), settings)
        {
            Project = Project,
            ListsTables = listsTables,
            Source = new()
            {
                Files = () => FullPaths(Sources),
                Defines = DefineConstants ?? "",
                LanguageVersion = LangVersion,
                CodePage = CodePage,
                PdbPath = Symbols is { Length: > 0 } ? FullPath(Symbols) : null,
                BeforeParsing = Dependencies.LoadParser,
            },
        };

    // In MSBuild's multithreaded mode the current directory is not the project's.
    private string FullPath(string path) =>
        Path.GetFullPath(Path.Combine(Path.GetDirectoryName(Project)!, path.Replace('\\', Path.DirectorySeparatorChar)));

    private IEnumerable<string> FullPaths(ITaskItem[] items) => items.Select(item => FullPath(item.ItemSpec));

    // MSBuild drops it when the build ends, so nothing passes to the next build in a reused node.
    private ReferenceCache SharedCache()
    {
        if (BuildEngine is not IBuildEngine4 engine)
            return new();
        if (engine.GetRegisteredTaskObject(typeof(ReferenceCache), RegisteredTaskObjectLifetime.Build) is not ReferenceCache cache)
            engine.RegisterTaskObject(typeof(ReferenceCache), cache = new(), RegisteredTaskObjectLifetime.Build, allowEarlyCollection: true);
        return cache;
    }

    private string? Setting(string name) => name switch
    {
        nameof(Enabled) => Enabled,
        nameof(Severity) => Severity,
        nameof(Enforce) => Enforce,
        nameof(Discovery) => Discovery,
        nameof(Threshold) => Threshold,
        nameof(MinRows) => MinRows,
        nameof(MaxWarnings) => MaxWarnings,
        nameof(MinCoverage) => MinCoverage,
        nameof(EndMarkers) => EndMarkers,
        nameof(NoWarn) => NoWarn,
        nameof(WarningsAsErrors) => WarningsAsErrors,
        nameof(WarningsNotAsErrors) => WarningsNotAsErrors,
        nameof(TreatWarningsAsErrors) => TreatWarningsAsErrors,
        _ => null,
    };
}
