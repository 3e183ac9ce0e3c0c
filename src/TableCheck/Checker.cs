using TableCheck.Analysis;
using TableCheck.Baselines;
using TableCheck.Configuration;
using TableCheck.Diagnostics;
using TableCheck.Files;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Prefilter;
using TableCheck.Reporting;
using TableCheck.Rules;
using TableCheck.Rules.Annotated;
using TableCheck.Rules.Changed;
using TableCheck.Rules.Inferred;
using TableCheck.Rules.Outside;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck;

/// <summary>One assembly to check.</summary>
/// <param name="Path">Its file.</param>
/// <param name="References">Where its enums may be declared.</param>
/// <param name="Settings">The thresholds that discovery uses.</param>
internal sealed record CheckRequest(string Path, ReferenceSet References, Settings Settings)
{
    public SourceOptions Source { get; init; } = new();

    /// <summary>What findings without a place point at, if not the assembly.</summary>
    public string? Project { get; init; }

    public Baseline? Baseline { get; init; }

    /// <summary>The files that must follow enums, relative to <see cref="Project"/>.</summary>
    public List<EnumItem> Items { get; init; } = [];

    /// <summary>Also list every table, which means evaluating those that no rule asks about.</summary>
    public bool ListsTables { get; init; }

    /// <summary>What rules out the code that can have no finding.</summary>
    public Func<AssemblyCode, IPrefilter> Prefilter { get; init; } = code => new AssemblyScan(code);

    /// <summary>Asks further questions once the findings are known, while the assembly is still open.</summary>
    public Action<CheckedAssembly>? Afterwards { get; init; }

    /// <summary>The assembly's bytes, if they are not to be read from <see cref="Path"/>.</summary>
    public Stream? Content { get; init; }
}

/// <summary>An assembly that has been checked, and is still open.</summary>
/// <param name="Queries">All that can be asked about it.</param>
/// <param name="Places">Its switches, chains and lists.</param>
/// <param name="Findings">With their subjects, and before any setting is applied.</param>
internal sealed record CheckedAssembly(AssemblyQueries Queries, PlaceFinder Places, List<Finding> Findings);

/// <summary>The engine's one entry: an assembly goes in, findings come out. It throws only when cancelled.</summary>
internal static class Checker
{
    public static CheckResult Check(CheckRequest request, CancellationToken cancellation)
    {
        var result = new CheckResult(request.Project ?? request.Path, [], []);
        if (request.Baseline?.Problem is { } problem)
            return result with { Findings = [problem] };
        // The evaluator recurses as the user's code does, so its limits must not depend on the host's stack.
        var thread = new Thread(() => CheckInto(request, result, cancellation), Limits.StackBytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        cancellation.ThrowIfCancellationRequested();
        return result;
    }

    public static Finding Unreadable(string path, string why) =>
        new(Refusals.Unreadable, Phrases.OneLine($"'{path}' cannot be read as a .NET assembly. {why}"));

    private static void CheckInto(CheckRequest request, CheckResult result, CancellationToken cancellation)
    {
        try
        {
            using var image = request.Content is { } content
                ? AssemblyImage.Read(content, request.Path, request.References)
                : AssemblyImage.Open(request.Path, request.References);
            Run(new(image, cancellation), request, result);
        }
        catch (Exception exception)
        {
            result.Findings.Add(
                exception switch
                {
                    FileNotFoundException or DirectoryNotFoundException => Unreadable(request.Path, "The file does not exist."),
                    EndOfStreamException => Unreadable(request.Path, "The file became shorter while it was read."),
                    OutOfMemoryException => Unreadable(request.Path, "Checking it needs more memory than the process may use."),
                    _ when AssemblyImage.IsUnreadable(exception) => Unreadable(request.Path, exception.Message),
                    _ => Refusals.FaultIn($"'{request.Path}'", exception),
                }
            );
        }
    }

    private static void Run(AssemblyCode code, CheckRequest request, CheckResult result)
    {
        using var source = new SourceMap(code, request.Source);
        var queries = new AssemblyQueries(code, source, request.Settings, Annotation.In(code.Image), request.Prefilter)
        {
            Baseline = request.Baseline,
        };
        var places = new PlaceFinder(code, source);
        var all = FindingsOfAllRules(queries, places, request, Path.GetDirectoryName(result.Subject)!);
        // A silenced error must not stand in for another that would have been reported.
        var findings = BestFindings.Among([
            .. all.Select(finding => WithOverride(queries, finding)).Where(finding => !finding.IsSilencedInference),
        ]);

        if (request.Settings.MinCoverage > 0)
            ListTables();
        else if (request.ListsTables)
            queries.Guessing(ListTables);
        request.Afterwards?.Invoke(new(queries, places, [.. findings, .. queries.InternalFaults]));

        // Subjects are parts of the assembly, which is about to be closed.
        result.Findings.AddRange(findings.Select(finding => finding with { Subjects = [] }));
        result.Findings.AddRange(queries.InternalFaults);
        if (source.RoslynProblem is { } problem)
            result.Findings.Add(Refusals.WithoutRoslyn(problem));

        void ListTables() => result.Tables.AddRange(new Inventory(queries, withDetails: request.ListsTables).Tables());
    }

    private static List<Finding> FindingsOfAllRules(AssemblyQueries queries, PlaceFinder places, CheckRequest request, string projectFolder)
    {
        var findings = AttributeRules.Check(queries, places);
        queries.EndAttributes();
        if (request.Items.Count > 0)
            findings.AddRange(EnumFileRule.Check(queries, request.Items, projectFolder));
        findings.AddRange(FullTableRule.Check(queries));
        findings.AddRange(ChangeRules.Check(queries, places));
        if (request.Settings.Discovery != Severity.Off)
            findings.AddRange(Discoverer.Check(queries));
        return findings;
    }

    private static Finding WithOverride(AssemblyQueries queries, Finding finding)
    {
        if (finding.Rule.Kind is not (RuleKind.Guess or RuleKind.Inferred))
            return finding;
        if (queries.Baseline?.Accepts(finding) == true)
            return finding with { Override = Override.Suppressed };
        var inSource = Override.None;
        queries.Guard(null, () => inSource = queries.Source.Silencing.Of(finding.Code, finding.Location, isInCategory: finding.IsGuess));
        return finding with { Override = inSource };
    }
}
