using TableCheck.Rules;

namespace TableCheck.Reporting;

/// <summary>A table as reports list it.</summary>
/// <param name="Assembly">The name of its assembly's file.</param>
/// <param name="Name">Its full name.</param>
/// <param name="Rows">Null if the count is not fixed at build time.</param>
/// <param name="Enums">The full names of the enums that index it, or that its attribute names.</param>
/// <param name="IsAnnotated">It has one of TableCheck's attributes.</param>
internal sealed record TableInfo(string Assembly, string Name, int? Rows, List<string> Enums, bool IsAnnotated)
{
    /// <summary>It only hands out another listed table, so coverage does not count it again.</summary>
    public bool IsAlias { get; init; }
}

/// <summary>What checking one assembly found, before any policy is applied.</summary>
/// <param name="Subject">The file that findings without a place point at: the project, or the assembly.</param>
/// <param name="Findings">In the order in which they were found.</param>
/// <param name="Tables">Empty unless they were asked for.</param>
internal sealed record CheckResult(string Subject, List<Finding> Findings, List<TableInfo> Tables);

/// <summary>A finding with its severity, and with a place.</summary>
internal sealed record Diagnostic(Finding Finding, bool IsError, Source.Place Place)
{
    public string Severity => IsError ? "error" : "warning";

    /// <summary>In the form that MSBuild, editors and build servers know.</summary>
    public override string ToString() =>
        $"{Phrases.OneLine(Place.File)}{(Place.Line > 0 ? $"({Place.Line},{Place.Column})" : " ")}: {Severity} {Finding.Code}: {Finding.Message}";
}

/// <summary>The verdict on one or more assemblies: their findings under a team's settings.</summary>
internal sealed class Report
{
    private readonly Settings settings;

    /// <param name="results">One for each assembly.</param>
    /// <param name="settings">The policy.</param>
    /// <param name="subject">What findings about the whole point at.</param>
    public Report(List<CheckResult> results, Settings settings, string subject)
    {
        this.settings = settings;
        Add(settings.Problems, subject);
        foreach (var result in results)
        {
            Tables.AddRange(result.Tables);
            Add(result.Findings, result.Subject);
        }
        if (settings.MaxWarnings is not null)
            CheckBudget(settings.MaxWarnings.Value, subject);
        if (settings.MinCoverage > 0)
            CheckCoverage(subject);
    }

    public List<TableInfo> Tables { get; } = [];

    /// <summary>By assembly, and within one by place.</summary>
    public List<Diagnostic> Diagnostics { get; } = [];

    private static string Percent(decimal share) =>
        (Math.Floor(share * 1000) / 10).ToString("0.#", System.Globalization.CultureInfo.InvariantCulture) + "%";

    private void Add(List<Finding> findings, string subject)
    {
        if (findings.Count == 0)
            return;
        var kept = findings.Distinct().Select(finding => (Finding: finding, Severity: SeverityOf(finding.Code), Place: finding.Place ?? new(subject)))
            .Where(entry => entry.Severity != Severity.Off);
        Diagnostics.AddRange(kept.OrderBy(entry => entry.Place.File, StringComparer.Ordinal).ThenBy(entry => entry.Place.Line)
            .ThenBy(entry => entry.Place.Column)
            .Select(entry => new Diagnostic(entry.Finding, entry.Severity == Severity.Error, entry.Place)));
    }

    private Severity SeverityOf(string code)
    {
        var isGuess = code.HasPrefix("TBL1");
        var level = isGuess ? settings.Discovery : code.HasPrefix("TBL0") ? settings.Severity : Severity.Error;
        // As with the compiler, NoWarn also silences a warning that was raised to an error; under enforcement, errors stay errors.
        if (settings.NoWarn.Contains(code) && (level == Severity.Warning || (isGuess && !settings.Enforce)))
            return Severity.Off;
        return level == Severity.Warning && (settings.WarningsAsErrors.Contains(code) || settings.TreatWarningsAsErrors)
            && !settings.WarningsNotAsErrors.Contains(code) ? Severity.Error : level;
    }

    private void CheckBudget(int most, string subject)
    {
        if (Diagnostics.Count(diagnostic => !diagnostic.IsError) is var count && count > most)
            Add([new(Codes.TooManyWarnings,
                $"TableCheck gave {count} {(count == 1 ? "warning" : "warnings")}, but {settings.NameOf("MaxWarnings")} allows {most}. Fix {count - most}, or raise it to {count}.")], subject);
    }

    private void CheckCoverage(string subject)
    {
        var indexed = Tables.FindAll(table => !table.IsAlias && table.Enums.Count > 0 && (table.IsAnnotated || table.Rows is not null));
        var bare = indexed.FindAll(table => !table.IsAnnotated);
        if (indexed.Count - bare.Count >= settings.MinCoverage * indexed.Count)
            return;
        Add([new(Codes.LowCoverage,
            Phrases.OneLine($"{indexed.Count - bare.Count} of {indexed.Count} tables that an enum indexes have an attribute ({Percent((decimal)(indexed.Count - bare.Count) / indexed.Count)}), "
            + $"but {settings.NameOf("MinCoverage")} asks for {Percent(settings.MinCoverage)}. Put [TableFor] or [PartialTable] on {Phrases.List(bare.Select(table => $"'{table.Name}'"), bare.Count)}."))], subject);
    }
}
