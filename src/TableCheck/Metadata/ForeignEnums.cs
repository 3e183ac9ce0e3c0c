using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace TableCheck.Metadata;

/// <summary>
/// The enums of other assemblies that this one names. Only its own assembly can say that a type is one, and opening all would cost much.
/// But an enum has no methods, so a type of which this assembly calls one is none.
/// </summary>
internal sealed class ForeignEnums
{
    private readonly AssemblyImage image;
    private readonly bool[] hasMethods;

    public ForeignEnums(AssemblyImage image)
    {
        (this.image, hasMethods) = (image, new bool[image.Reader.TypeReferences.Count + 1]);
        foreach (var handle in image.Reader.MemberReferences)
        {
            var member = image.Reader.GetMemberReference(handle);
            var owner = member.Parent is { Kind: HandleKind.TypeSpecification, IsNil: false } instance
                ? image.Signatures.GenericOf((TypeSpecificationHandle)instance)
                : member.Parent;
            if (owner.Kind == HandleKind.TypeReference && MetadataTokens.GetRowNumber(owner) is var row && row < hasMethods.Length)
                hasMethods[row] = hasMethods[row] || member.GetKind() == MemberReferenceKind.Method;
        }
    }

    /// <summary>Opens the assemblies of all the types that may be enums.</summary>
    public IEnumerable<EnumInfo> All =>
        Enumerable
            .Range(1, hasMethods.Length - 1)
            .Where(MayInclude)
            .Select(row => image.TypeOf(MetadataTokens.TypeReferenceHandle(row)).Enum)
            .OfType<EnumInfo>();

    /// <param name="reference">The token or the row of a type reference.</param>
    public bool MayInclude(int reference) => !hasMethods[reference & 0xFFFFFF];
}
