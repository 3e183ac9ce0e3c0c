using System.Globalization;
using TableCheck.Configuration;
using TableCheck.Diagnostics;

namespace TableCheck.Reporting;

/// <summary>The verdict on one or more assemblies: their findings under a team's settings.</summary>
internal sealed class Report
{
    public static readonly Rule TooManyWarnings = new(
        "TBL201",
        "TooManyWarnings",
        RuleKind.Policy,
        "There are more warnings than TableCheckMaxWarnings allows.",
        "Fix some of the warnings, or raise the budget."
    );

    public static readonly Rule LowCoverage = new(
        "TBL202",
        "LowCoverage",
        RuleKind.Policy,
        "Fewer enum-indexed tables have an attribute than TableCheckMinCoverage asks for.",
        "Run 'tablecheck annotate', or put [TableFor] or [PartialTable] on the tables that the message names."
    );

    private readonly Settings settings;

    /// <param name="results">One for each assembly.</param>
    /// <param name="settings">The policy.</param>
    /// <param name="subject">What findings about the whole point at.</param>
    public Report(List<CheckResult> results, Settings settings, string subject)
    {
        this.settings = settings;
        Add(settings.Problems, subject);
        // An assembly that is built for several frameworks or configurations has most of its tables and findings in each.
        HashSet<string> listed = [],
            found = [];
        foreach (var result in results)
        {
            var file = Path.GetFileName(result.Subject);
            Tables.AddRange(results.Count == 1 ? result.Tables : NewIn(result.Tables, listed, IdentityOf));
            var findings =
                results.Count == 1
                    ? result.Findings
                    : NewIn(result.Findings, found, finding => $"{finding} {(finding.Location is null ? file : "")}");
            Add(findings, result.Subject, result.Settings);
        }
        CheckBudget(settings.MaxWarnings, subject);
        if (settings.MinCoverage > 0)
            CheckCoverage(subject);
    }

    public List<TableInfo> Tables { get; } = [];

    /// <summary>By assembly, and within one by place.</summary>
    public List<Diagnostic> Diagnostics { get; } = [];

    private static string Percent(decimal share) => (Math.Floor(share * 1000) / 10).ToString("0.#", CultureInfo.InvariantCulture) + "%";

    private static string IdentityOf(TableInfo table) =>
        $"{table.Assembly} {table.Name} {table.Location} {table.Rows} {table.Status} {string.Join(",", table.Enums)}";

    private static List<T> NewIn<T>(List<T> items, HashSet<string> earlier, Func<T, string> identityOf)
    {
        var added = items.FindAll(item => !earlier.Contains(identityOf(item)));
        earlier.UnionWith(added.Select(identityOf));
        return added;
    }

    private void Add(List<Finding> findings, string subject, Settings? own = null)
    {
        if (findings.Count == 0)
            return;
        var kept =
            from finding in findings.Distinct()
            let severity = Severities.Of(finding, own ?? settings)
            where severity != Severity.Off
            select new Diagnostic(finding, severity == Severity.Error, finding.Location ?? new(subject));
        Diagnostics.AddRange(
            kept.OrderBy(diagnostic => diagnostic.Location.File, StringComparer.Ordinal)
                .ThenBy(diagnostic => diagnostic.Location.Line)
                .ThenBy(diagnostic => diagnostic.Location.Column)
        );
    }

    private void CheckBudget(int most, string subject)
    {
        var count = Diagnostics.Count(diagnostic => !diagnostic.IsError);
        if (count <= most)
            return;
        var fault = $"TableCheck gave {Phrases.Count(count, "warning", "warnings")}, but {settings.NameOf("MaxWarnings")} allows {most}.";
        Add([new(TooManyWarnings, $"{fault} Fix {count - most}, or raise it to {count}.")], subject);
    }

    private void CheckCoverage(string subject)
    {
        var indexed = Tables.FindAll(table => table.CountsForCoverage && table.Enums.Count > 0);
        var bare = indexed.FindAll(table => !table.IsAnnotated);
        var annotated = indexed.Count - bare.Count;
        if (annotated >= settings.MinCoverage * indexed.Count)
            return;
        var share = Percent((decimal)annotated / indexed.Count);
        var message =
            $"{annotated} of {indexed.Count} tables that an enum indexes have an attribute ({share}), "
            + $"but {settings.NameOf("MinCoverage")} asks for {Percent(settings.MinCoverage)}. "
            + $"There is none on {Phrases.List(bare.Select(table => $"'{table.Name}'"), bare.Count)}. Run 'tablecheck annotate', "
            + "or write [TableFor] or [PartialTable].";
        Add([new(LowCoverage, Phrases.OneLine(message))], subject);
    }
}
