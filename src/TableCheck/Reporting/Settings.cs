using System.Globalization;
using TableCheck.Findings;
using TableCheck.Tables;

namespace TableCheck.Reporting;

internal enum Severity { Off, Warning, Error }

/// <summary>A team's policy, read from text as people type it. The task and the tool share it, each under its own names.</summary>
internal sealed class Settings
{
    private readonly Func<string, string?> valueOf;
    private readonly Func<string, string> nameOf;

    /// <param name="valueOf">The text given for a setting, such as <c>Threshold</c>; null or blank for its default.</param>
    /// <param name="nameOf">What the user calls that setting.</param>
    public Settings(Func<string, string?> valueOf, Func<string, string> nameOf)
    {
        (this.valueOf, this.nameOf) = (valueOf, nameOf);
        Enforce = Switch("Enforce", false);
        Enabled = Switch("Enabled", true) || Enforce;
        var severity = Level("Severity", Severity.Error, Severity.Warning);
        Severity = Enforce ? Severity.Error : severity;
        Discovery = Level("Discovery", Severity.Warning, Severity.Off);
        Threshold = Share("Threshold", 0.75m);
        MinCoverage = Share("MinCoverage", 0);
        MinRows = Count("MinRows") ?? 4;
        MaxWarnings = Count("MaxWarnings");
        EndMarkers = Patterns("EndMarkers");
        (NoWarn, WarningsAsErrors, WarningsNotAsErrors) = (List("NoWarn"), List("WarningsAsErrors"), List("WarningsNotAsErrors"));
        // This one is the compiler's, which has its own say on a bad value.
        TreatWarningsAsErrors = Truth(Given("TreatWarningsAsErrors")) == true;
    }

    /// <summary>A TBL901 for each setting that could not be read.</summary>
    public List<Finding> Problems { get; } = [];

    public bool Enabled { get; }

    public bool Enforce { get; }

    public Severity Severity { get; }

    public Severity Discovery { get; }

    public decimal Threshold { get; }

    public int MinRows { get; }

    public int? MaxWarnings { get; }

    public decimal MinCoverage { get; }

    public NamePatterns EndMarkers { get; }

    public string[] NoWarn { get; }

    public string[] WarningsAsErrors { get; }

    public string[] WarningsNotAsErrors { get; }

    public bool TreatWarningsAsErrors { get; }

    public string NameOf(string setting) => nameOf(setting);

    // The spellings that MSBuild's own conditions take.
    private static bool? Truth(string? text) => text?.ToUpperInvariant() switch
    {
        "TRUE" or "ON" or "YES" or "!FALSE" or "!OFF" or "!NO" => true,
        "FALSE" or "OFF" or "NO" or "!TRUE" or "!ON" or "!YES" => false,
        _ => null,
    };

    private string? Given(string setting) => valueOf(setting)?.Trim() is { Length: > 0 } text ? text : null;

    private T Bad<T>(string setting, string allowed, T otherwise)
    {
        Problems.Add(new(Codes.BadSetting, Phrases.OneLine($"{nameOf(setting)} is '{Given(setting)}', but it must be {allowed}.")));
        return otherwise;
    }

    private bool Switch(string setting, bool otherwise) =>
        Given(setting) is not { } text ? otherwise : Truth(text) ?? Bad(setting, "true or false", true);

    private Severity Level(string setting, Severity otherwise, Severity lowest) => Given(setting)?.ToUpperInvariant() switch
    {
        null => otherwise,
        "ERROR" => Severity.Error,
        "WARNING" => Severity.Warning,
        "OFF" when lowest == Severity.Off => Severity.Off,
        _ => Bad(setting, lowest == Severity.Off ? "off, warning or error" : "error or warning", otherwise),
    };

    private decimal Share(string setting, decimal otherwise)
    {
        if (Given(setting) is not { } text)
            return otherwise;
        var scale = text.EndsWith('%') ? 100 : 1;
        return decimal.TryParse((scale == 1 ? text : text[..^1]).Trim().Replace(',', '.'), NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture, out var share) && share <= scale
            ? share / scale
            : Bad(setting, "a share from 0 to 1, such as 0.75 or 75%", otherwise);
    }

    private int? Count(string setting) =>
        Given(setting) is not { } text || (setting == "MaxWarnings" && text.Equals("none", StringComparison.OrdinalIgnoreCase)) ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count
        : Bad<int?>(setting, "a whole number, 0 or more", null);

    private NamePatterns Patterns(string setting)
    {
        const string Allowed = "a list of names, each with * for any text but not only that, such as Count;Max*";
        if (Given(setting) is null)
            return NamePatterns.DefaultEndMarkers;
        var patterns = List(setting);
        return Array.TrueForAll(patterns, IsPattern) ? new(patterns) : Bad(setting, Allowed, NamePatterns.DefaultEndMarkers);

        static bool IsPattern(string text) => text.Trim('*').Length > 0 && text.All(c => c is '*' or '_' || char.IsLetterOrDigit(c));
    }

    private string[] List(string setting) =>
        (Given(setting) ?? "").ToUpperInvariant().Split([';', ',', ' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
