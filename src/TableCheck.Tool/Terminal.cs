using System.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Rules;

namespace TableCheck.Tool;

/// <summary>All that the tool prints. Results go to standard output; progress and failures beside them go to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, bool showProgress)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private int progressWidth;

    public void Print(string text) => output.Write(text);

    public void PrintErrors(List<Diagnostic> diagnostics) => diagnostics.ForEach(errors.WriteLine);

    public void PrintFindings(Report report, int assemblies)
    {
        report.Diagnostics.ForEach(output.WriteLine);
        var failures = report.Diagnostics.Count(diagnostic => diagnostic.IsError);
        var warnings = report.Diagnostics.Count - failures;
        var verdict = $"{Phrases.Count(failures, "error", "errors")}, {Phrases.Count(warnings, "warning", "warnings")}";
        output.WriteLine($"Checked {Phrases.Count(assemblies, "assembly", "assemblies")}; {verdict}.");
    }

    public void PrintTables(List<TableInfo> tables, Repository repository)
    {
        output.WriteLine($"{"Rows",8}  Table");
        foreach (var table in tables)
        {
            var enums = table.Enums.Count > 0 ? $"  by {string.Join(", ", table.Enums)}" : "";
            var status = table.Enums.Count == 0 && table is { IsAnnotated: false, Rows: not null } ? "" : $"  {table.StatusName}{(table.Reason is null ? "" : $": {table.Reason}")}";
            var place = table.Place is { } known ? $"  {repository.Relative(known.File) ?? known.File}({known.Line},{known.Column})" : "";
            output.WriteLine(Phrases.OneLine($"{table.Rows?.Invariant() ?? "?",8}  {table.Name}{enums}{status}  ({table.Assembly}){place}"));
        }
    }

    public void Progress(int done, int total)
    {
        if (!showProgress || clock.Elapsed < Patience)
            return;
        lock (clock)
        {
            var line = $"Checked {done} of {total} assemblies";
            errors.Write("\r" + line);
            progressWidth = Math.Max(progressWidth, line.Length);
        }
    }

    public void EndProgress() => errors.Write(progressWidth > 0 ? $"\r{new string(' ', progressWidth)}\r" : "");
}
