using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace TableCheck.Metadata;

/// <summary>
/// The types and type forwarders of one referenced assembly. Each part is read when it is first asked for, and then never changes,
/// so projects and threads can share it. If the file cannot be read, its types count as not found.
/// </summary>
internal sealed class ReferenceCatalog(string path)
{
    private const string DoesNotReturn = "System.Diagnostics.CodeAnalysis.DoesNotReturnAttribute";

    private readonly Lazy<string> assemblyName = new(() => Reading(path, ReadName) ?? "");
    private readonly Lazy<Contents> contents = new(() => Reading(path, ReadContents) ?? new([], []));
    private readonly Lazy<HashSet<string>> neverReturning = new(() => Reading(path, ReadNeverReturning) ?? []);

    public string AssemblyName => assemblyName.Value;

    public Dictionary<string, TypeFacts> Types => contents.Value.Types;

    /// <summary>The assembly to which each top-level type has moved.</summary>
    public Dictionary<string, string> Forwarders => contents.Value.Forwarders;

    /// <summary>The methods, as <c>Type::Name</c>, of which every overload is marked as never returning.</summary>
    public HashSet<string> NeverReturning => neverReturning.Value;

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

    private static string ReadName(MetadataReader reader) => reader.IsAssembly ? reader.GetString(reader.GetAssemblyDefinition().Name) : "";

    private static Contents ReadContents(MetadataReader reader)
    {
        var catalog = new Contents([], []);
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

    private sealed record Contents(Dictionary<string, TypeFacts> Types, Dictionary<string, string> Forwarders);
}
