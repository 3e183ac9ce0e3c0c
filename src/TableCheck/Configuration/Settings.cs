using System.Globalization;
using TableCheck.Diagnostics;
using TableCheck.Tables;

namespace TableCheck.Configuration;

internal enum Severity
{
    Off,
    Warning,
    Error,
}

/// <summary>A team's policy, read from text as people type it. The task and the tool share it, each under its own names.</summary>
internal sealed class Settings
{
    private readonly Dictionary<string, object?> values = [];
    private readonly Func<Setting, string> nameOf;

    /// <param name="textOf">The text that is given for a setting; null or blank for its default.</param>
    /// <param name="nameOf">What the user calls that setting.</param>
    public Settings(Func<Setting, string?> textOf, Func<Setting, string> nameOf)
    {
        this.nameOf = nameOf;
        foreach (var setting in Setting.All)
        {
            var given = textOf(setting)?.Trim() is { Length: > 0 } text ? text : null;
            var value = given is null ? null : Parse(setting.Syntax, given);
            if (given is not null && value is null && !setting.IsTheCompilers)
                Problems.Add(
                    new(Refusals.BadSetting, Phrases.OneLine($"{nameOf(setting)} is '{given}', but it must be {Allowed(setting.Syntax)}."))
                );
            values[setting.Name] = value ?? (setting.Default is null ? null : Parse(setting.Syntax, setting.Default));
        }
    }

    /// <summary>A TBL901 for each setting that could not be read.</summary>
    public List<Finding> Problems { get; } = [];

    public bool Enabled => (bool)values[nameof(Enabled)]! || Enforce;

    public bool Enforce => (bool)values[nameof(Enforce)]!;

    public Severity Severity => Enforce ? Severity.Error : (Severity)values[nameof(Severity)]!;

    public Severity Discovery => (Severity)values[nameof(Discovery)]!;

    public decimal Threshold => (decimal)values[nameof(Threshold)]!;

    public int MinRows => (int)values[nameof(MinRows)]!;

    public int MaxWarnings => values[nameof(MaxWarnings)] is int most ? most : int.MaxValue;

    public decimal MinCoverage => (decimal)values[nameof(MinCoverage)]!;

    public NamePatterns EndMarkers => (NamePatterns)values[nameof(EndMarkers)]!;

    /// <summary>As it was written, so perhaps relative.</summary>
    public string? Baseline => values[nameof(Baseline)] as string;

    public string[] NoWarn => values[nameof(NoWarn)] as string[] ?? [];

    public string[] WarningsAsErrors => values[nameof(WarningsAsErrors)] as string[] ?? [];

    public string[] WarningsNotAsErrors => values[nameof(WarningsNotAsErrors)] as string[] ?? [];

    public bool TreatWarningsAsErrors => (bool)values[nameof(TreatWarningsAsErrors)]!;

    public string NameOf(string setting) => nameOf(Setting.Named(setting));

    // Null if the text is not of that syntax.
    private static object? Parse(Syntax syntax, string text) =>
        (syntax, text.ToUpperInvariant()) switch
        {
            // The spellings that MSBuild's own conditions take.
            (Syntax.Switch, "TRUE" or "ON" or "YES" or "!FALSE" or "!OFF" or "!NO") => true,
            (Syntax.Switch, "FALSE" or "OFF" or "NO" or "!TRUE" or "!ON" or "!YES") => false,
            (Syntax.Severity or Syntax.SeverityOrOff, "ERROR") => Severity.Error,
            (Syntax.Severity or Syntax.SeverityOrOff, "WARNING") => Severity.Warning,
            (Syntax.SeverityOrOff, "OFF") => Severity.Off,
            (Syntax.Share, _) => Share(text),
            (Syntax.Limit, "NONE") => int.MaxValue,
            (Syntax.Count or Syntax.Limit, _) when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) =>
                count,
            (Syntax.Patterns, var upper) when Array.TrueForAll(List(upper), IsPattern) => new NamePatterns(List(upper)),
            (Syntax.File, _) when text.IndexOfAny(Path.GetInvalidPathChars()) < 0 => text,
            (Syntax.Codes, var upper) => List(upper),
            _ => null,
        };

    private static string Allowed(Syntax syntax) =>
        syntax switch
        {
            Syntax.Switch => "true or false",
            Syntax.Severity => "error or warning",
            Syntax.SeverityOrOff => "off, warning or error",
            Syntax.Share => "a share from 0 to 1, such as 0.75 or 75%",
            Syntax.File => "the path of a file",
            Syntax.Count or Syntax.Limit => "a whole number, 0 or more",
            _ => "a list of names, each with * for any text but not only that, such as Count;Max*",
        };

    private static object? Share(string text)
    {
        var scale = text.EndsWith('%') ? 100 : 1;
        var number = (scale == 1 ? text : text[..^1]).Trim().Replace(',', '.');
        return decimal.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var share) && share <= scale
            ? (object)(share / scale)
            : null;
    }

    private static bool IsPattern(string text) => text.Trim('*').Length > 0 && text.All(c => c is '*' or '_' || char.IsLetterOrDigit(c));

    private static string[] List(string text) => text.Split([';', ',', ' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
