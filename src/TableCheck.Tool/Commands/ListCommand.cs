using TableCheck.Reporting;

namespace TableCheck.Tool.Commands;

internal static class ListCommand
{
    public static int Run(Invocation run)
    {
        var results = run.Batch(listsTables: true).Check(run.Targets.Assemblies, run.Targets.Built(run.Terminal), run.Terminal);
        results.ForEach(result => result.Findings.RemoveAll(finding => !finding.IsFailure));
        var report = new Report(results, run.Settings, Invocation.ToolName);
        if (run.Value(run.Flags.Rows) is { } rows)
            report.Tables.RemoveAll(table => table.Rows != rows);
        if (run.Value(run.Flags.Indexed))
            report.Tables.RemoveAll(table => table.Enums.Count == 0);
        if (run.Value(run.Flags.Enum) is { } wanted)
            report.Tables.RemoveAll(table => !table.Enums.Exists(name => IsCalled(name, wanted)));
        if (run.Value(run.Flags.Json))
        {
            run.Terminal.Print(JsonReport.Of(report, run.Repository));
        }
        else
        {
            run.Terminal.Line($"{"Rows", 8}  Table");
            report.Tables.ForEach(table => run.Terminal.Line(LineOf(table, run)));
            run.Terminal.PrintErrors(report.Diagnostics);
        }
        return ExitCodes.Of(report.Diagnostics);
    }

    /// <summary>Whether a name is the full one, or that less its first parts.</summary>
    public static bool IsCalled(string fullName, string ending) =>
        ("." + fullName).EndsWith("." + ending.Trim(), StringComparison.OrdinalIgnoreCase);

    private static string LineOf(TableInfo table, Invocation run)
    {
        var enums = table.Enums.Count > 0 ? $"  by {string.Join(", ", table.Enums)}" : "";
        var hasNothingToSay = table is { Enums: [], IsAnnotated: false, Rows: not null };
        var status = hasNothingToSay ? "" : $"  {table.StatusName}{(table.Reason is null ? "" : $": {table.Reason}")}";
        var place = table.Location is { } known ? $"  {run.Short(known.File)}({known.Line},{known.Column})" : "";
        return $"{table.Rows?.Invariant() ?? "?", 8}  {table.Name}{enums}{status}  ({table.Assembly}){place}";
    }
}
