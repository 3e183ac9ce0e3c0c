using System.CommandLine;
using TableCheck.Reporting;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool;

/// <summary>The arguments and flags of <c>tablecheck</c>, with their help.</summary>
internal sealed class Flags
{
    // By the name of the setting that each one gives.
    private readonly Dictionary<string, Option<bool>> switches = new()
    {
        ["Enforce"] = Switch("--enforce", "Errors stay errors, whatever --severity and --no-warn say."),
        ["TreatWarningsAsErrors"] = Switch("--treat-warnings-as-errors", "Make every warning an error."),
    };

    private readonly Dictionary<string, Option<string>> values = new()
    {
        ["Severity"] = Flag("--severity", "error|warning", "What TBL001 to TBL012 are. Default: error."),
        ["Discovery"] = Flag("--discovery", "off|warning|error", "What TBL101 to TBL107 are. Default: warning."),
        ["Threshold"] = Flag("--threshold", "SHARE", "The share of its rows that an almost complete table has. Default: 0.75."),
        ["MinRows"] = Flag("--min-rows", "N", "Stay quiet about tables that need fewer rows. Default: 4."),
        ["MaxWarnings"] = Flag("--max-warnings", "N", "Fail with more warnings than this."),
        ["MinCoverage"] = Flag("--min-coverage", "SHARE", "The share of enum-indexed tables that must have an attribute. Default: 0."),
        ["EndMarkers"] = Flag("--end-markers", "PATTERNS", "The names of end markers. Default: Count;*_COUNT;N_*;NumberOf*"),
        ["NoWarn"] = Flag("--no-warn", "CODES", "Warnings to leave out."),
        ["WarningsAsErrors"] = Flag("--warnings-as-errors", "CODES", "Warnings to make errors."),
        ["WarningsNotAsErrors"] = Flag("--warnings-not-as-errors", "CODES", "Warnings that stay warnings."),
    };

    // A mistyped flag would otherwise be taken for a path.
    public Flags() => Paths.Validators.Add(result =>
    {
        foreach (var token in result.Tokens.Where(token => token.Value.StartsWith('-') && !Path.Exists(token.Value)))
            result.AddError($"There is no option '{token.Value}'.");
    });

    public Argument<string[]> Paths { get; } = new("PATH")
    {
        Description = "A solution or project to build, an assembly, or a folder of assemblies. Default: the solution or project in this folder.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public Argument<string> Name { get; } = new("NAME") { Description = "The table. Its namespace and type may be left out." };

    public Option<string> Configuration { get; } = new("--configuration", "-c") { HelpName = "NAME", Description = "The configuration to build." };

    public Option<string[]> Properties { get; } = new("--property", "-p", "/p") { HelpName = "NAME=VALUE", Description = "An MSBuild property for the build." };

    public Option<bool> DryRun { get; } = Switch("--dry-run", "Print the changes as a diff, and make none.");

    public Option<bool> Labels { get; } = Switch("--labels", "Also write each member's name beside rows that nothing else identifies.");

    public Option<bool> Methods { get; } = Switch("--methods", "Also annotate methods that handle each member and throw for any other value.");

    public Option<string> GitLab { get; } = Flag("--gitlab", "FILE", "Write GitLab's Code Quality report to a file.");

    public Option<bool> Json { get; } = Switch("--json", "Print the JSON report.");

    public Option<string> Report { get; } = Flag("--report", "FILE", "Write the JSON report to a file.");

    public Option<string> Sarif { get; } = Flag("--sarif", "FILE", "Write a SARIF 2.1.0 log to a file.");

    public Option<string[]> References { get; } =
        Flag<string[]>("--reference", "PATH", "Another assembly or folder in which enums may be declared.");

    public Option<string> SourceRoot { get; } =
        Flag("--source-root", "FOLDER", "Where the source is, if not where the PDB says. Paths in reports are relative to it.");

    public Option<int?> Rows { get; } = Flag<int?>("--rows", "N", "Only tables with this many rows.");

    public Option<string> Enum { get; } = Flag("--enum", "NAME", "Only tables that this enum indexes.");

    public Option[] OfBuild => [Configuration, Properties];

    public Option[] OfCheck => [Json, Report, Sarif, GitLab, .. switches.Values, References, SourceRoot, .. values.Values];

    public Option[] OfList => [Json, Rows, Enum, References, SourceRoot];

    /// <summary>
    /// The flags, and for a project its own properties where no flag is given. Budget and coverage on the command line are for the whole run.
    /// </summary>
    public Settings SettingsIn(ParseResult parsed, BuiltProject? project)
    {
        return new(name => Given(name) ?? project?[name], name =>
            project is not null && Given(name) is null ? "TableCheck" + name : values.GetValueOrDefault(name)?.Name ?? name);

        string? Given(string name) =>
            switches.TryGetValue(name, out var isOn) ? (parsed.GetValue(isOn) ? "true" : null)
            : values.TryGetValue(name, out var value) && (project is null || name is not ("MaxWarnings" or "MinCoverage")) ? parsed.GetValue(value)
            : null;
    }

    private static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    private static Option<string> Flag(string name, string value, string description) => Flag<string>(name, value, description);

    private static Option<T> Flag<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };
}
