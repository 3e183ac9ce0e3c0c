using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code;

/// <summary>Tells which tokens name a member of this assembly. Code names a generic one through a reference to one of its instances.</summary>
internal sealed class OwnMembers(AssemblyImage image)
{
    private const int Foreign = -1;
    private readonly int[] references = new int[image.Reader.GetTableRowCount(MetadataTable.MemberRef)];
    private readonly int[] instances = new int[image.Reader.GetTableRowCount(MetadataTable.MethodSpec)];

    /// <summary>The token of the field's or method's definition; zero if another assembly declares it.</summary>
    public int Definition(int token)
    {
        var table = (MetadataTable)(token >> 24);
        if (table is MetadataTable.Field or MetadataTable.MethodDef)
            return token;
        var known = table == MetadataTable.MemberRef ? references : table == MetadataTable.MethodSpec ? instances : [];
        var row = (token & 0xFFFFFF) - 1;
        if ((uint)row >= (uint)known.Length)
            throw new BadImageFormatException("An instruction names no member.");
        if (known[row] == 0)
            known[row] = Resolve(token, table) is not 0 and var definition ? definition : Foreign;
        return Math.Max(0, known[row]);
    }

    private int Resolve(int token, MetadataTable table)
    {
        if (table == MetadataTable.MethodSpec)
            return Definition(MetadataTokens.GetToken(image.Reader.GetMethodSpecification(MetadataTokens.MethodSpecificationHandle(token)).Method));
        return !IsOwnInstance(image.Reader.GetMemberReference(MetadataTokens.MemberReferenceHandle(token)).Parent) ? 0
            : image.MemberOf(token) switch { FieldRef field => field.Definition?.Token, var method => ((MethodRef)method).Definition?.Token } ?? 0;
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
