using TableCheck.Source;

namespace TableCheck.Reporting;

/// <summary>The JSON report. Users keep these files, so within a version members are only ever added.</summary>
internal static class JsonReport
{
    private const int Version = 1;

    public static string Of(Report report, Repository repository) => Json.Object(
        ("version", Version),
        ("tables", Json.Array(report.Tables.Select(table => Json.Object(
        [
            ("assembly", table.Assembly),
            ("name", table.Name),
            ("rows", (Json)table.Rows),
            ("enums", Json.Array(table.Enums.Select(name => (Json)name))),
            ("annotated", table.IsAnnotated),
            ("status", table.StatusName),
            ("reason", (Json)table.Reason),
            .. Members(table.Place, repository),
        ])))),
        ("findings", Json.Array(report.Diagnostics.Select(diagnostic => Json.Object(
        [
            ("code", diagnostic.Finding.Code),
            ("severity", diagnostic.Severity),
            ("member", (Json)diagnostic.Finding.Member),
            .. Members(diagnostic.Place, repository),
            ("message", diagnostic.Finding.Message),
        ]))))).ToString();

    private static (string, Json?)[] Members(Place? place, Repository repository) =>
    [
        ("file", (Json)(place is null ? null : repository.Relative(place.File) ?? place.File)),
        ("line", (Json)(place?.Line > 0 ? place.Line : (int?)null)),
        ("column", (Json)(place?.Line > 0 ? place.Column : (int?)null)),
    ];
}
