using System.Reflection.PortableExecutable;

namespace TableCheck.Metadata;

/// <summary>
/// The types and type forwarders of one referenced assembly. Each is read when it is first asked for, and then never changes,
/// so projects and threads can share it. What cannot be read counts as not found.
/// </summary>
internal sealed class ReferenceCatalog(string path)
{
    private readonly Lazy<string> assemblyName = new(() => Reading(() => ReadName(path)) ?? "");
    private readonly Lazy<ReferenceFile?> file = new(() => Reading(() => new ReferenceFile(path)));
    private readonly Dictionary<string, TypeFacts?> types = [];

    public string AssemblyName => assemblyName.Value;

    public TypeFacts? Find(string type)
    {
        lock (types)
            return types.TryGetValue(type, out var facts) ? facts : types[type] = Reading(() => file.Value?.FactsOf(type));
    }

    /// <summary>By a name in which a dot also stands before a nested type.</summary>
    public EnumInfo? EnumNamed(string fullName)
    {
        lock (types)
            return Reading(() => file.Value?.EnumNamed(fullName)) is { } type ? Find(type)?.Enum : null;
    }

    /// <summary>The assembly to which a top-level type has moved, if it has.</summary>
    public string? Forwarder(string type) => Reading(() => file.Value?.Forwarder(type));

    /// <summary>Whether every overload of a method is marked as never returning.</summary>
    public bool NeverReturns(string type, string method) =>
        Reading(() => file.Value?.NeverReturns(type, method) == true ? method : null) is not null;

    private static T? Reading<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            return null;
        }
    }

    private static string ReadName(string path)
    {
        using var pe = new PEReader(AssemblyImage.OpenFile(path));
        var reader = AssemblyImage.MetadataOf(pe);
        return reader.IsAssembly ? reader.GetString(reader.GetAssemblyDefinition().Name) : "";
    }
}
