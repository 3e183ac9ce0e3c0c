using System.Collections.Concurrent;

namespace TableCheck.Tool.Inputs;

/// <summary>
/// Where the tool looks for an assembly's references: those named, the folders of its copies and the installed frameworks.
/// </summary>
internal sealed class Neighbours(string[] named)
{
    private readonly ConcurrentDictionary<string, List<string>> folders = new();
    private readonly List<string> frameworks = Frameworks();

    public IEnumerable<string> Of(List<string> copies) =>
        named.Concat(copies.Select(copy => Path.GetDirectoryName(copy) ?? ".")).Concat(frameworks).SelectMany(Files);

    // The runtime that the tool runs on, then the newest version of each other shared framework beside it, such as ASP.NET Core.
    private static List<string> Frameworks()
    {
        var runtime = new DirectoryInfo(Path.GetDirectoryName(typeof(object).Assembly.Location)!);
        var others = runtime.Parent?.Parent is { Name: "shared" } shared
            ? shared.GetDirectories().Where(framework => framework.Name != runtime.Parent.Name)
            : [];
        return [runtime.FullName, .. others.OrderBy(framework => framework.Name, StringComparer.Ordinal).Select(Newest).OfType<string>()];
    }

    private static string? Newest(DirectoryInfo framework) =>
        framework.GetDirectories().MaxBy(version => Version.TryParse(version.Name.Before('-'), out var number) ? number : new())?.FullName;

    private List<string> Files(string path) =>
        Directory.Exists(path) ? folders.GetOrAdd(path, folder => Folders.Assemblies(folder, recursively: false)) : [path];
}
