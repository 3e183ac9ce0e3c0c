using System.CommandLine;
using TableCheck.Configuration;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool;

/// <summary>The arguments and flags of <c>tablecheck</c>, with their help.</summary>
internal sealed class Flags
{
    private readonly Dictionary<Setting, Option> settings = Setting
        .All.Where(setting => setting.Help is not null)
        .ToDictionary(setting => setting, OptionFor);

    // A mistyped flag would otherwise be taken for a path.
    public Flags() =>
        Paths.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => token.Value.StartsWith('-') && !Path.Exists(token.Value)))
                result.AddError($"There is no option '{token.Value}'.");
        });

    public Argument<string[]> Paths { get; } =
        new("PATH")
        {
            Description =
                "A solution or project to build, an assembly, or a folder of assemblies. Default: "
                + "the solution or project in this folder.",
            Arity = ArgumentArity.ZeroOrMore,
        };

    public Argument<string> Name { get; } = new("NAME") { Description = "The table or enum. Its namespace and type may be left out." };

    public Option<string> Configuration { get; } =
        new("--configuration", "-c") { HelpName = "NAME", Description = "The configuration to build." };

    public Option<string[]> Properties { get; } =
        new("--property", "-p", "/p") { HelpName = "NAME=VALUE", Description = "An MSBuild property for the build." };

    public Option<bool> DryRun { get; } = Switch("--dry-run", "Print the changes as a diff, and make none.");

    public Option<bool> Labels { get; } = Switch("--labels", "Also write each member's name beside rows that nothing else identifies.");

    public Option<bool> Methods { get; } = Switch("--methods", "Also annotate methods and switches that handle each member.");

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

    public Option<bool> Indexed { get; } = Switch("--indexed", "Only tables that an enum indexes.");

    public Option<bool> Warnings { get; } = Switch("--warnings", "Also accept today's warnings.");

    public Option<bool> VerifyNoChanges { get; } =
        Switch("--verify-no-changes", "Print the diff, change nothing, and exit with 1 if there is one.");

    public Option Baseline => settings[Setting.Named("Baseline")];

    public Option[] OfAccept => [Warnings, DryRun, VerifyNoChanges, Baseline, References, SourceRoot];

    public Option[] OfBuild => [Configuration, Properties];

    public Option[] OfCheck => [Json, Report, Sarif, GitLab, References, SourceRoot, .. settings.Values];

    public Option[] OfList => [Json, Rows, Enum, Indexed, References, SourceRoot];

    /// <summary>
    /// The flags, and for a project its own properties where no flag is given. Budget and coverage on the command line are for the whole
    /// run.
    /// </summary>
    public Settings SettingsIn(ParseResult parsed, BuiltProject? project)
    {
        return new(
            setting => Given(setting) ?? project?.TextOf(setting),
            setting => project is not null && Given(setting) is null ? setting.Property : setting.Flag
        );

        string? Given(Setting setting) =>
            settings.GetValueOrDefault(setting) switch
            {
                Option<bool> isOn => parsed.GetValue(isOn) ? "true" : null,
                Option<string> value when project is null || !setting.IsForWholeRun => parsed.GetValue(value),
                _ => null,
            };
    }

    private static Option OptionFor(Setting setting)
    {
        var value = setting.Syntax switch
        {
            Syntax.Severity => "error|warning",
            Syntax.SeverityOrOff => "off|warning|error",
            Syntax.Count or Syntax.Limit => "N",
            var other => other.ToString().ToUpperInvariant(),
        };
        return setting.Syntax == Syntax.Switch
            ? Switch(setting.Flag, setting.Help!)
            : Flag(setting.Flag, value, setting.Default is null ? setting.Help! : $"{setting.Help} Default: {setting.Default}");
    }

    private static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    private static Option<string> Flag(string name, string value, string description) => Flag<string>(name, value, description);

    private static Option<T> Flag<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };
}
