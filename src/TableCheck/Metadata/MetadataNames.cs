using System.Reflection.Metadata;

namespace TableCheck.Metadata;

/// <summary>Full names straight from the metadata tables, for this assembly and its references alike.</summary>
internal static class MetadataNames
{
    public const string CompilerServices = "System.Runtime.CompilerServices";

    public static string NameOf(this MetadataReader reader, TypeDefinitionHandle handle)
    {
        var type = reader.GetTypeDefinition(handle);
        var name = reader.GetString(type.Name);
        for (var depth = 0; type.IsNested && type.GetDeclaringType() is { IsNil: false } outer; depth++)
        {
            type = reader.GetTypeDefinition(depth < Limits.TypeDepth ? outer : throw TooDeep());
            name = reader.GetString(type.Name) + "+" + name;
        }
        return reader.Qualified(type.Namespace, name);
    }

    public static string NameOf(this MetadataReader reader, TypeReferenceHandle handle, out EntityHandle scope)
    {
        var type = reader.GetTypeReference(handle);
        var name = reader.GetString(type.Name);
        for (var depth = 0; type.ResolutionScope is { Kind: HandleKind.TypeReference, IsNil: false } outer; depth++)
        {
            type = reader.GetTypeReference(depth < Limits.TypeDepth ? (TypeReferenceHandle)outer : throw TooDeep());
            name = reader.GetString(type.Name) + "+" + name;
        }
        scope = type.ResolutionScope;
        return reader.Qualified(type.Namespace, name);
    }

    /// <summary>The name of a plain type; empty for a generic instance or no type.</summary>
    public static string TypeName(this MetadataReader reader, EntityHandle handle) =>
        handle.Kind switch
        {
            _ when handle.IsNil => "",
            HandleKind.TypeDefinition => reader.NameOf((TypeDefinitionHandle)handle),
            HandleKind.TypeReference => reader.NameOf((TypeReferenceHandle)handle, out _),
            _ => "",
        };

    /// <summary>Whether a type that is not nested has this name. Unlike <see cref="TypeName"/> it makes no string.</summary>
    public static bool IsNamed(this MetadataReader reader, EntityHandle type, string space, string name) =>
        type.Kind switch
        {
            _ when type.IsNil => false,
            HandleKind.TypeReference when reader.GetTypeReference((TypeReferenceHandle)type) is var reference =>
                reader.StringComparer.Equals(reference.Name, name) && reader.StringComparer.Equals(reference.Namespace, space),
            HandleKind.TypeDefinition when reader.GetTypeDefinition((TypeDefinitionHandle)type) is var definition =>
                reader.StringComparer.Equals(definition.Name, name) && reader.StringComparer.Equals(definition.Namespace, space),
            _ => false,
        };

    /// <summary>The name of the attribute type that a constructor belongs to.</summary>
    public static string AttributeName(this MetadataReader reader, EntityHandle constructor) =>
        reader.TypeName(reader.OwnerOf(constructor));

    /// <summary>The arguments of the named attribute, after the blob's prolog, if it is among these.</summary>
    public static bool HasAttribute(
        this MetadataReader reader,
        CustomAttributeHandleCollection attributes,
        string space,
        string name,
        out BlobReader arguments
    )
    {
        foreach (var handle in attributes)
        {
            var attribute = reader.GetCustomAttribute(handle);
            if (!reader.IsNamed(reader.OwnerOf(attribute.Constructor), space, name))
                continue;
            arguments = reader.GetBlobReader(attribute.Value);
            arguments.Offset = Math.Min(2, arguments.Length);
            return true;
        }
        arguments = default;
        return false;
    }

    public static bool IsMarkedGenerated(this MetadataReader reader, CustomAttributeHandleCollection attributes) =>
        reader.HasAttribute(attributes, CompilerServices, "CompilerGeneratedAttribute", out _);

    public static string Qualified(this MetadataReader reader, StringHandle space, string name) =>
        reader.GetString(space) is { Length: > 0 } prefix ? prefix + "." + name : name;

    public static BadImageFormatException TooDeep() => new($"A type is nested deeper than the limit of {Limits.TypeDepth}.");

    private static EntityHandle OwnerOf(this MetadataReader reader, EntityHandle constructor) =>
        constructor.Kind switch
        {
            HandleKind.MethodDefinition => reader.GetMethodDefinition((MethodDefinitionHandle)constructor).GetDeclaringType(),
            HandleKind.MemberReference => reader.GetMemberReference((MemberReferenceHandle)constructor).Parent,
            _ => default(EntityHandle),
        };
}
