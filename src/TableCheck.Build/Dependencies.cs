#if NETFRAMEWORK
using System.Reflection;

namespace TableCheck.Build;

/// <summary>
/// A task on .NET Framework has no binding redirects. While this lives, it serves a request for an older version of a dependency
/// with the one that the task ships, or the one that Roslyn does.
/// </summary>
internal sealed class Dependencies : IDisposable
{
    private static readonly string OwnFolder = Path.GetDirectoryName(typeof(Dependencies).Assembly.Location)!;

    private readonly Action loadRoslyn;

    public Dependencies(Action loadRoslyn)
    {
        this.loadRoslyn = loadRoslyn;
        AppDomain.CurrentDomain.AssemblyResolve += OnResolve;
    }

    public void Dispose() => AppDomain.CurrentDomain.AssemblyResolve -= OnResolve;

    private Assembly? OnResolve(object sender, ResolveEventArgs arguments)
    {
        // Mono asks for the types of a class's fields before any of its code runs.
        if (arguments.Name.StartsWith("Microsoft.CodeAnalysis", StringComparison.Ordinal))
            loadRoslyn();
        string[] folders = Roslyn.Folder is { } roslyn ? [OwnFolder, roslyn] : [OwnFolder];
        var isOurs =
            arguments.RequestingAssembly is not { IsDynamic: false } asker
            || Array.Exists(folders, folder => asker.Location.StartsWith(folder, StringComparison.OrdinalIgnoreCase));
        var wanted = new AssemblyName(arguments.Name);
        var path = folders.Select(folder => Path.Combine(folder, wanted.Name + ".dll")).FirstOrDefault(IsNewEnough);
        return isOurs && path is not null ? Assembly.LoadFrom(path) : null;

        bool IsNewEnough(string file) => File.Exists(file) && !(AssemblyName.GetAssemblyName(file).Version < wanted.Version);
    }
}
#endif
