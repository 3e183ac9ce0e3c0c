using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code;

/// <summary>Tells which tokens name a member of this assembly. Code names a generic one through a reference to one of its instances.</summary>
internal sealed class OwnMembers(AssemblyImage image)
{
    private const int Foreign = -1;
    private readonly TokenMap<int> definitions = new(image.Reader);

    /// <summary>The token of the field's or method's definition; zero if another assembly declares it.</summary>
    public int Definition(int token)
    {
        if ((MetadataTable)(token >> 24) is MetadataTable.Field or MetadataTable.MethodDef)
            return token;
        ref var known = ref definitions[token];
        if (known == 0)
            known = Resolve(token) ?? Foreign;
        return known == Foreign ? 0 : known;
    }

    private int? Resolve(int token)
    {
        var table = (MetadataTable)(token >> 24);
        if (table == MetadataTable.MethodSpec)
            return Definition(image.Reader.GenericMethodOf(token)) is not 0 and var generic ? generic : null;
        if (table != MetadataTable.MemberRef)
            throw AssemblyImage.BadToken();
        if (!IsOwnInstance(image.Reader.GetMemberReference(MetadataTokens.MemberReferenceHandle(token)).Parent))
            return null;
        return image.MemberOf(token) is FieldRef field ? field.Definition?.Token : image.MethodOf(token).Definition?.Token;
    }

    private bool IsOwnInstance(EntityHandle type)
    {
        if (type.Kind != HandleKind.TypeSpecification)
            return false;
        var blob = image.Reader.GetBlobReader(image.Reader.GetTypeSpecification((TypeSpecificationHandle)type).Signature);
        return blob.ReadSignatureTypeCode() == SignatureTypeCode.GenericTypeInstance
            && blob.ReadSignatureTypeCode() == SignatureTypeCode.TypeHandle
            && blob.ReadTypeHandle().Kind == HandleKind.TypeDefinition;
    }
}
