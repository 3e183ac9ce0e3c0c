using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Places.Compiled;

/// <summary>
/// Finds the methods that may handle a value of some enums, so that no other need be decoded. Such a value comes from a parameter,
/// a local, or a member or type that the code names, and the signature of that has the enum's token among its bytes.
/// </summary>
internal sealed class EnumUsers
{
    private readonly AssemblyCode code;
    private readonly MetadataReader reader;
    private readonly HashSet<EntityHandle> enums;
    private readonly Dictionary<EntityHandle, bool> known = [];

    public EnumUsers(AssemblyCode code, IEnumerable<EnumInfo> wanted)
    {
        this.code = code;
        reader = code.Image.Reader;
        var names = wanted.Select(info => info.MetadataName.AfterLast('+').AfterLast('.')).ToHashSet();
        enums =
        [
            .. reader.TypeDefinitions.Where(type => names.Contains(reader.GetString(reader.GetTypeDefinition(type).Name))),
            .. reader.TypeReferences.Where(type => names.Contains(reader.GetString(reader.GetTypeReference(type).Name))),
        ];
    }

    public IEnumerable<MethodDef> Methods => enums.Count == 0 ? [] : reader.MethodDefinitions.Where(MayUse).Select(code.Image.Method);

    private static bool NamesAType(Instruction instruction) =>
        instruction.Op is ILOpCode.Box or ILOpCode.Unbox_any or ILOpCode.Newarr or ILOpCode.Castclass or ILOpCode.Ldelem or ILOpCode.Ldobj;

    private bool MayUse(MethodDefinitionHandle method)
    {
        code.Cancellation.ThrowIfCancellationRequested();
        if (code.Image.BodyOf(method) is not { } body)
            return false;
        if (HasEnum(method) || HasEnum(body.LocalSignature))
            return true;
        for (var instructions = new ILReader(body); instructions.MoveNext(); )
        {
            var instruction = new Instruction { Op = instructions.Op };
            var hasToken = instruction.UsesField || instruction.UsesMethod || NamesAType(instruction);
            if (hasToken && HasEnum(HandleOf((int)instructions.Operand)))
                return true;
        }
        return false;
    }

    private static EntityHandle HandleOf(int token) =>
        token >> 24 is >= 0 and <= (int)MetadataTable.MethodSpec ? MetadataTokens.EntityHandle(token) : throw AssemblyImage.BadToken();

    private bool HasEnum(EntityHandle handle)
    {
        if (!known.TryGetValue(handle, out var hasEnum))
        {
            // In a damaged file a member may be its own parent.
            known[handle] = false;
            known[handle] = hasEnum = !handle.IsNil && Read(handle);
        }
        return hasEnum;
    }

    private bool Read(EntityHandle handle) =>
        handle.Kind switch
        {
            HandleKind.MethodDefinition => HasEnum(reader.GetMethodDefinition((MethodDefinitionHandle)handle).Signature),
            HandleKind.FieldDefinition => HasEnum(reader.GetFieldDefinition((FieldDefinitionHandle)handle).Signature),
            HandleKind.StandaloneSignature => HasEnum(reader.GetStandaloneSignature((StandaloneSignatureHandle)handle).Signature),
            HandleKind.TypeSpecification => HasEnum(reader.GetTypeSpecification((TypeSpecificationHandle)handle).Signature),
            HandleKind.MemberReference when reader.GetMemberReference((MemberReferenceHandle)handle) is var member => HasEnum(
                member.Signature
            ) || HasEnum(member.Parent),
            HandleKind.MethodSpecification when reader.GetMethodSpecification((MethodSpecificationHandle)handle) is var method => HasEnum(
                method.Signature
            ) || HasEnum(method.Method),
            _ => enums.Contains(handle),
        };

    // A byte that only looks like the start of a value type lets one more method through, which does no harm.
    private bool HasEnum(BlobHandle signature)
    {
        for (var bytes = reader.GetBlobReader(signature); bytes.RemainingBytes > 1; )
        {
            if (bytes.ReadByte() == (byte)SignatureTypeKind.ValueType && bytes is var rest && enums.Contains(rest.ReadTypeHandle()))
                return true;
        }
        return false;
    }
}
