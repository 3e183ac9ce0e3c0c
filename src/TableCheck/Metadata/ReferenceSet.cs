namespace TableCheck.Metadata;

/// <summary>Finds types among an assembly's references, opening a file only when one of its types is asked for.</summary>
/// <param name="paths">Candidate files; the earlier of two with one name wins.</param>
/// <param name="cache">Where files that were read are kept.</param>
/// <param name="areExact">These are the compiler's own references, so one whose file is named otherwise is worth looking for.</param>
internal sealed class ReferenceSet(IEnumerable<string> paths, ReferenceCache cache, bool areExact)
{
    private const int MostForwards = 8;

    // An attribute may name a type of the core library without its assembly.
    private static readonly string[] CoreLibraries = ["System.Runtime", "netstandard", "mscorlib"];

    private readonly Dictionary<string, ReferenceCatalog> opened = [];

    /// <summary>Files of an assembly's name to try when none of the others has the type.</summary>
    public Func<string, IEnumerable<string>>? Fallbacks { get; init; }

    private Dictionary<string, List<string>> PathsByName => field ??= Index();

    public TypeFacts? Find(string? assembly, string type) => Declarer(assembly, type) is { } path ? Open(path).Find(type) : null;

    /// <summary>For an enum whose assembly is not known. The platform's many files are opened last.</summary>
    public EnumInfo? EnumInAny(List<string> names) =>
        paths
            .OrderBy(path => Path.GetFileName(path).Before('.') is "System" or "Microsoft")
            .SelectMany(path => names.Select(name => Open(path).Find(name)?.Enum))
            .FirstOrDefault(info => info is not null);

    /// <summary>An enum as a baseline names it. Only files of the assembly's name are opened, or for the framework the likely ones.</summary>
    public EnumInfo? EnumIn(string? assembly, string fullName)
    {
        string[] names = assembly is null ? [.. CoreLibraries, fullName[..Math.Max(0, fullName.LastIndexOf('.'))]] : [assembly];
        foreach (var name in names)
        {
            if (PathsByName.TryGetValue(name, out var files) && Open(files[0]).EnumNamed(fullName) is { } info)
                return info;
        }
        return null;
    }

    /// <summary>The files to compile an assembly's source against.</summary>
    public IEnumerable<string> ForCompiling(AssemblyImage image)
    {
        if (areExact)
            return paths;
        var named = image.Reader.AssemblyReferences.Select(reference =>
            image.Reader.GetString(image.Reader.GetAssemblyReference(reference).Name)
        );
        var elsewhere = named.Where(name => !PathsByName.ContainsKey(name)).SelectMany(name => Fallbacks?.Invoke(name).Take(1) ?? []);
        return PathsByName.Where(pair => pair.Key != image.Name).Select(pair => pair.Value[0]).Concat(elsewhere);
    }

    public bool NeverReturns(string? assembly, string type, string method) =>
        Declarer(assembly, type) is { } path && Open(path).NeverReturns(type, method);

    /// <summary>The file that declares a type, following type forwarders.</summary>
    public string? Declarer(string? assembly, string type) =>
        assembly is null
            ? CoreLibraries.Select(library => Declarer(library, type, 0)).FirstOrDefault(path => path is not null)
            : Declarer(assembly, type, 0);

    private string? Declarer(string assembly, string type, int forwards)
    {
        var candidates = PathsByName.GetValueOrDefault(assembly)
            ?? (areExact && Array.IndexOf(CoreLibraries, assembly) < 0 ? NamedOtherwise(assembly) : []);
        foreach (var path in Fallbacks is null ? candidates : candidates.Concat(Fallbacks(assembly)))
        {
            var catalog = Open(path);
            if (catalog.Find(type) is not null)
                return path;
            if (forwards < MostForwards && catalog.Forwarder(type.Before('+')) is { } next)
                return Declarer(next, type, forwards + 1);
        }
        return null;
    }

    // The platform's many files, which lie beside its core library, have the names of their assemblies.
    private IEnumerable<string> NamedOtherwise(string assembly)
    {
        var platform = PathsByName.GetValueOrDefault("System.Runtime")?.ConvertAll(Path.GetDirectoryName) ?? [];
        bool IsOfPlatform(string path) => Path.GetFileName(path).HasPrefix("System.") && platform.Contains(Path.GetDirectoryName(path));
        return paths.Where(path => !IsOfPlatform(path) && Open(path).AssemblyName == assembly);
    }

    private ReferenceCatalog Open(string path) => opened.GetValueOrDefault(path) ?? (opened[path] = cache.Read(path));

    private Dictionary<string, List<string>> Index()
    {
        Dictionary<string, List<string>> index = new(StringComparer.OrdinalIgnoreCase);
        foreach (var path in paths)
            index.Ensure(Path.GetFileNameWithoutExtension(path)).Add(path);
        return index;
    }
}
