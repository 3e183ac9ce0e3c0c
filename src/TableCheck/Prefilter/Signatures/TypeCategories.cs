using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.Prefilter.Signatures;

/// <summary>
/// Reads the category of each type in a signature, and the enum that it mentions (ECMA-335 II.23.2).
/// Unlike <see cref="SignatureReader"/> it makes no objects and opens no other assembly, since the scan reads every signature.
/// </summary>
internal sealed class TypeCategories(AssemblyImage image)
{
    private readonly MetadataReader reader = image.Reader;
    private readonly TokenMap<NamedType> named = new(image.Reader);

    /// <summary>The token itself if it may name an enum, else zero.</summary>
    public int EnumOf(int type) => Named(type).MayBeEnum ? type : 0;

    public CollectionKind KindOf(int type) => Named(type).Kind;

    /// <summary>Reads one type.</summary>
    /// <param name="blob">The signature.</param>
    /// <param name="arguments">The enums in the generic arguments that its parameters stand for.</param>
    /// <param name="kind">Which kind of collection it is.</param>
    /// <param name="depth">How many types this one is inside.</param>
    public SlotType Read(ref BlobReader blob, int arguments, out CollectionKind kind, int depth = 0)
    {
        kind = CollectionKind.None;
        var code = depth <= Limits.TypeDepth ? blob.ReadCompressedInteger() : throw MetadataNames.TooDeep();
        switch ((SignatureTypeCode)code)
        {
            case >= SignatureTypeCode.Char and <= SignatureTypeCode.UInt64:
                return new(TypeCategory.Integer, 0);
            case SignatureTypeCode.Void:
                return new(TypeCategory.Void, 0);
            case SignatureTypeCode.String:
                return new(TypeCategory.Text, 0);
            case SignatureTypeCode.Object:
                return new(TypeCategory.Collection, 0);
            case (SignatureTypeCode)SignatureTypeKind.Class or (SignatureTypeCode)SignatureTypeKind.ValueType:
                var type = MetadataTokens.GetToken(blob.ReadTypeHandle());
                kind = KindOf(type);
                return new(
                    kind == CollectionKind.None ? TypeCategory.Other : TypeCategory.Collection,
                    code == (int)SignatureTypeKind.ValueType && kind == CollectionKind.None ? EnumOf(type) : 0
                );
            case SignatureTypeCode.GenericTypeParameter or SignatureTypeCode.GenericMethodParameter:
                blob.ReadCompressedInteger();
                return new(TypeCategory.Generic, arguments);
            case SignatureTypeCode.GenericTypeInstance:
                if (IsLazy(blob))
                {
                    Read(ref blob, arguments, out _, depth + 1);
                    blob.ReadCompressedInteger();
                    return Read(ref blob, arguments, out kind, depth + 1);
                }
                var generic = Read(ref blob, arguments, out kind, depth + 1);
                return generic with
                {
                    Enum = EnumMention.Join(generic.Enum, ReadAll(ref blob, blob.ReadCompressedInteger(), arguments, depth)),
                };
            case SignatureTypeCode.SZArray or SignatureTypeCode.Array:
                var element = Read(ref blob, arguments, out _, depth + 1);
                if (code == (int)SignatureTypeCode.Array)
                    SkipBounds(ref blob);
                kind = CollectionKind.Positional;
                return new(TypeCategory.Collection, element.Enum);
            case SignatureTypeCode.ByReference or SignatureTypeCode.Pointer:
                var target = Read(ref blob, arguments, out _, depth + 1);
                return new(
                    target.Category is TypeCategory.Collection or TypeCategory.Generic ? TypeCategory.Generic : TypeCategory.Other,
                    target.Enum
                );
            case SignatureTypeCode.RequiredModifier or SignatureTypeCode.OptionalModifier:
                blob.ReadTypeHandle();
                return Read(ref blob, arguments, out kind, depth + 1);
            case SignatureTypeCode.Pinned or SignatureTypeCode.Sentinel:
                return Read(ref blob, arguments, out kind, depth + 1);
            case SignatureTypeCode.FunctionPointer:
                if (blob.ReadSignatureHeader().IsGeneric)
                    blob.ReadCompressedInteger();
                return new(TypeCategory.Other, ReadAll(ref blob, blob.ReadCompressedInteger() + 1, arguments, depth));
            default:
                return default;
        }
    }

    /// <summary>Reads so many types, and gives the enum that they mention.</summary>
    public int ReadAll(ref BlobReader blob, int count, int arguments, int depth = 0)
    {
        var mention = 0;
        for (var i = 0; i < count; i++)
            mention = EnumMention.Join(mention, Read(ref blob, arguments, out _, depth + 1).Enum);
        return mention;
    }

    private static void SkipBounds(ref BlobReader blob)
    {
        blob.ReadCompressedInteger();
        for (var list = 0; list < 2; list++)
        {
            for (var count = blob.ReadCompressedInteger(); count > 0; count--)
                blob.ReadCompressedInteger();
        }
    }

    // A Lazy counts as its value. The reader is a copy, so the caller's does not move.
    private bool IsLazy(BlobReader blob) =>
        blob.ReadSignatureTypeCode() == SignatureTypeCode.TypeHandle && Named(MetadataTokens.GetToken(blob.ReadTypeHandle())).IsLazy;

    private NamedType Named(int type)
    {
        if ((type & 0xFFFFFF) == 0 || (MetadataTable)(type >> 24) is not (MetadataTable.TypeDef or MetadataTable.TypeRef))
            return default;
        ref var known = ref named[type];
        if (!known.IsRead)
        {
            var name = (MetadataTable)(type >> 24) == MetadataTable.TypeDef ? null : reader.TypeName(MetadataTokens.EntityHandle(type));
            known = name is null
                ? new(true, TypeFacts.IsEnum(reader, MetadataTokens.TypeDefinitionHandle(type)), CollectionKind.None, false)
                : new(true, image.ForeignEnums.MayInclude(type), CollectionTypes.KindOf(name), name == CollectionTypes.Lazy);
        }
        return known;
    }

    private readonly record struct NamedType(bool IsRead, bool MayBeEnum, CollectionKind Kind, bool IsLazy);
}
