using TableCheck.Reporting;
using TableCheck.Rules;

namespace TableCheck.Build;

/// <summary>The files that a run leaves: its reports, and the stamp that lets the next build skip it.</summary>
internal sealed class Outputs(string project, string? framework, string? json, string? sarif, string? stamp)
{
    public bool HasReports => !string.IsNullOrWhiteSpace(json) || !string.IsNullOrWhiteSpace(sarif);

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
        if (stamp is { Length: > 0 } && Path.Combine(folder, stamp.Replace('\\', Path.DirectorySeparatorChar)) is var path)
        {
            if (diagnostics.Count == 0)
                File.WriteAllLines(path, written);
            else
                File.Delete(path);
        }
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
                : new(Codes.BadSetting, Phrases.OneLine($"{property} is '{name}', but it must be the path of a file."));
            if (failure is not null)
                diagnostics.Add(new(failure, true, new(project)));
        }
    }
}
