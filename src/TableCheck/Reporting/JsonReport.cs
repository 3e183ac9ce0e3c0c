using TableCheck.Source;

namespace TableCheck.Reporting;

/// <summary>The JSON report. Users keep these files, so within a version members are only ever added.</summary>
internal static class JsonReport
{
    private const int Version = 1;

    public static string Of(Report report, Repository repository) =>
        Json.Object(
                ("version", Version),
                (
                    "tables",
                    Json.Array(
                        report.Tables.Select(table =>
                            Json.Object([
                                ("assembly", table.Assembly),
                                ("name", table.Name),
                                ("rows", (Json)table.Rows),
                                ("enums", Json.Array(table.Enums.Select(name => (Json)name))),
                                ("annotated", table.IsAnnotated),
                                ("status", table.StatusName),
                                ("reason", (Json)table.Reason),
                                .. Members(table.Location, repository),
                            ])
                        )
                    )
                ),
                (
                    "findings",
                    Json.Array(
                        report.Diagnostics.Select(diagnostic =>
                            Json.Object([
                                ("code", diagnostic.Finding.Code),
                                ("severity", diagnostic.Severity),
                                ("member", (Json)diagnostic.Finding.Member),
                                ("enum", diagnostic.Finding.Enum is { } name ? name : (Json?)null),
                                .. Members(diagnostic.Location, repository),
                                ("message", diagnostic.Finding.Message),
                            ])
                        )
                    )
                )
            )
            .ToString();

    private static (string, Json?)[] Members(SourceLocation? location, Repository repository) =>
        [
            ("file", (Json)(location is null ? null : repository.Relative(location.File) ?? location.File)),
            ("line", (Json)(location?.Line > 0 ? location.Line : (int?)null)),
            ("column", (Json)(location?.Line > 0 ? location.Column : (int?)null)),
        ];
}
