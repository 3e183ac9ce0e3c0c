using System.Reflection;

namespace TableCheck.Reporting;

/// <summary>
/// Where each code is explained: in the repository that the packages were built from, or, if they were built without a remote,
/// in the copy of that page which they carry.
/// </summary>
internal static class HelpLinks
{
    private const string Page = "docs/diagnostics.md";
    private const int FarthestFolder = 5;

    private static string Address => field ??= Published() ?? Carried();

    public static string Of(string code) => $"{Address}#{code.ToLowerInvariant()}";

    /// <summary>For what is read on other machines, where the carried page is not.</summary>
    public static string? OnTheWeb(string code) => Address.HasPrefix("file:") ? null : Of(code);

    private static string? Published() =>
        typeof(HelpLinks)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .FirstOrDefault(entry => entry.Key == "DocumentationUrl")
            ?.Value
            is { Length: > 0 } repository
            ? $"{repository.TrimEnd('/')}/{Page}"
            : null;

    private static string Carried()
    {
        var start = Path.GetDirectoryName(typeof(HelpLinks).Assembly.Location) ?? AppContext.BaseDirectory;
        var folder = start;
        for (var steps = 0; steps < FarthestFolder && folder is not null && !File.Exists(Path.Combine(folder, Page)); steps++)
            folder = Path.GetDirectoryName(folder);
        return new Uri(Path.GetFullPath(Path.Combine(folder ?? start, Page))).AbsoluteUri;
    }
}
