using TableCheck.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Tool.Inputs;
using TableCheck.Tool.Output;

namespace TableCheck.Tool.Commands;

internal static class CheckCommand
{
    public static int Run(Invocation run)
    {
        var (flags, settings, terminal) = (run.Flags, run.Settings, run.Terminal);
        if (run.SourceRoot is { } root && !Directory.Exists(root))
            settings.Problems.Add(
                new(Refusals.BadSetting, Phrases.OneLine($"{flags.SourceRoot.Name} is '{root}', but it must be a folder that exists."))
            );
        var asJson = run.Value(flags.Json);
        var batch = run.Batch(listsTables: asJson || run.Value(flags.Report) is not null || settings.MinCoverage > 0);
        var results = settings.Problems.Count == 0 ? batch.Check(run.Targets.Assemblies, Enabled(run), terminal) : [];
        var report = new Report(results, settings, Invocation.ToolName);
        var failures = new[]
        {
            Write(run.Value(flags.Report), () => JsonReport.Of(report, run.Repository)),
            Write(run.Value(flags.Sarif), () => SarifReport.Of(report, run.Repository)),
            Write(run.Value(flags.GitLab), () => GitLabReport.Of(report, run.Repository)),
        }
            .OfType<Diagnostic>()
            .ToList();
        if (asJson)
            terminal.Print(JsonReport.Of(report, run.Repository));
        else
            Print(terminal, report, batch.Count);
        terminal.PrintErrors(failures);
        return ExitCodes.Of([.. report.Diagnostics, .. failures]);
    }

    private static List<BuiltProject> Enabled(Invocation run)
    {
        var projects = run.Targets.Built(run.Terminal).ToLookup(project => run.SettingsOf(project).Enabled);
        foreach (var path in projects[false].Select(project => project.Path).Distinct())
            run.Terminal.Errors.WriteLine($"{run.Short(path)} was not checked, as TableCheckEnabled is false. Pass --enforce to check it.");
        return [.. projects[true]];
    }

    private static Diagnostic? Write(string? path, Func<string> text) =>
        path is not null && ReportFile.Write(path, text()) is { } failure ? new(failure, true, new(Invocation.ToolName)) : null;

    private static void Print(Terminal terminal, Report report, int assemblies)
    {
        terminal.PrintFindings(report.Diagnostics);
        var errors = report.Diagnostics.Count(diagnostic => diagnostic.IsError);
        var verdict =
            $"{Phrases.Count(errors, "error", "errors")}, " + $"{Phrases.Count(report.Diagnostics.Count - errors, "warning", "warnings")}";
        terminal.Line($"Checked {Phrases.Count(assemblies, "assembly", "assemblies")}; {verdict}.");
    }
}
