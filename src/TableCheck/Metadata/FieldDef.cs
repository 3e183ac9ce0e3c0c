using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace TableCheck.Metadata;

/// <summary>A field or constant that the assembly being read declares.</summary>
internal sealed class FieldDef(AssemblyImage image, FieldDefinitionHandle handle) : Member(image)
{
    private readonly FieldAttributes flags = image.Reader.GetFieldDefinition(handle).Attributes;
    private int ordinal = -1;
    private bool? isThreadStatic;

    public int Token { get; } = MetadataTokens.GetToken(handle);
    public FieldDefinitionHandle Handle => MetadataTokens.FieldDefinitionHandle(Token);

    public FieldDefinition Row => Image.Reader.GetFieldDefinition(Handle);

    public override string Name => field ??= Image.Reader.GetString(Row.Name);

    public override TypeDef Owner => field ??= Image.Type(Row.GetDeclaringType());

    public override TypeSig Type => field ??= Image.Signatures.Field(Row.Signature);

    public override bool IsStatic => Has(FieldAttributes.Static);

    public override CustomAttributeHandleCollection Attributes => Row.GetCustomAttributes();

    public FieldRef Ref => field ??= new(Owner.Self, Name, Type, this);

    /// <summary>
    /// An instance field's position among the fields of its type, after those of the base types; a static field's row in the
    /// metadata.
    /// </summary>
    public int Ordinal =>
        ordinal >= 0 ? ordinal : ordinal = IsStatic ? MetadataTokens.GetRowNumber(Handle) : Owner.FieldsBefore + Owner.IndexOf(this);

    public bool IsReadOnly => Has(FieldAttributes.InitOnly);

    public bool IsPrivate => (flags & FieldAttributes.FieldAccessMask) == FieldAttributes.Private;

    public bool IsConstant => Has(FieldAttributes.Literal);

    /// <summary>Its bytes are in the file: the data of an array or span initialiser.</summary>
    public bool HasData => Has(FieldAttributes.HasFieldRVA);

    public bool IsThreadStatic => isThreadStatic ??= Image.Reader.HasAttribute(Attributes, "System", "ThreadStaticAttribute", out _);

    /// <summary>A string, a number as <see cref="PrimitiveNames.ReadNumber"/> gives it, or null.</summary>
    public object? Constant => ReadConstant(Image.Reader, Row);

    public int? FixedBufferLength
    {
        get
        {
            if (!Image.Reader.HasAttribute(Attributes, MetadataNames.CompilerServices, "FixedBufferAttribute", out var arguments))
                return null;
            arguments.ReadSerializedString();
            return Math.Max(0, arguments.ReadInt32());
        }
    }

    public static object? ReadConstant(MetadataReader reader, FieldDefinition field)
    {
        if (field.GetDefaultValue() is not { IsNil: false } Handle)
            return null;
        var constant = reader.GetConstant(Handle);
        var blob = reader.GetBlobReader(constant.Value);
        return constant.TypeCode switch
        {
            ConstantTypeCode.NullReference => null,
            ConstantTypeCode.String => blob.ReadUTF16(blob.Length),
            var code => blob.ReadNumber((PrimitiveTypeCode)code),
        };
    }

    // There is one object for each field, and the default hash is slow the first time.
    public override int GetHashCode() => Token;

    private bool Has(FieldAttributes flag) => (flags & flag) != 0;
}
