using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code.Tokens;

/// <summary>Reads the sort of each type in a signature, and the enum that it mentions, without making an object (ECMA-335 II.23.2).</summary>
internal sealed class TypeSorts
{
    private const int TypeDefinitions = (int)MetadataTable.TypeDef << 24;
    private const int TypeReferences = (int)MetadataTable.TypeRef << 24;

    private readonly MetadataReader reader;
    private readonly Answer[] isOwnEnum;
    private readonly Referenced[] references;

    public TypeSorts(MetadataReader reader, SignatureReader signatures)
    {
        this.reader = reader;
        isOwnEnum = new Answer[reader.TypeDefinitions.Count + 1];
        references = new Referenced[reader.TypeReferences.Count + 1];
        // Only its own assembly could say that a foreign struct is no enum. But code calls no member of an enum, and nearly always one of a struct.
        var isRead = new bool[reader.GetTableRowCount(MetadataTable.TypeSpec) + 1];
        foreach (var handle in reader.MemberReferences)
        {
            var member = reader.GetMemberReference(handle);
            var (owner, row) = (member.Parent, MetadataTokens.GetRowNumber(member.Parent));
            if (owner.Kind == HandleKind.TypeSpecification && row > 0 && row < isRead.Length && !isRead[row])
            {
                isRead[row] = true;
                owner = signatures.GenericOf((TypeSpecificationHandle)owner);
                row = MetadataTokens.GetRowNumber(owner);
            }
            if (owner.Kind == HandleKind.TypeReference && row < references.Length && !references[row].HasMethods)
                references[row].HasMethods = member.GetKind() == MemberReferenceKind.Method;
        }
    }

    private enum Answer : byte { NotAsked, No, Yes }

    /// <summary>The token itself if it may name an enum, else zero.</summary>
    public int EnumOf(int type) => (type & 0xFFFFFF) is > 0 and var row && (type - row) switch
    {
        TypeDefinitions => row < isOwnEnum.Length && IsOwnEnum(row),
        TypeReferences => row < references.Length && !references[row].HasMethods,
        _ => false,
    } ? type : 0;

    public Sort SortOf(int type) => KindOf(type) == CollectionKind.None ? Sort.Other : Sort.Collection;

    /// <summary>For a type that <see cref="Read"/> has found to be a collection.</summary>
    public CollectionKind KindOf(SignatureBytes blob)
    {
        while (true)
        {
            switch (blob.Number())
            {
                case (int)SignatureTypeCode.Object:
                    return CollectionKind.None;
                case (int)SignatureTypeCode.SZArray or (int)SignatureTypeCode.Array:
                    return CollectionKind.Positional;
                case (int)SignatureTypeKind.Class or (int)SignatureTypeKind.ValueType:
                    return KindOf(blob.TypeToken());
                case (int)SignatureTypeCode.RequiredModifier or (int)SignatureTypeCode.OptionalModifier:
                    blob.TypeToken();
                    break;
            }
        }
    }

    /// <summary>Reads one type.</summary>
    /// <param name="blob">The signature.</param>
    /// <param name="arguments">The enums in the generic arguments that its parameters stand for.</param>
    /// <param name="mention">Gains the enums that the type mentions.</param>
    /// <param name="depth">How many types this one is inside.</param>
    public Sort Read(ref SignatureBytes blob, int arguments, ref int mention, int depth = 0)
    {
        var code = depth <= Limits.TypeDepth ? blob.Number() : throw MetadataNames.TooDeep();
        switch (code)
        {
            case >= (int)SignatureTypeCode.Char and <= (int)SignatureTypeCode.UInt64:
                return Sort.Integer;
            case (int)SignatureTypeCode.Void:
                return Sort.Void;
            case (int)SignatureTypeCode.String:
                return Sort.Text;
            case (int)SignatureTypeCode.Object:
                return Sort.Collection;
            case (int)SignatureTypeKind.Class:
                return SortOf(blob.TypeToken());
            case (int)SignatureTypeKind.ValueType:
                mention = EnumMention.Join(mention, EnumOf(blob.TypeToken()));
                return Sort.Other;
            case (int)SignatureTypeCode.GenericTypeParameter or (int)SignatureTypeCode.GenericMethodParameter:
                blob.Number();
                mention = EnumMention.Join(mention, arguments);
                return Sort.Parameter;
            case (int)SignatureTypeCode.GenericTypeInstance:
                blob.Number();
                var generic = blob.TypeToken();
                // An enum that is nested in a generic type is an instance too.
                var mayBeEnum = generic >> 24 == (int)MetadataTable.TypeDef || (SortOf(generic) == Sort.Other && IsNested(generic));
                mention = EnumMention.Join(mention, mayBeEnum ? EnumOf(generic) : 0);
                ReadAll(ref blob, blob.Number(), arguments, ref mention, depth);
                return SortOf(generic);
            case (int)SignatureTypeCode.SZArray or (int)SignatureTypeCode.Array:
                Read(ref blob, arguments, ref mention, depth + 1);
                SkipBounds(ref blob, code);
                return Sort.Collection;
            case (int)SignatureTypeCode.ByReference or (int)SignatureTypeCode.Pointer:
                return Read(ref blob, arguments, ref mention, depth + 1) is Sort.Collection or Sort.Parameter ? Sort.Parameter : Sort.Other;
            case (int)SignatureTypeCode.RequiredModifier or (int)SignatureTypeCode.OptionalModifier:
                blob.TypeToken();
                return Read(ref blob, arguments, ref mention, depth + 1);
            case (int)SignatureTypeCode.Pinned or (int)SignatureTypeCode.Sentinel:
                return Read(ref blob, arguments, ref mention, depth + 1);
            case (int)SignatureTypeCode.FunctionPointer:
                blob.Header();
                ReadAll(ref blob, blob.Number() + 1, arguments, ref mention, depth);
                return Sort.Other;
            default:
                return Sort.Other;
        }
    }

    public void ReadAll(ref SignatureBytes blob, int count, int arguments, ref int mention, int depth = 0)
    {
        for (var i = 0; i < count; i++)
            Read(ref blob, arguments, ref mention, depth + 1);
    }

    private static void SkipBounds(ref SignatureBytes blob, int code)
    {
        if (code != (int)SignatureTypeCode.Array)
            return;
        blob.Number();
        for (var list = 0; list < 2; list++)
        {
            for (var count = blob.Number(); count > 0; count--)
                blob.Number();
        }
    }

    private CollectionKind KindOf(int type)
    {
        var row = type & 0xFFFFFF;
        if (type - row != TypeReferences || row == 0 || row >= references.Length)
            return CollectionKind.None;
        ref var reference = ref references[row];
        if (!reference.IsRead)
            (reference.Kind, reference.IsRead) = (CollectionTypes.KindOf(reader.NameOf(MetadataTokens.TypeReferenceHandle(row), out _)), true);
        return reference.Kind;
    }

    private bool IsNested(int reference) => EnumOf(reference) != 0
        && reader.GetTypeReference(MetadataTokens.TypeReferenceHandle(reference)).ResolutionScope.Kind == HandleKind.TypeReference;

    private bool IsOwnEnum(int row)
    {
        if (isOwnEnum[row] == Answer.NotAsked)
            isOwnEnum[row] = TypeFacts.IsEnum(reader, MetadataTokens.TypeDefinitionHandle(row)) ? Answer.Yes : Answer.No;
        return isOwnEnum[row] == Answer.Yes;
    }

    private struct Referenced
    {
        public bool HasMethods;
        public bool IsRead;
        public CollectionKind Kind;
    }
}
