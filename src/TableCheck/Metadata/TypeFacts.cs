using System.Reflection;
using System.Reflection.Metadata;

namespace TableCheck.Metadata;

/// <summary>What is needed of a type, wherever it is declared. Immutable, and tied to no open file.</summary>
internal sealed record TypeFacts(bool IsValueType, EnumInfo? Enum = null, int? InlineLength = null)
{
    private static readonly TypeFacts Class = new(false);

    public static TypeFacts Read(MetadataReader reader, TypeDefinitionHandle handle)
    {
        var type = reader.GetTypeDefinition(handle);
        return reader.TypeName(type.BaseType) switch
        {
            "System.Enum" => new(true, ReadEnum(reader, handle)),
            "System.ValueType"
                when reader.HasAttribute(
                    type.GetCustomAttributes(),
                    MetadataNames.CompilerServices,
                    "InlineArrayAttribute",
                    out var arguments
                ) => new(true, null, Math.Max(0, arguments.ReadInt32())),
            "System.ValueType" when reader.NameOf(handle) != "System.Enum" => new(true),
            _ => Class,
        };
    }

    /// <summary>The same as <see cref="Enum"/> being there, at a fraction of the cost.</summary>
    public static bool IsEnum(MetadataReader reader, TypeDefinitionHandle handle)
    {
        var type = reader.GetTypeDefinition(handle);
        return (type.Attributes & TypeAttributes.Sealed) != 0
            && type.BaseType is { IsNil: false } parent
            && reader.IsNamed(parent, "System", "Enum");
    }

    /// <summary>In a damaged file a type's fields may end before they start.</summary>
    public static int CountFields(TypeDefinition type) =>
        type.GetFields().Count is >= 0 and var count
            ? count
            : throw new BadImageFormatException("A type's list of fields is out of order.");

    private static MemberAttribute[] ReadAttributes(MetadataReader reader, CustomAttributeHandleCollection handles)
    {
        var attributes = handles.Count == 0 ? [] : new MemberAttribute[handles.Count];
        var count = 0;
        foreach (var handle in handles)
        {
            var attribute = reader.GetCustomAttribute(handle);
            attributes[count++] = new(reader.AttributeName(attribute.Constructor), reader.GetBlobBytes(attribute.Value));
        }
        return attributes;
    }

    private static EnumInfo ReadEnum(MetadataReader reader, TypeDefinitionHandle handle)
    {
        var type = reader.GetTypeDefinition(handle);
        var underlying = PrimitiveTypeCode.Int32;
        List<EnumField> fields = new(CountFields(type));
        foreach (var fieldHandle in type.GetFields())
        {
            var field = reader.GetFieldDefinition(fieldHandle);
            if ((field.Attributes & FieldAttributes.Static) == 0)
            {
                var signature = reader.GetBlobReader(field.Signature);
                signature.ReadSignatureHeader();
                underlying = (PrimitiveTypeCode)signature.ReadByte();
            }
            else if (FieldDef.ReadConstant(reader, field) is decimal value)
            {
                fields.Add(new(reader.GetString(field.Name), value, ReadAttributes(reader, field.GetCustomAttributes())));
            }
        }
        // The runtime also allows native integers, which no compiler in use emits.
        if (underlying is < PrimitiveTypeCode.Boolean or > PrimitiveTypeCode.UInt64)
            underlying = PrimitiveTypeCode.Int64;
        return new(reader.NameOf(handle), underlying, fields)
        {
            IsFlags = reader.HasAttribute(type.GetCustomAttributes(), "System", "FlagsAttribute", out _),
            RequiresFullTables = HasMark(type.GetCustomAttributes(), "RequiresFullTablesAttribute"),
        };

        bool HasMark(CustomAttributeHandleCollection attributes, string name) => reader.HasAttribute(attributes, "TableCheck", name, out _);
    }
}
