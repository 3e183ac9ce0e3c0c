using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Prefilter.Signatures;

/// <summary>The <see cref="TokenSummary"/> of each token, read when it is first asked for.</summary>
internal sealed class TokenSummaries(AssemblyCode code)
{
    private readonly MetadataReader reader = code.Image.Reader;
    private readonly TokenMap<TokenSummary> known = new(code.Image.Reader);
    private readonly TypeCategories types = new(code.Image);

    // By their offsets in the heap. Compilers write each signature once, and many members share it.
    private readonly Dictionary<int, TokenSummary> signatures = [];

    /// <summary>The arguments or locals of every summary, one run after another.</summary>
    public ChunkedList<SlotType> Slots { get; } = new();

    public ref readonly TokenSummary this[int token]
    {
        get
        {
            ref var summary = ref known[token];
            if (!summary.IsRead)
                summary = Read(token, 0) with { IsRead = true };
            return ref summary;
        }
    }

    // The arguments are the enums in a generic method's type arguments.
    private TokenSummary Read(int token, int arguments)
    {
        switch ((MetadataTable)(token >> 24))
        {
            case MetadataTable.TypeDef or MetadataTable.TypeRef:
                return new() { Enum = types.EnumOf(token) };
            case MetadataTable.TypeSpec:
                var type = reader.GetBlobReader(reader.GetTypeSpecification(MetadataTokens.TypeSpecificationHandle(token)).Signature);
                return new() { Enum = types.Read(ref type, 0, out _).Enum };
            case MetadataTable.StandAloneSig:
                return Decode(reader.GetStandaloneSignature(MetadataTokens.StandaloneSignatureHandle(token)).Signature, 0);
            case MetadataTable.Field:
                return ReadField(token);
            case MetadataTable.MethodDef:
                var method = reader.GetMethodDefinition(MetadataTokens.MethodDefinitionHandle(token));
                return Decode(method.Signature, arguments) with { Definition = token, Role = RoleOf(method) };
            case MetadataTable.MemberRef:
                return ReadReference(token, arguments);
            case MetadataTable.MethodSpec:
                var instance = reader.GetMethodSpecification(MetadataTokens.MethodSpecificationHandle(token));
                var blob = reader.GetBlobReader(instance.Signature);
                blob.ReadSignatureHeader();
                var (mention, generic) = (
                    types.ReadAll(ref blob, blob.ReadCompressedInteger(), 0),
                    MetadataTokens.GetToken(instance.Method)
                );
                return mention == 0 ? this[generic] : Read(generic, mention);
            default:
                throw AssemblyImage.BadToken();
        }
    }

    private TokenSummary ReadField(int token)
    {
        var field = reader.GetFieldDefinition(MetadataTokens.FieldDefinitionHandle(token));
        var summary = Decode(field.Signature, 0) with { Definition = token };
        var isVariable = summary.Category != TypeCategory.Other && code.Image.Type(field.GetDeclaringType()).HasGeneratedName;
        return summary with { Role = isVariable ? Role.Variable : Role.None };
    }

    private TokenSummary ReadReference(int token, int arguments)
    {
        var member = reader.GetMemberReference(MetadataTokens.MemberReferenceHandle(token));
        var isOfInstance = member.Parent.Kind == HandleKind.TypeSpecification;
        var ownersEnum = isOfInstance ? this[MetadataTokens.GetToken(member.Parent)].Enum : 0;
        var owner = isOfInstance ? code.Image.Signatures.GenericOf((TypeSpecificationHandle)member.Parent) : member.Parent;
        var summary = Decode(member.Signature, EnumMention.Join(ownersEnum, arguments)) with { Definition = code.Definitions.Of(token) };
        summary.Role = summary.Definition != 0 ? this[summary.Definition].Role : Roles.Of(NameOf(owner), reader.GetString(member.Name));

        // What a constructor makes is of its owner's type.
        if (summary is { Category: TypeCategory.Void, HasThis: true })
            (summary.Enum, summary.Kind) = (ownersEnum, types.KindOf(MetadataTokens.GetToken(owner)));
        else if (summary.HasThis)
            summary.TakesCollection |= owner.IsNil || types.KindOf(MetadataTokens.GetToken(owner)) != CollectionKind.None;

        // Of a namesake of Convert, only what gives a number or a type is taken for a conversion.
        if (summary is { Role: Role.Converts } && summary.Category != TypeCategory.Integer && NameOf(owner) != "Type")
            summary.Role = Role.None;
        return summary;
    }

    private string NameOf(EntityHandle type) =>
        type.IsNil ? ""
        : type.Kind == HandleKind.TypeReference ? reader.GetString(reader.GetTypeReference((TypeReferenceHandle)type).Name)
        : "?";

    // The compiler's helpers for inline arrays are the only methods of the assembly itself that have models.
    private Role RoleOf(MethodDefinition method) =>
        (method.Attributes & (MethodAttributes.Virtual | MethodAttributes.Static | MethodAttributes.MemberAccessMask)) switch
        {
            var flags when (flags & MethodAttributes.Virtual) != 0 => Role.Dispatches,
            MethodAttributes.Static | MethodAttributes.Assembly when reader.StringComparer.StartsWith(method.Name, "InlineArray") =>
                Roles.Of("<PrivateImplementationDetails>", reader.GetString(method.Name)),
            _ => Role.None,
        };

    // Of a field, a method or a method's locals.
    private TokenSummary Decode(BlobHandle signature, int arguments)
    {
        if (arguments != 0)
            return DecodeAnew(signature, arguments);
        var offset = MetadataTokens.GetHeapOffset(signature);
        return signatures.TryGetValue(offset, out var shared) ? shared : signatures[offset] = DecodeAnew(signature, 0);
    }

    private TokenSummary DecodeAnew(BlobHandle signature, int arguments)
    {
        var blob = reader.GetBlobReader(signature);
        var header = blob.ReadSignatureHeader();
        if (header.IsGeneric)
            blob.ReadCompressedInteger();
        var count = header.Kind == SignatureKind.Field ? 0 : blob.ReadCompressedInteger();
        var summary = new TokenSummary { HasThis = header.IsInstance && !header.HasExplicitThis };
        if (header.Kind != SignatureKind.LocalVariables)
            (summary.Category, summary.Enum) = types.Read(ref blob, arguments, out summary.Kind);
        summary.FirstSlot = Slots.Add(summary.HasThis ? 1 : 0);
        for (var i = 0; i < count; i++)
            summary.TakesCollection |= (Slots.Add() = types.Read(ref blob, arguments, out _)).Category == TypeCategory.Collection;
        summary.Count = (ushort)Math.Min(Slots.Count - summary.FirstSlot, ushort.MaxValue);
        return summary;
    }
}
