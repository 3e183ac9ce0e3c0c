using System.CommandLine;
using System.CommandLine.Help;
using TableCheck.Reporting;
using TableCheck.Rules;

namespace TableCheck.Tool;

/// <summary>The commands of <c>tablecheck</c>, and its exit codes.</summary>
internal sealed class CommandLine
{
    private const int Passed = 0;
    private const int Failed = 1;
    private const int Refused = 2;
    private const string ToolName = "tablecheck";
    private readonly Flags flags = new();

    public static int Run(string[] arguments, TextWriter output, TextWriter errors, bool showProgress)
    {
        var parsed = new CommandLine().Root(new(output, errors, showProgress)).Parse(arguments);
        foreach (var problem in parsed.Errors)
            errors.WriteLine($"{ToolName} : error {Codes.BadSetting}: {Phrases.OneLine(problem.Message)} See '{ToolName} --help'.");
        return parsed.Errors.Count > 0 ? Refused : parsed.Invoke(new() { Output = output, Error = errors });
    }

    private Command Root(Terminal terminal)
    {
        return new(ToolName, "Finds lookup tables that disagree with their enums and length constants.")
        {
            Verb("check", "Print what is wrong with the tables of assemblies.", flags.OfCheck, Check),
            Verb("list", "Print the tables of assemblies, their rows and the enums that index them.", flags.OfList, List),
            new HelpOption(),
            new VersionOption(),
        };

        Command Verb(string name, string description, Option[] options, Func<ParseResult, Terminal, int> action)
        {
            Command verb = new(name, description) { flags.Paths };
            Array.ForEach(options, verb.Add);
            verb.SetAction(parsed => action(parsed, terminal));
            return verb;
        }
    }

    private int Check(ParseResult parsed, Terminal terminal)
    {
        var settings = flags.SettingsIn(parsed);
        var (asJson, root) = (parsed.GetValue(flags.Json), parsed.GetValue(flags.SourceRoot));
        if (root is not null && !Directory.Exists(root))
        {
            var problem = $"{flags.SourceRoot.Name} is '{root}', but it must be a folder that exists.";
            settings.Problems.Add(new(Codes.BadSetting, Phrases.OneLine(problem)));
        }
        var (jsonFile, sarifFile) = (parsed.GetValue(flags.Report), parsed.GetValue(flags.Sarif));
        var batch = new Batch(settings, parsed.GetValue(flags.References) ?? [], root, listsTables: asJson || jsonFile is not null);
        var canRun = settings.Problems.Count == 0;
        var report = new Report(canRun ? batch.Check(parsed.GetValue(flags.Paths)!, terminal) : [], settings, ToolName);

        var repository = canRun && root is not null ? new(root) : Repository.Around(".");
        var failures = new[]
        {
            jsonFile is null ? null : ReportFile.Write(jsonFile, JsonReport.Of(report, repository)),
            sarifFile is null ? null : ReportFile.Write(sarifFile, SarifReport.Of(report, repository)),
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
        var settings = new Settings(name => name == "Discovery" ? "off" : null, name => name);
        var root = parsed.GetValue(flags.SourceRoot);
        var (batch, repository) = (new Batch(settings, parsed.GetValue(flags.References) ?? [], root, listsTables: true), root is null ? Repository.Around(".") : new(root));
        var results = batch.Check(parsed.GetValue(flags.Paths)!, terminal);
        results.ForEach(result => result.Findings.RemoveAll(finding => !finding.Code.HasPrefix("TBL9")));
        var report = new Report(results, settings, ToolName);
        if (parsed.GetValue(flags.Rows) is { } rows)
            report.Tables.RemoveAll(table => table.Rows != rows);
        if (parsed.GetValue(flags.Enum) is { } wanted)
            report.Tables.RemoveAll(table => !table.Enums.Exists(name => IsCalled(name, wanted.Trim())));

        if (parsed.GetValue(flags.Json))
        {
            terminal.Print(JsonReport.Of(report, repository));
        }
        else
        {
            terminal.PrintTables(report.Tables, repository);
            terminal.PrintErrors(report.Diagnostics);
        }
        return ExitCode(report.Diagnostics);
    }

    private static bool IsCalled(string fullName, string ending) =>
        ("." + fullName).EndsWith("." + ending, StringComparison.OrdinalIgnoreCase);

    private static int ExitCode(List<Diagnostic> diagnostics) =>
        diagnostics.Exists(diagnostic => diagnostic.Finding.Code is Codes.BadSetting or Codes.Unreadable) ? Refused
        : diagnostics.Exists(diagnostic => diagnostic.IsError) ? Failed
        : Passed;
}
