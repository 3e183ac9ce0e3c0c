using System.CommandLine;
using System.CommandLine.Help;
using TableCheck.Reporting;
using TableCheck.Rules;

namespace TableCheck.Tool;

/// <summary>The commands and flags of <c>tablecheck</c>, and its exit codes.</summary>
internal sealed class CommandLine
{
    private const int Passed = 0;
    private const int Failed = 1;
    private const int Refused = 2;
    private const string ToolName = "tablecheck";

    private readonly Argument<string[]> paths = new("PATH")
    {
        Description = "An assembly, or a folder to search for assemblies.",
        Arity = ArgumentArity.OneOrMore
    };
    private readonly Option<bool> json = new("--json") { Description = "Print the JSON report." };
    private readonly Option<string[]> references = new("--reference")
    {
        Description = "Another assembly or folder in which enums may be declared.",
        HelpName = "PATH"
    };
    private readonly Option<string> sourceRoot = new("--source-root") { Description = "Where the source is, if not where the PDB says. Paths in reports are relative to it.", HelpName = "FOLDER" };
    private readonly Option<string> reportFile = new("--report") { Description = "Write the JSON report to a file.", HelpName = "FILE" };
    private readonly Option<string> sarifFile = new("--sarif") { Description = "Write a SARIF 2.1.0 log to a file.", HelpName = "FILE" };
    private readonly Option<bool> treatWarningsAsErrors = new("--treat-warnings-as-errors") { Description = "Make every warning an error." };
    private readonly Option<bool> enforce = new("--enforce") { Description = "Errors stay errors, whatever --severity and --no-warn say." };
    private readonly Option<int?> rows = new("--rows") { Description = "Only tables with this many rows.", HelpName = "N" };
    private readonly Option<string> enumName = new("--enum") { Description = "Only tables that this enum indexes.", HelpName = "NAME" };
    private readonly Dictionary<string, Option<string>> settings = new()
    {
        ["Severity"] = Flag("--severity", "error|warning", "What TBL001 to TBL010 are. Default: error."),
        ["Discovery"] = Flag("--discovery", "off|warning|error", "What TBL101 to TBL105 are. Default: warning."),
        ["Threshold"] = Flag("--threshold", "SHARE", "The share of its rows that an almost complete table has. Default: 0.75."),
        ["MinRows"] = Flag("--min-rows", "N", "Stay quiet about tables that need fewer rows. Default: 4."),
        ["MaxWarnings"] = Flag("--max-warnings", "N", "Fail with more warnings than this."),
        ["MinCoverage"] = Flag("--min-coverage", "SHARE", "The share of enum-indexed tables that must have an attribute. Default: 0."),
        ["EndMarkers"] = Flag("--end-markers", "PATTERNS", "The names of end markers. Default: Count;*_COUNT;N_*;NumberOf*"),
        ["NoWarn"] = Flag("--no-warn", "CODES", "Warnings to leave out."),
        ["WarningsAsErrors"] = Flag("--warnings-as-errors", "CODES", "Warnings to make errors."),
        ["WarningsNotAsErrors"] = Flag("--warnings-not-as-errors", "CODES", "Warnings that stay warnings."),
    };

    public static int Run(string[] arguments, TextWriter output, TextWriter errors, bool showProgress)
    {
        var parsed = new CommandLine().Root(output, errors, showProgress).Parse(arguments);
        foreach (var problem in parsed.Errors)
            errors.WriteLine($"{ToolName} : error {Codes.BadSetting}: {Phrases.OneLine(problem.Message)} See '{ToolName} --help'.");
        return parsed.Errors.Count > 0 ? Refused : parsed.Invoke(new() { Output = output, Error = errors });
    }

    private static Option<string> Flag(string name, string value, string description) => new(name) { HelpName = value, Description = description };

    private Command Root(TextWriter output, TextWriter errors, bool showProgress)
    {
        // A mistyped flag would otherwise be taken for a path.
        paths.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => token.Value.HasPrefix("--") && !Path.Exists(token.Value)))
                result.AddError($"There is no option '{token.Value}'.");
        });
        Command check = new("check", "Print what is wrong with the tables of assemblies.") { paths, json, reportFile, sarifFile, enforce,
            treatWarningsAsErrors, references, sourceRoot };
        foreach (var option in settings.Values)
            check.Add(option);
        Command list = new("list", "Print the tables of assemblies, their rows and the enums that index them.") { paths, json, rows, enumName,
            references };
        check.SetAction(parsed => Check(parsed, new(output, errors, showProgress)));
        list.SetAction(parsed => List(parsed, new(output, errors, showProgress)));
        return new(ToolName, "Finds lookup tables that disagree with their enums and length constants.")
        {
            check, list, new HelpOption(), new VersionOption(),
        };
    }

    private int Check(ParseResult parsed, Terminal terminal)
    {
        var policy = new Settings(name => ValueOf(parsed, name), name => settings.GetValueOrDefault(name)?.Name ?? name);
        var (asJson, root) = (parsed.GetValue(json), parsed.GetValue(sourceRoot));
        if (root is not null && !Directory.Exists(root))
            policy.Problems.Add(new(Codes.BadSetting, Phrases.OneLine($"{sourceRoot.Name} is '{root}', but it must be a folder that exists.")));
        var batch = new Batch(policy, parsed.GetValue(references) ?? [], root, asJson || parsed.GetValue(reportFile) is not null);
        var report = new Report(policy.Problems.Count == 0 ? batch.Check(parsed.GetValue(paths)!, terminal) : [], policy, ToolName);

        var repository = policy.Problems.Count == 0 && root is not null ? new(root) : Repository.Around(".");
        var failures = new[]
        {
            parsed.GetValue(reportFile) is { } first ? ReportFile.Write(first, JsonReport.Of(report, repository)) : null,
            parsed.GetValue(sarifFile) is { } second ? ReportFile.Write(second, SarifReport.Of(report, repository)) : null,
        }.OfType<Finding>().Select(failure => new Diagnostic(failure, true, new(ToolName))).ToList();
        if (asJson)
            terminal.Print(JsonReport.Of(report, repository));
        else
            terminal.PrintFindings(report, batch.Count);
        terminal.PrintErrors(failures);
        return ExitCode([.. report.Diagnostics, .. failures]);
    }

    private int List(ParseResult parsed, Terminal terminal)
    {
        var policy = new Settings(name => name == "Discovery" ? "off" : null, name => name);
        var results = new Batch(policy, parsed.GetValue(references) ?? [], null, listsTables: true).Check(parsed.GetValue(paths)!, terminal);
        results.ForEach(result => result.Findings.RemoveAll(finding => !finding.Code.HasPrefix("TBL9")));
        var report = new Report(results, policy, ToolName);
        var (count, name) = (parsed.GetValue(rows), parsed.GetValue(enumName));
        report.Tables.RemoveAll(table => (count is not null && table.Rows != count)
            || (name is not null && !table.Enums.Exists(full => ("." + full).EndsWith("." + name.Trim(), StringComparison.OrdinalIgnoreCase))));
        if (parsed.GetValue(json))
        {
            terminal.Print(JsonReport.Of(report, Repository.Around(".")));
        }
        else
        {
            terminal.PrintTables(report.Tables);
            terminal.PrintErrors(report.Diagnostics);
        }
        return ExitCode(report.Diagnostics);
    }

    private string? ValueOf(ParseResult parsed, string setting) => setting switch
    {
        "Enforce" => parsed.GetValue(enforce).ToString(),
        "TreatWarningsAsErrors" => parsed.GetValue(treatWarningsAsErrors).ToString(),
        _ => settings.TryGetValue(setting, out var option) ? parsed.GetValue(option) : null,
    };

    private static int ExitCode(List<Diagnostic> diagnostics) =>
        diagnostics.Exists(diagnostic => diagnostic.Finding.Code is Codes.BadSetting or Codes.Unreadable) ? Refused
        : diagnostics.Exists(diagnostic => diagnostic.IsError) ? Failed
        : Passed;
}
