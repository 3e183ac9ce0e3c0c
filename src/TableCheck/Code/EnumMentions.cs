using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code;

/// <summary>
/// Which enums a token's signature names, read without decoding it. A cast between two enums leaves no instruction, but its method
/// must name both, and few methods do. The answer is zero, the token of the one enum, or <see cref="Several"/>.
/// It may name an enum too many, but never one too few.
/// </summary>
internal sealed unsafe class EnumMentions
{
    public const int Several = -1;

    private const int None = -2;
    private const byte ValueTypeMark = 0x11;
    private const int TypeDefinitions = (int)MetadataTable.TypeDef << 24;
    private const int TypeReferences = (int)MetadataTable.TypeRef << 24;

    private readonly MetadataReader reader;
    private readonly TokenMap<int> known;
    private readonly bool[] isOwnEnum;
    private readonly bool[] hasMembers;

    public EnumMentions(MetadataReader reader)
    {
        (this.reader, known) = (reader, new(reader));
        isOwnEnum = new bool[reader.TypeDefinitions.Count + 1];
        hasMembers = new bool[reader.TypeReferences.Count + 1];
        for (var row = 1; row < isOwnEnum.Length; row++)
            isOwnEnum[row] = TypeFacts.IsEnum(reader, MetadataTokens.TypeDefinitionHandle(row));
        // Only its own assembly could say that a foreign struct is no enum. But code calls no member of an enum, and nearly always one of a struct.
        foreach (var handle in reader.MemberReferences)
        {
            if (reader.GetMemberReference(handle) is { Parent: { Kind: HandleKind.TypeReference } type } member
                && MetadataTokens.GetRowNumber(type) is var row && row < hasMembers.Length && !hasMembers[row])
                hasMembers[row] = member.GetKind() == MemberReferenceKind.Method;
        }
    }

    /// <summary>What two answers come to together.</summary>
    public static int Join(int left, int right) => left == 0 || left == right ? right : right == 0 ? left : Several;

    /// <summary>For a type, a field, a method or a list of locals.</summary>
    public int Of(int token)
    {
        ref var answer = ref known[token];
        if (answer == 0)
        {
            // A damaged file may lead back to this token.
            answer = None;
            answer = Read(token) is not 0 and var found ? found : None;
        }
        return answer == None ? 0 : answer;
    }

    private int Read(int token) => (MetadataTable)(token >> 24) switch
    {
        MetadataTable.TypeDef or MetadataTable.TypeRef => MayBeEnum(token) ? token : 0,
        MetadataTable.TypeSpec => In(reader.GetTypeSpecification(MetadataTokens.TypeSpecificationHandle(token)).Signature),
        MetadataTable.Field => In(reader.GetFieldDefinition(MetadataTokens.FieldDefinitionHandle(token)).Signature),
        MetadataTable.MethodDef => In(reader.GetMethodDefinition(MetadataTokens.MethodDefinitionHandle(token)).Signature),
        MetadataTable.StandAloneSig => In(reader.GetStandaloneSignature(MetadataTokens.StandaloneSignatureHandle(token)).Signature),
        MetadataTable.MemberRef when reader.GetMemberReference(MetadataTokens.MemberReferenceHandle(token)) is var member =>
            Join(In(member.Signature), member.Parent.Kind == HandleKind.TypeSpecification ? Of(MetadataTokens.GetToken(member.Parent)) : 0),
        MetadataTable.MethodSpec when reader.GetMethodSpecification(MetadataTokens.MethodSpecificationHandle(token)) is var instance =>
            Join(In(instance.Signature), Of(MetadataTokens.GetToken(instance.Method))),
        _ => 0,
    };

    // Every byte that could announce a value type is taken to, which needs no knowledge of the signature's grammar.
    private int In(BlobHandle signature)
    {
        var blob = reader.GetBlobReader(signature);
        var bytes = new ReadOnlySpan<byte>(blob.StartPointer, blob.Length);
        var found = 0;
        for (var at = 0; at < bytes.Length - 1; at++)
        {
            if (bytes[at] == ValueTypeMark && TypeAt(bytes[(at + 1)..]) is var type && MayBeEnum(type))
                found = Join(found, type);
        }
        return found;
    }

    // A compressed integer whose low two bits say which table it is a row of (ECMA-335 II.23.2.8).
    private static int TypeAt(ReadOnlySpan<byte> bytes)
    {
        var coded = bytes switch
        {
            [< 0x80, ..] => bytes[0],
            [< 0xC0, _, ..] => ((bytes[0] & 0x3F) << 8) | bytes[1],
            [_, _, _, _, ..] => ((bytes[0] & 0x03) << 24) | (bytes[1] << 16) | (bytes[2] << 8) | bytes[3],
            _ => 0,
        };
        return (coded & 3) switch { 0 => TypeDefinitions, 1 => TypeReferences, _ => 0 } | (coded >> 2);
    }

    private bool MayBeEnum(int type) => (type & 0xFFFFFF) is > 0 and var row && (type - row) switch
    {
        TypeDefinitions => row < isOwnEnum.Length && isOwnEnum[row],
        TypeReferences => row < hasMembers.Length && !hasMembers[row],
        _ => false,
    };
}
