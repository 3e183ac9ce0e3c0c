using TableCheck.Diagnostics;
using TableCheck.Reporting;

namespace TableCheck.Build;

/// <summary>The files that a run leaves: its reports, its warnings, and the stamp that lets the next build skip it.</summary>
internal sealed class Outputs(string project, string? framework, string? json, string? sarif, string? stamp, string? warnings)
{
    public bool HasReports => !string.IsNullOrWhiteSpace(json) || !string.IsNullOrWhiteSpace(sarif);

    public static LoggedWarning WarningOf(Diagnostic warning) =>
        new(
            warning.Finding.Code,
            HelpLinks.Of(warning.Finding.Code),
            warning.Location.File,
            warning.Location.Line,
            warning.Location.Column,
            warning.Finding.Message
        );

    /// <summary>Gives the report's diagnostics, and one more for each file that could not be written.</summary>
    public List<Diagnostic> Write(Report report)
    {
        List<Diagnostic> diagnostics = [.. report.Diagnostics];
        List<string> written = [];
        var folder = Path.GetDirectoryName(project)!;
        if (HasReports)
        {
            var repository = Repository.Around(folder);
            WriteReport("TableCheckReport", json, () => JsonReport.Of(report, repository), repository);
            var category = $"{repository.Relative(project)}/{framework}".TrimEnd('/');
            WriteReport("TableCheckSarif", sarif, () => SarifReport.Of(report, repository, category), repository);
        }
        if (stamp is not null)
            WriteStamp(stamp, diagnostics, written);
        return diagnostics;

        void WriteReport(string property, string? setting, Func<string> text, Repository repository)
        {
            if (setting?.Trim() is not { Length: > 0 } name)
                return;
            var isFile = name[^1] is not ('/' or '\\') && name.IndexOfAny(Path.GetInvalidPathChars()) < 0;
            if (isFile)
                written.Add(ReportFile.PathFor(name, project, framework, repository));
            var failure = isFile
                ? ReportFile.Write(written[^1], text())
                : new(Refusals.BadSetting, Phrases.OneLine($"{property} is '{name}', but it must be the path of a file."));
            if (failure is not null)
                diagnostics.Add(new(failure, true, new(project)));
        }
    }

    // The old stamp goes first and the new one comes last, so that a run which is cut short is made again.
    private void WriteStamp(string path, List<Diagnostic> diagnostics, List<string> written)
    {
        File.Delete(path);
        if (warnings is not null)
            File.Delete(warnings);
        if (diagnostics.Count > 0)
        {
            if (warnings is null || diagnostics.Exists(diagnostic => diagnostic.IsError))
                return;
            LoggedWarning.Save(warnings, diagnostics.ConvertAll(WarningOf));
            written.Add(warnings);
        }
        File.WriteAllLines(path, written);
    }
}
