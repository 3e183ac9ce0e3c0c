using System.Reflection.Metadata;

namespace TableCheck.Metadata;

/// <summary>The types in a method's or property's signature.</summary>
internal sealed record Signature(bool HasThis, TypeSig Return, TypeSig[] Parameters)
{
    /// <summary>The parameters' types, which tell overloads apart: <c>T[], int</c>. See <see cref="TypeSig.Spelling"/>.</summary>
    public string ParameterList => field ??= string.Join(", ", Array.ConvertAll(Parameters, parameter => parameter.Spelling));
}

/// <summary>
/// Decodes signatures (ECMA-335 II.23.2). The platform's decoder recurses without a bound,
/// so a damaged file could overflow the stack.
/// </summary>
internal sealed class SignatureReader(AssemblyImage image)
{
    private int depth;

    public Signature Method(BlobHandle handle)
    {
        var blob = image.Reader.GetBlobReader(handle);
        return Method(ref blob);
    }

    public TypeSig Field(BlobHandle handle)
    {
        var blob = image.Reader.GetBlobReader(handle);
        blob.ReadSignatureHeader();
        return Type(ref blob);
    }

    /// <summary>Local variables, or a generic method's arguments.</summary>
    public TypeSig[] List(BlobHandle handle)
    {
        var blob = image.Reader.GetBlobReader(handle);
        blob.ReadSignatureHeader();
        return Types(ref blob, blob.ReadCompressedInteger());
    }

    public TypeSig Type(BlobHandle handle)
    {
        var blob = image.Reader.GetBlobReader(handle);
        return Type(ref blob);
    }

    /// <summary>The generic type of which this is an instance; nil for an array or any other type.</summary>
    public EntityHandle GenericOf(TypeSpecificationHandle type)
    {
        var blob = image.Reader.GetBlobReader(image.Reader.GetTypeSpecification(type).Signature);
        return
            blob.ReadSignatureTypeCode() == SignatureTypeCode.GenericTypeInstance
            && blob.ReadSignatureTypeCode() == SignatureTypeCode.TypeHandle
            ? blob.ReadTypeHandle()
            : default;
    }

    private Signature Method(ref BlobReader blob)
    {
        var header = blob.ReadSignatureHeader();
        if (header.IsGeneric)
            blob.ReadCompressedInteger();
        var count = blob.ReadCompressedInteger();
        return new(header.IsInstance && !header.HasExplicitThis, Type(ref blob), Types(ref blob, count));
    }

    private TypeSig[] Types(ref BlobReader blob, int count)
    {
        if (count > blob.RemainingBytes)
            throw new BadImageFormatException("A signature is cut short.");
        var types = count == 0 ? [] : new TypeSig[count];
        for (var i = 0; i < count; i++)
            types[i] = Type(ref blob);
        return types;
    }

    private TypeSig Type(ref BlobReader blob)
    {
        try
        {
            return ++depth <= Limits.TypeDepth ? Decode(ref blob) : throw MetadataNames.TooDeep();
        }
        finally
        {
            depth--;
        }
    }

    private TypeSig Decode(ref BlobReader blob)
    {
        var code = blob.ReadCompressedInteger();
        if (PrimitiveNames.IsDefined(code))
            return TypeSig.Of((PrimitiveTypeCode)code);
        switch (code)
        {
            case (int)SignatureTypeKind.ValueType or (int)SignatureTypeKind.Class:
                var named = image.TypeOf(blob.ReadTypeHandle());
                named.SeenAsValueType = code == (int)SignatureTypeKind.ValueType;
                return named;
            case (int)SignatureTypeCode.GenericTypeInstance:
                return Type(ref blob).With(Types(ref blob, blob.ReadCompressedInteger()));
            case (int)SignatureTypeCode.SZArray:
                return TypeSig.Around(TypeKind.Vector, Type(ref blob));
            case (int)SignatureTypeCode.ByReference:
                return TypeSig.Around(TypeKind.Reference, Type(ref blob));
            case (int)SignatureTypeCode.Pointer:
                return TypeSig.Around(TypeKind.Pointer, Type(ref blob));
            case (int)SignatureTypeCode.Array:
                return Rectangular(ref blob);
            case (int)SignatureTypeCode.GenericTypeParameter:
                return TypeSig.Parameter(TypeKind.TypeParameter, blob.ReadCompressedInteger());
            case (int)SignatureTypeCode.GenericMethodParameter:
                return TypeSig.Parameter(TypeKind.MethodParameter, blob.ReadCompressedInteger());
            case (int)SignatureTypeCode.FunctionPointer:
                Method(ref blob);
                return TypeSig.Of(PrimitiveTypeCode.IntPtr);
            case (int)SignatureTypeCode.RequiredModifier or (int)SignatureTypeCode.OptionalModifier:
                blob.ReadTypeHandle();
                return Type(ref blob);
            case (int)SignatureTypeCode.Pinned or (int)SignatureTypeCode.Sentinel:
                return Type(ref blob);
            default:
                throw new BadImageFormatException("A signature holds an unknown type code.");
        }
    }

    private TypeSig Rectangular(ref BlobReader blob)
    {
        var element = Type(ref blob);
        var rank = blob.ReadCompressedInteger();
        for (var sizes = blob.ReadCompressedInteger(); sizes > 0; sizes--)
            blob.ReadCompressedInteger();
        for (var bounds = blob.ReadCompressedInteger(); bounds > 0; bounds--)
            blob.ReadCompressedSignedInteger();
        return rank is > 0 and <= 32
            ? TypeSig.Around(TypeKind.Array, element, rank)
            : throw new BadImageFormatException("An array has no valid rank.");
    }
}
