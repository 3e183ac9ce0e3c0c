using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace TableCheck.Metadata;

/// <summary>The types and type forwarders of one referenced assembly. Immutable, so projects and threads can share it.</summary>
internal sealed class ReferenceCatalog
{
    private ReferenceCatalog()
    {
    }

    public string AssemblyName { get; private set; } = "";

    public Dictionary<string, TypeFacts> Types { get; } = [];

    /// <summary>The assembly to which each top-level type has moved.</summary>
    public Dictionary<string, string> Forwarders { get; } = [];

    /// <summary>Empty if the file cannot be read: its types then count as not found.</summary>
    public static ReferenceCatalog Read(string path)
    {
        try
        {
            using var pe = new PEReader(AssemblyImage.OpenFile(path));
            return Read(AssemblyImage.MetadataOf(pe));
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            return new();
        }
    }

    private static ReferenceCatalog Read(MetadataReader reader)
    {
        var catalog = new ReferenceCatalog { AssemblyName = reader.IsAssembly ? reader.GetString(reader.GetAssemblyDefinition().Name) : "" };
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
