using TableCheck.Diagnostics;

namespace TableCheck.Reporting;

/// <summary>The SARIF 2.1.0 log, as code-scanning services read it.</summary>
internal static class SarifReport
{
    private const string Schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

    // Declared without a URI, so that the log is the same wherever the repository is checked out (3.14.14).
    private const string Root = "SRCROOT";

    /// <param name="report">The findings.</param>
    /// <param name="repository">What paths are relative to.</param>
    /// <param name="category">Tells this log from the others of one commit, which code-scanning services insist on.</param>
    public static string Of(Report report, Repository repository, string? category = null) =>
        Json.Object(
                ("$schema", Schema),
                ("version", "2.1.0"),
                (
                    "runs",
                    Json.Array([
                        Json.Object(
                            (
                                "tool",
                                Json.Object(
                                    (
                                        "driver",
                                        Json.Object(("name", "TableCheck"), ("rules", Json.Array(RuleCatalog.All.Select(Descriptor))))
                                    )
                                )
                            ),
                            ("automationDetails", category is null ? null : Json.Object(("id", $"tablecheck/{category}/"))),
                            (
                                "originalUriBaseIds",
                                Json.Object((Root, Json.Object(("description", Message("The root of the repository.")))))
                            ),
                            ("columnKind", "utf16CodeUnits"),
                            ("results", Json.Array(report.Diagnostics.Select(diagnostic => Result(diagnostic, repository))))
                        ),
                    ])
                )
            )
            .ToString();

    private static Json Descriptor(Rule rule) =>
        Json.Object(
            ("id", rule.Code),
            ("name", rule.Name),
            ("shortDescription", Message(rule.Fault)),
            ("fullDescription", Message($"{rule.Fault} {rule.Fix}")),
            ("help", Message(rule.Fix)),
            ("helpUri", HelpLinks.OnTheWeb(rule.Code) is { } link ? (Json)link : default),
            ("defaultConfiguration", Json.Object(("level", rule.Kind is RuleKind.Guess or RuleKind.Notice ? "warning" : "error")))
        );

    private static Json Result(Diagnostic diagnostic, Repository repository) =>
        Json.Object(
            ("ruleId", diagnostic.Finding.Code),
            ("ruleIndex", RuleCatalog.All.FindIndex(rule => rule.Code == diagnostic.Finding.Code)),
            ("level", diagnostic.Severity),
            ("message", Message(diagnostic.Finding.Message)),
            ("locations", Json.Array([Location(diagnostic, repository)]))
        );

    private static Json Location(Diagnostic diagnostic, Repository repository) =>
        Json.Object(
            (
                "physicalLocation",
                Json.Object(("artifactLocation", Artifact(diagnostic.Location.File, repository)), ("region", Region(diagnostic.Location)))
            ),
            (
                "logicalLocations",
                diagnostic.Finding.Member is { } member
                    ? Json.Array([Json.Object(("fullyQualifiedName", member), ("kind", "member"))])
                    : null
            )
        );

    // Services need a line to hang a result on, also for one about the whole project.
    private static Json Region(Source.SourceLocation location) =>
        Json.Object(("startLine", Math.Max(1, location.Line)), ("startColumn", Math.Max(1, location.Column)));

    private static Json Artifact(string file, Repository repository) =>
        repository.Relative(file) is { } relative
            ? Json.Object(("uri", Escaped(relative)), ("uriBaseId", Root))
            : Json.Object(
                (
                    "uri",
                    Path.IsPathRooted(file)
                        ? "file:///" + Escaped(file.Replace('\\', '/').TrimStart('/')).Replace("%3A", ":")
                        : Escaped(file)
                )
            );

    private static string Escaped(string path) => string.Join("/", path.Split('/').Select(Uri.EscapeDataString));

    // Braces would be placeholders (3.11.5), and "[text](target)" a link (3.11.6).
    private static Json Message(string text) => Json.Object(("text", text.Replace("{", "{{").Replace("}", "}}").Replace("](", "\\](")));
}
