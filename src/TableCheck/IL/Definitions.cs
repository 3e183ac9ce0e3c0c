using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.IL;

/// <summary>Tells which tokens name a field or method of this assembly. Code names a generic one through an instance.</summary>
internal sealed class Definitions(AssemblyImage image)
{
    private readonly TokenMap<Answer> known = new(image.Reader);

    /// <summary>The token of the definition; zero if another assembly declares it.</summary>
    public int Of(int token)
    {
        ref var answer = ref known[token];
        if (!answer.IsKnown)
            answer = new(true, Find(token));
        return answer.Definition;
    }

    private int Find(int token) =>
        (MetadataTable)(token >> 24) switch
        {
            MetadataTable.Field or MetadataTable.MethodDef => token,
            MetadataTable.MethodSpec => Of(
                MetadataTokens.GetToken(image.Reader.GetMethodSpecification(MetadataTokens.MethodSpecificationHandle(token)).Method)
            ),
            MetadataTable.MemberRef when !IsOfOwnGeneric(token) => 0,
            MetadataTable.MemberRef => (
                image.MemberOf(token) is FieldRef field ? field.Definition?.Token : image.MethodOf(token).Definition?.Token
            ) ?? 0,
            _ => throw AssemblyImage.BadToken(),
        };

    private bool IsOfOwnGeneric(int token) =>
        image.Reader.GetMemberReference(MetadataTokens.MemberReferenceHandle(token)).Parent is { Kind: HandleKind.TypeSpecification } owner
        && image.Signatures.GenericOf((TypeSpecificationHandle)owner) is { Kind: HandleKind.TypeDefinition, IsNil: false };

    private readonly record struct Answer(bool IsKnown, int Definition);
}
