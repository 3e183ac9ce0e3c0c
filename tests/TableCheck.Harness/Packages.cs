namespace TableCheck.Harness;

/// <summary>
/// The packages of the working tree, packed once for each run, with a package cache of their own so that none is ever stale.
/// </summary>
internal static class Packages
{
    public const string Version = "0.0.0-local";

    private static readonly Lazy<string> PackedFeed = new(() =>
    {
        var feed = Path.Combine(Workspace.Scratch, "feed");
        Command
            .Dotnet(Workspace.Repository, "pack", "TableCheck.Build.sln", "-c", "Release", "-o", feed, $"-p:Version={Version}")
            .Succeeded();
        return feed;
    });

    public static string Feed => PackedFeed.Value;

    /// <summary>The properties with which a project restores these packages, and takes all others from the machine's cache.</summary>
    public static string RestoreProperties
    {
        get
        {
            var machine = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
            return $"""
                <RestoreAdditionalProjectSources>{Feed}</RestoreAdditionalProjectSources>
                <RestorePackagesPath>{Path.Combine(Workspace.Scratch, "packages")}</RestorePackagesPath>
                <RestoreAdditionalProjectFallbackFolders>{machine}</RestoreAdditionalProjectFallbackFolders>
                <NuGetAudit>false</NuGetAudit>
                <TableCheckVersion>{Version}</TableCheckVersion>
                """;
        }
    }

    /// <summary>Installs the tool into a new folder, and gives its command.</summary>
    public static string InstallTool()
    {
        var folder = Workspace.NewFolder();
        Command
            .Dotnet(folder, "tool", "install", "TableCheck.Tool", "--tool-path", folder, "--source", Feed, "--version", Version)
            .Succeeded();
        return Path.Combine(folder, "tablecheck");
    }
}
