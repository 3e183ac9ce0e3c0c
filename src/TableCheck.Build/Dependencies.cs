#if NET
using System.Runtime.Loader;
#else
using System.Reflection;
#endif

namespace TableCheck.Build;

/// <summary>Makes the task use the assemblies that it ships with, whatever the host or another task has loaded.</summary>
internal sealed class Dependencies : IDisposable
{
    private static readonly string Folder = Path.GetDirectoryName(typeof(Dependencies).Assembly.Location)!;

    private Dependencies() { }

#if NET
    // On .NET, MSBuild gives each task a load context of its own.
    public static Dependencies? Resolve() => null;

    /// <summary>The precompiled task shares the parser in the folder above it. Left alone, MSBuild would lend it the SDK's.</summary>
    public static void LoadParser()
    {
        var context = AssemblyLoadContext.GetLoadContext(typeof(Dependencies).Assembly)!;
        foreach (var name in new[] { "Microsoft.CodeAnalysis.dll", "Microsoft.CodeAnalysis.CSharp.dll" })
        {
            if (!File.Exists(Path.Combine(Folder, name)))
                context.LoadFromAssemblyPath(Path.Combine(Path.GetDirectoryName(Folder)!, name));
        }
    }

    public void Dispose() { }
#else
    /// <summary>A task has no binding redirects, so a request for an older version of a dependency is served here.</summary>
    public static Dependencies Resolve()
    {
        var dependencies = new Dependencies();
        AppDomain.CurrentDomain.AssemblyResolve += dependencies.OnResolve;
        return dependencies;
    }

    public static void LoadParser() { }

    public void Dispose() => AppDomain.CurrentDomain.AssemblyResolve -= OnResolve;

    private Assembly? OnResolve(object sender, ResolveEventArgs arguments)
    {
        var wanted = new AssemblyName(arguments.Name);
        var path = Path.Combine(Folder, wanted.Name + ".dll");
        var isOurs =
            arguments.RequestingAssembly is not { IsDynamic: false } asker
            || asker.Location.StartsWith(Folder, StringComparison.OrdinalIgnoreCase);
        return isOurs && File.Exists(path) && !(AssemblyName.GetAssemblyName(path).Version < wanted.Version)
            ? Assembly.LoadFrom(path)
            : null;
    }
#endif
}
