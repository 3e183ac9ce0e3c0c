using System.CommandLine;
using TableCheck.Configuration;
using TableCheck.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Tool.Inputs;
using TableCheck.Tool.Output;

namespace TableCheck.Tool.Commands;

/// <summary>One run of a command: what it was given, and what every command makes of that.</summary>
internal sealed class Invocation(
    Flags flags,
    ParseResult parsed,
    Terminal terminal,
    Builder builder,
    bool needsSource,
    CancellationToken cancellation
) : IDisposable
{
    public const string ToolName = "tablecheck";

    private readonly Quarantine quarantine = new(terminal);

    public Flags Flags => flags;

    public CancellationToken Cancellation => cancellation;

    public Terminal Terminal => terminal;

    /// <summary>As the command line gives them.</summary>
    public Settings Settings => field ??= flags.SettingsIn(parsed, null);

    public Targets Targets => field ??= Targets.Of(Value(flags.Paths) ?? [], Build, needsSource);

    public Repository Repository => field ??= SourceRoot is { } root && Directory.Exists(root) ? new(root) : Repository.Around(".");

    public string? SourceRoot => Value(flags.SourceRoot);

    public void Dispose() => quarantine.Enforce(cancellation.IsCancellationRequested);

    public Settings SettingsOf(BuiltProject? project) => project is null ? Settings : flags.SettingsIn(parsed, project);

    public T? Value<T>(Option<T> option) => parsed.GetValue(option);

    public T? Value<T>(Argument<T> argument) => parsed.GetValue(argument);

    public Batch Batch(
        bool listsTables = false,
        Action<CheckedAssembly, BuiltProject?>? afterwards = null,
        BaselineFiles? baselines = null
    ) =>
        new(SettingsOf, Value(flags.References) ?? [], SourceRoot)
        {
            Baselines = baselines ?? new(Settings.Baseline),
            Cancellation = cancellation,
            ListsTables = listsTables,
            Afterwards = afterwards,
        };

    /// <summary>Checks built projects, and asks a further question of each.</summary>
    public Report Check(
        List<BuiltProject> projects,
        Action<CheckedAssembly, BuiltProject?>? afterwards = null,
        BaselineFiles? baselines = null
    ) => new(Batch(afterwards: afterwards, baselines: baselines).Check(Targets.Assemblies, projects, terminal), Settings, ToolName);

    /// <summary>As a reader would type it.</summary>
    public string Short(string path) => Phrases.OneLine(Repository.Relative(path) ?? path);

    private BuildOutcome Build(string path, List<string> options)
    {
        cancellation.ThrowIfCancellationRequested();
        List<string> chosen = Value(flags.Configuration) is { } configuration && !options.Contains("-c") ? ["-c", configuration] : [];
        var outcome = builder(path, [.. chosen, .. (Value(flags.Properties) ?? []).Select(property => "-p:" + property), .. options]);
        quarantine.Add(outcome.Projects);
        cancellation.ThrowIfCancellationRequested();
        return outcome;
    }
}
