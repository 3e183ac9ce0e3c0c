using TableCheck.Tables;

namespace TableCheck.Configuration;

/// <summary>How the value of a setting is written.</summary>
internal enum Syntax
{
    Switch,
    Severity,
    SeverityOrOff,
    Share,
    Count,
    Limit,
    Patterns,
    Codes,
    File,
}

/// <summary>
/// The table of settings. The task and the tool go by it, and a test holds <c>build/TableCheck.Settings.targets</c> and the docs to it.
/// </summary>
/// <param name="Name">The task's parameter, and in other spellings its property and its flag.</param>
/// <param name="Syntax">What it takes.</param>
/// <param name="Default">Null if it has none.</param>
/// <param name="Help">For the command line; null if only a project can give it.</param>
internal sealed record Setting(string Name, Syntax Syntax, string? Default, string? Help)
{
    public static readonly Setting[] All =
    [
        new("Enabled", Syntax.Switch, "true", null),
        new("Enforce", Syntax.Switch, "false", "Errors stay errors, whatever --severity and --no-warn say."),
        new("Severity", Syntax.Severity, "error", "What the findings with a code below TBL100 are."),
        new("Discovery", Syntax.SeverityOrOff, "warning", "What TBL101 to TBL107 are."),
        new("Threshold", Syntax.Share, "0.75", "The share of its rows that an almost complete table has."),
        new("MinRows", Syntax.Count, "4", "Stay quiet about tables that need fewer rows."),
        new("MaxWarnings", Syntax.Limit, null, "Fail with more warnings than this.") { IsForWholeRun = true },
        new("MinCoverage", Syntax.Share, "0", "The share of enum-indexed tables that must have an attribute.") { IsForWholeRun = true },
        new("EndMarkers", Syntax.Patterns, "Count;*_COUNT;N_*;NumberOf*", "The names of end markers."),
        new("Baseline", Syntax.File, null, "The baseline, if not the nearest tablecheck.baseline."),
        new("NoWarn", Syntax.Codes, null, "Warnings to leave out.") { IsTheCompilers = true },
        new("WarningsAsErrors", Syntax.Codes, null, "Warnings to make errors.") { IsTheCompilers = true },
        new("WarningsNotAsErrors", Syntax.Codes, null, "Warnings that stay warnings.") { IsTheCompilers = true },
        new("TreatWarningsAsErrors", Syntax.Switch, "false", "Make every warning an error.") { IsTheCompilers = true },
    ];

    /// <summary>It is shared with the compiler, which has its own say on a bad value.</summary>
    public bool IsTheCompilers { get; init; }

    /// <summary>On the command line it is about all projects together, and each project keeps its own too.</summary>
    public bool IsForWholeRun { get; init; }

    /// <summary><c>TableCheckMinRows</c>.</summary>
    public string Property => IsTheCompilers ? Name : "TableCheck" + Name;

    /// <summary><c>--min-rows</c>.</summary>
    public string Flag => "--" + string.Join("-", Words.Of(Name));

    public static Setting Named(string name) => Array.Find(All, setting => setting.Name == name)!;
}
