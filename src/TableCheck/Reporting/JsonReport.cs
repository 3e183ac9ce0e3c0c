namespace TableCheck.Reporting;

/// <summary>The JSON report. Users keep these files, so within a version members are only ever added.</summary>
internal static class JsonReport
{
    private const int Version = 1;

    public static string Of(Report report, Repository repository) => Json.Object(
        ("version", Version),
        ("tables", Json.Array(report.Tables.Select(table => Json.Object(
            ("assembly", table.Assembly),
            ("name", table.Name),
            ("rows", (Json)table.Rows),
            ("enums", Json.Array(table.Enums.Select(name => (Json)name))),
            ("annotated", table.IsAnnotated))))),
        ("findings", Json.Array(report.Diagnostics.Select(diagnostic => Json.Object(
            ("code", diagnostic.Finding.Code),
            ("severity", diagnostic.Severity),
            ("member", (Json)diagnostic.Finding.Member),
            ("file", repository.Relative(diagnostic.Place.File) ?? diagnostic.Place.File),
            ("line", (Json)(diagnostic.Place.Line > 0 ? diagnostic.Place.Line : (int?)null)),
            ("column", (Json)(diagnostic.Place.Line > 0 ? diagnostic.Place.Column : (int?)null)),
            ("message", diagnostic.Finding.Message)))))).ToString();
}
