using System.Reflection;
using Microsoft.Build.Framework;
using TableCheck.Metadata;
#if NET
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.Loader;
#endif

namespace TableCheck.Build;

/// <summary>
/// Loads the Roslyn that the build compiles with. It knows the language that the user wrote, and it is precompiled.
/// A process can load it only once, so the first project that needs it decides.
/// </summary>
internal static class Roslyn
{
    private const string Library = "Microsoft.CodeAnalysis.dll";
    private const string CSharpLibrary = "Microsoft.CodeAnalysis.CSharp.dll";

    // The one that the engine is compiled against.
    private static readonly Version Oldest = new(4, 11);
    private static readonly object Gate = new();

    /// <summary>Null until it has been loaded.</summary>
    public static string? Folder { get; private set; }

    /// <summary>Gives null, or else why it could not be loaded.</summary>
    /// <param name="compilerFolders">Where to look first. MSBuild's own compiler comes after them.</param>
    public static string? Load(IEnumerable<string> compilerFolders)
    {
        lock (Gate)
        {
            try
            {
                if (Folder is not null)
                    return null;
                var folders = compilerFolders.Concat(FoldersOfMSBuild()).Distinct().ToList();
                var candidates = folders.SelectMany(folder => new[] { Path.Combine(folder, "bincore"), folder });
                if (candidates.FirstOrDefault(IsUsable) is not { } found)
                    return $"Roslyn {Oldest} or later was not found in '{string.Join("' or '", folders)}'.";
                LoadFrom(Path.Combine(found, Library));
                LoadFrom(Path.Combine(found, CSharpLibrary));
                Folder = found;
                return null;
            }
            catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
            {
                return $"Roslyn cannot be loaded: {exception.Message}";
            }
        }
    }

    // The 64-bit MSBuild of Visual Studio is one folder further down.
    private static IEnumerable<string> FoldersOfMSBuild()
    {
        var msbuild = Path.GetDirectoryName(typeof(ITask).Assembly.Location)!;
        return [Path.Combine(msbuild, "Roslyn"), Path.GetFullPath(Path.Combine(msbuild, "..", "Roslyn"))];
    }

    private static bool IsUsable(string folder)
    {
        var path = Path.Combine(folder, CSharpLibrary);
        if (!File.Exists(path) || !File.Exists(Path.Combine(folder, Library)))
            return false;
        try
        {
            return AssemblyName.GetAssemblyName(path).Version >= Oldest && RunsHere(path);
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            return false;
        }
    }

#if NET
    // MSBuild gives each task a load context of its own.
    private static void LoadFrom(string path) => AssemblyLoadContext.GetLoadContext(typeof(Roslyn).Assembly)!.LoadFromAssemblyPath(path);

    // A compiler from a package runs in a process of its own, perhaps on a newer runtime.
    private static bool RunsHere(string path)
    {
        using var file = new PEReader(File.OpenRead(path));
        var reader = file.GetMetadataReader();
        var references = reader.AssemblyReferences.Select(reader.GetAssemblyReference);
        return references.All(reference =>
            !reader.StringComparer.StartsWith(reference.Name, "System.") || reference.Version.Major <= Environment.Version.Major
        );
    }
#else
    private static void LoadFrom(string path) => Assembly.LoadFrom(path);

    // The compiler for .NET is in a folder of this name, and the one for .NET Framework is not.
    private static bool RunsHere(string path) => Path.GetFileName(Path.GetDirectoryName(path)) != "bincore";
#endif
}
