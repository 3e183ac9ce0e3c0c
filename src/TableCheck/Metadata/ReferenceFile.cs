using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace TableCheck.Metadata;

/// <summary>
/// The metadata of a referenced assembly, searched by name. It is read into memory, so that its file is never left locked.
/// </summary>
internal sealed class ReferenceFile
{
    private readonly MetadataReader reader;
    private Dictionary<string, TypeDefinitionHandle>? enums;

    public ReferenceFile(string path)
    {
        // The reader keeps the memory alive, and frees it when it is collected.
        using var stream = AssemblyImage.OpenFile(path);
        reader = AssemblyImage.MetadataOf(new PEReader(stream, PEStreamOptions.PrefetchMetadata | PEStreamOptions.LeaveOpen));
    }

    public TypeFacts? FactsOf(string type) => Definition(type) is { IsNil: false } handle ? TypeFacts.Read(reader, handle) : null;

    /// <summary>The metadata name of an enum whose name is written with dots only; null if there is none.</summary>
    public string? EnumNamed(string fullName) =>
        (enums ??= IndexEnums()).TryGetValue(fullName, out var handle) ? reader.NameOf(handle) : null;

    public string? Forwarder(string type)
    {
        var name = type.AfterLast('.');
        foreach (var handle in reader.ExportedTypes)
        {
            var export = reader.GetExportedType(handle);
            if (
                reader.StringComparer.Equals(export.Name, name)
                && export.Implementation.Kind == HandleKind.AssemblyReference
                && reader.Qualified(export.Namespace, name) == type
            )
                return reader.GetString(reader.GetAssemblyReference((AssemblyReferenceHandle)export.Implementation).Name);
        }
        return null;
    }

    public bool NeverReturns(string type, string method)
    {
        var exists = false;
        if (Definition(type) is not { IsNil: false } owner)
            return false;
        foreach (var handle in reader.GetTypeDefinition(owner).GetMethods())
        {
            var overload = reader.GetMethodDefinition(handle);
            if (!reader.StringComparer.Equals(overload.Name, method))
                continue;
            if (!reader.HasAttribute(overload.GetCustomAttributes(), "System.Diagnostics.CodeAnalysis", "DoesNotReturnAttribute", out _))
                return false;
            exists = true;
        }
        return exists;
    }

    private Dictionary<string, TypeDefinitionHandle> IndexEnums()
    {
        Dictionary<string, TypeDefinitionHandle> index = [];
        foreach (var handle in reader.TypeDefinitions)
        {
            if (TypeFacts.IsEnum(reader, handle))
                index[reader.NameOf(handle).Replace('+', '.')] = handle;
        }
        return index;
    }

    private TypeDefinitionHandle Definition(string type)
    {
        if (enums is not null && enums.TryGetValue(type.Replace('+', '.'), out var indexed) && reader.NameOf(indexed) == type)
            return indexed;
        var name = type.AfterLast('+').AfterLast('.');
        foreach (var handle in reader.TypeDefinitions)
        {
            if (reader.StringComparer.Equals(reader.GetTypeDefinition(handle).Name, name) && reader.NameOf(handle) == type)
                return handle;
        }
        return default;
    }
}
