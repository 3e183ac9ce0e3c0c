using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Runtime.CompilerServices;
using TableCheck.Metadata;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code.Tokens;

/// <summary>The <see cref="Summary"/> of each token, read when it is first asked for. A pass over all of an assembly's IL can afford no more.</summary>
internal sealed class Summaries(AssemblyImage image)
{
    private readonly MetadataReader reader = image.Reader;
    private readonly TokenTable<Summary> known = new(image);
    private readonly Memo<Summary> signatures = new(image.Arena);
    private readonly Memo<Role> roles = new(image.Arena);
    private readonly TypeSorts types = new(image.Reader, image.Signatures);
    private readonly NameBuffer names = new(image.Reader);
    private readonly OwnMembers own = new(image);

    /// <summary>The arguments or locals of every summary, one run after another.</summary>
    public Pages<SlotType> Slots { get; } = new(image.Arena);

    public ref readonly Summary this[int token]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref var summary = ref known[token];
            if (!summary.IsRead)
                Read(token, ref summary);
            return ref summary;
        }
    }

    public int Pops(in Instruction call) => this[call.Operand].Count + call.Op switch
    {
        ILOpCode.Calli => 1,
        ILOpCode.Newobj => -1,
        _ => 0,
    };

    public int Pushes(in Instruction call) => this[call.Operand].Sort == Sort.Void ? 0 : 1;

    private void Read(int token, ref Summary summary)
    {
        summary.IsRead = true;
        switch ((MetadataTable)(token >> 24))
        {
            case MetadataTable.TypeDef or MetadataTable.TypeRef:
                (summary.Enum, summary.Sort) = (types.EnumOf(token), types.SortOf(token));
                break;
            case MetadataTable.TypeSpec:
                var type = new SignatureBytes(reader, reader.GetTypeSpecification(MetadataTokens.TypeSpecificationHandle(token)).Signature);
                summary.Sort = types.Read(ref type, 0, ref summary.Enum);
                break;
            case MetadataTable.StandAloneSig:
                ReadSignature(reader.GetStandaloneSignature(MetadataTokens.StandaloneSignatureHandle(token)).Signature, 0, ref summary);
                break;
            case MetadataTable.MethodSpec:
                ReadInstance(reader.GetMethodSpecification(MetadataTokens.MethodSpecificationHandle(token)), ref summary);
                break;
            default:
                ReadMember(token, 0, ref summary);
                break;
        }
    }

    private void ReadInstance(MethodSpecification instance, ref Summary summary)
    {
        var arguments = 0;
        var bytes = new SignatureBytes(reader, instance.Signature);
        bytes.Header();
        types.ReadAll(ref bytes, bytes.Number(), 0, ref arguments);
        var generic = MetadataTokens.GetToken(instance.Method);
        if (arguments == 0)
            summary = this[generic];
        else
            ReadMember(generic, arguments, ref summary);
    }

    private void ReadMember(int token, int arguments, ref Summary summary)
    {
        switch ((MetadataTable)(token >> 24))
        {
            case MetadataTable.Field:
                var field = reader.GetFieldDefinition(MetadataTokens.FieldDefinitionHandle(token));
                ReadSignature(field.Signature, 0, ref summary);
                (summary.Definition, summary.Role) = (token, summary.Sort != Sort.Other && own.IsVariable(token) ? Role.Variable : Role.None);
                break;
            case MetadataTable.MethodDef:
                var method = reader.GetMethodDefinition(MetadataTokens.MethodDefinitionHandle(token));
                ReadSignature(method.Signature, arguments, ref summary);
                (summary.Definition, summary.Role) = (token, RoleOf(method));
                break;
            case MetadataTable.MemberRef:
                ReadReference(token, arguments, ref summary);
                break;
            default:
                throw AssemblyImage.BadToken();
        }
    }

    private void ReadReference(int token, int arguments, ref Summary summary)
    {
        var member = reader.GetMemberReference(MetadataTokens.MemberReferenceHandle(token));
        var owner = member.Parent.Kind == HandleKind.TypeSpecification ? this[MetadataTokens.GetToken(member.Parent)].Enum : 0;
        ReadSignature(member.Signature, EnumMention.Join(owner, arguments), ref summary);
        summary.Definition = own.Definition(token, member);
        summary.Role = summary.Definition != 0 ? this[summary.Definition].Role : RoleOf(member);
        // What a constructor makes is of its owner's type.
        if (summary is { Sort: Sort.Void, HasThis: true })
            summary.Enum = owner;
    }

    // The compiler's helpers for inline arrays are the only methods of the assembly itself that have models.
    private Role RoleOf(MethodDefinition method) =>
        (method.Attributes & (MethodAttributes.Virtual | MethodAttributes.Static | MethodAttributes.MemberAccessMask)) switch
        {
            var flags when (flags & MethodAttributes.Virtual) != 0 => Role.Dispatches,
            MethodAttributes.Static | MethodAttributes.Assembly when reader.StringComparer.StartsWith(method.Name, "InlineArray") =>
                Roles.Of(names.Read(method.Name)),
            _ => Role.None,
        };

    private Role RoleOf(MemberReference member)
    {
        ref var role = ref roles.Find(MetadataTokens.GetHeapOffset(member.Name), out var isKnown);
        role = isKnown ? role : Roles.Of(names.Read(member.Name));
        if (role is not (Role.Collects or Role.Indexes or Role.IndexesOtherwise) || member.Parent.Kind != HandleKind.TypeSpecification)
            return role;
        if (new SignatureBytes(reader, reader.GetTypeSpecification((TypeSpecificationHandle)member.Parent).Signature).Next == SignatureTypeCode.Array)
            return role == Role.Collects ? Role.MakesRectangle : Role.IndexesRectangle;
        if (image.Signatures.GenericOf((TypeSpecificationHandle)member.Parent) is not { Kind: HandleKind.TypeReference, IsNil: false } generic)
            return role;
        return names.Read(reader.GetTypeReference((TypeReferenceHandle)generic).Name) switch
        {
            "Span`1" or "ReadOnlySpan`1" when role == Role.Collects => Role.MakesSpan,
            "Span`1" when role == Role.Indexes => Role.Stores,
            _ => role,
        };
    }

    // Of a field, a method or a method's locals.
    private void ReadSignature(BlobHandle signature, int arguments, ref Summary summary)
    {
        if (arguments != 0)
        {
            summary = Decode(signature, arguments);
            return;
        }
        ref var shared = ref signatures.Find(MetadataTokens.GetHeapOffset(signature), out var isKnown);
        summary = isKnown ? shared : shared = Decode(signature, 0);
    }

    private Summary Decode(BlobHandle signature, int arguments)
    {
        var bytes = new SignatureBytes(reader, signature);
        var (isField, isLocals) = (bytes.IsField, bytes.Next == (SignatureTypeCode)SignatureKind.LocalVariables);
        var summary = new Summary { IsRead = true, HasThis = bytes.Header() };
        var count = isField ? 0 : bytes.Number();
        if (!isLocals)
        {
            var start = bytes;
            summary.Sort = types.Read(ref bytes, arguments, ref summary.Enum);
            summary.Kind = summary.Sort == Sort.Collection ? types.KindOf(start) : CollectionKind.None;
        }
        summary.FirstSlot = Slots.Add(summary.HasThis ? 1 : 0);
        for (var i = 0; i < count; i++)
        {
            ref var slot = ref Slots.Add();
            slot.Sort = types.Read(ref bytes, arguments, ref slot.Enum);
        }
        summary.Count = (ushort)Math.Min(Slots.Count - summary.FirstSlot, ushort.MaxValue);
        return summary;
    }
}
