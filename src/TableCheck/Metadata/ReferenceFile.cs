using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace TableCheck.Metadata;

/// <summary>The metadata of a referenced assembly, searched by name. It is read into memory, so that its file is never left locked.</summary>
internal sealed class ReferenceFile
{
    private readonly MetadataReader reader;
    private readonly NameIndex definitions;
    private readonly NameIndex exports;

    public ReferenceFile(string path)
    {
        // The reader keeps the memory alive, and frees it when it is collected.
        using (var stream = AssemblyImage.OpenFile(path))
            reader = AssemblyImage.MetadataOf(new PEReader(stream, PEStreamOptions.PrefetchMetadata | PEStreamOptions.LeaveOpen));
        (definitions, exports) = (new(reader, reader.TypeDefinitions.Count), new(reader, reader.ExportedTypes.Count));
        foreach (var handle in reader.TypeDefinitions)
            definitions.Add(MetadataTokens.GetRowNumber(handle), reader.GetTypeDefinition(handle).Name);
        foreach (var handle in reader.ExportedTypes)
            exports.Add(MetadataTokens.GetRowNumber(handle), reader.GetExportedType(handle).Name);
    }

    public TypeFacts? FactsOf(string type) => Definition(type) is { IsNil: false } handle ? TypeFacts.Read(reader, handle) : null;

    public string? Forwarder(string type)
    {
        foreach (var row in exports.RowsLike(type))
        {
            var export = reader.GetExportedType(MetadataTokens.ExportedTypeHandle(row));
            if (export.Implementation.Kind == HandleKind.AssemblyReference && reader.Qualified(export.Namespace, reader.GetString(export.Name)) == type)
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

    private TypeDefinitionHandle Definition(string type)
    {
        foreach (var row in definitions.RowsLike(type))
        {
            if (reader.NameOf(MetadataTokens.TypeDefinitionHandle(row)) == type)
                return MetadataTokens.TypeDefinitionHandle(row);
        }
        return default;
    }
}
