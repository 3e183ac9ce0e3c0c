using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace TableCheck.Metadata;

/// <summary>The types and type forwarders of one referenced assembly. Immutable, so projects and threads can share it.</summary>
internal sealed class ReferenceCatalog
{
    private const string DoesNotReturn = "System.Diagnostics.CodeAnalysis.DoesNotReturnAttribute";
    private readonly Lazy<HashSet<string>> neverReturning;

    private ReferenceCatalog(string path) => neverReturning = new(() => Reading(path, ReadNeverReturning) ?? []);

    public string AssemblyName { get; private set; } = "";

    public Dictionary<string, TypeFacts> Types { get; } = [];

    /// <summary>The assembly to which each top-level type has moved.</summary>
    public Dictionary<string, string> Forwarders { get; } = [];

    /// <summary>The methods, as <c>Type::Name</c>, of which every overload is marked as never returning. Few checks ask, so they are read late.</summary>
    public HashSet<string> NeverReturning => neverReturning.Value;

    /// <summary>Empty if the file cannot be read: its types then count as not found.</summary>
    public static ReferenceCatalog Read(string path) => Reading(path, reader => Read(path, reader)) ?? new(path);

    private static T? Reading<T>(string path, Func<MetadataReader, T> read)
        where T : class
    {
        try
        {
            using var pe = new PEReader(AssemblyImage.OpenFile(path));
            return read(AssemblyImage.MetadataOf(pe));
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            return null;
        }
    }

    private static HashSet<string> ReadNeverReturning(MetadataReader reader)
    {
        HashSet<string> marked = [], unmarked = [];
        foreach (var handle in reader.MethodDefinitions)
        {
            var method = reader.GetMethodDefinition(handle);
            if (reader.GetString(method.Name) is var name && MethodRef.IsNamedLikeThrowHelper(name))
            {
                var isMarked = reader.HasAttribute(method.GetCustomAttributes(), DoesNotReturn, out _);
                (isMarked ? marked : unmarked).Add($"{reader.NameOf(method.GetDeclaringType())}::{name}");
            }
        }
        marked.ExceptWith(unmarked);
        return marked;
    }

    private static ReferenceCatalog Read(string path, MetadataReader reader)
    {
        var catalog = new ReferenceCatalog(path) { AssemblyName = reader.IsAssembly ? reader.GetString(reader.GetAssemblyDefinition().Name) : "" };
        foreach (var handle in reader.TypeDefinitions)
        {
            var type = reader.GetTypeDefinition(handle);
            if (!type.IsNested || !reader.StringComparer.StartsWith(type.Name, "<"))
                catalog.Types[reader.NameOf(handle)] = TypeFacts.Read(reader, handle);
        }
        foreach (var handle in reader.ExportedTypes)
        {
            var type = reader.GetExportedType(handle);
            if (type.Implementation.Kind == HandleKind.AssemblyReference)
            {
                var target = reader.GetAssemblyReference((AssemblyReferenceHandle)type.Implementation);
                catalog.Forwarders[reader.Qualified(type.Namespace, reader.GetString(type.Name))] = reader.GetString(target.Name);
            }
        }
        return catalog;
    }
}
