using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace TableCheck.Metadata;

/// <summary>A method that the assembly being read declares.</summary>
internal sealed class MethodDef(AssemblyImage image, MethodDefinitionHandle handle) : Member(image)
{
    private readonly MethodAttributes flags = image.Reader.GetMethodDefinition(handle).Attributes;
    private bool? hasBody;

    public int Token { get; } = MetadataTokens.GetToken(handle);
    public MethodDefinitionHandle Handle => MetadataTokens.MethodDefinitionHandle(Token);

    public MethodDefinition Row => Image.Reader.GetMethodDefinition(Handle);

    public override string Name => field ??= Image.Reader.GetString(Row.Name);

    public override TypeDef Owner => field ??= Image.Type(Row.GetDeclaringType());

    public override TypeSig Type => Signature.Return;

    public override bool IsStatic => Has(MethodAttributes.Static);

    public override CustomAttributeHandleCollection Attributes => Row.GetCustomAttributes();

    public Signature Signature =>
        field ??=
            Image.Signatures.Method(Row.Signature) is var signature && signature.HasThis != IsStatic
                ? signature
                : throw new BadImageFormatException($"The signature of '{Name}' and its flags differ on whether it is static.");

    public MethodRef Ref => field ??= new(Owner.Self, Name, Signature, this, []);

    public bool IsConstructor => Has(MethodAttributes.RTSpecialName) && Name is ".ctor" or ".cctor";

    public bool IsVirtual => Has(MethodAttributes.Virtual);

    public bool CanBeOverridden => IsVirtual && !Has(MethodAttributes.Final) && (Owner.Flags & TypeAttributes.Sealed) == 0;

    public bool IsNewSlot => Has(MethodAttributes.NewSlot);

    /// <summary>An accessor, operator or constructor.</summary>
    public bool IsSpecial => Has(MethodAttributes.SpecialName);

    public bool IsGeneric => Row.GetGenericParameters().Count > 0;

    public bool IsPrivate => Access == MethodAttributes.Private;

    public bool IsVisibleOutside =>
        Access is MethodAttributes.Public or MethodAttributes.Family or MethodAttributes.FamORAssem && Owner.IsVisibleOutside;

    public bool HasBody => hasBody ??= AddressOfIL(Row) != 0;

    public override string WrittenName => CompilerNames.Origin(Name) ?? CompilerNames.Origin(Owner.Name) ?? Name;

    /// <summary>It holds the code of an iterator or an async method.</summary>
    public bool IsStateMachine => Name == "MoveNext" && Owner.IsGenerated;

    /// <summary>It is, or is the state machine of, a lambda or local function.</summary>
    public bool IsNestedFunction => (Owner.Name + Name).HasPart(">b__") || (Owner.Name + Name).HasPart(">g__");

    public override string ShortName => field ??= Owner.Written.Sig.ShortName + MethodRef.Suffix(WrittenName);

    private MethodAttributes Access => flags & MethodAttributes.MemberAccessMask;

    /// <summary>Zero if it has no body, or one that is not IL.</summary>
    public static int AddressOfIL(MethodDefinition method) =>
        (method.ImplAttributes & MethodImplAttributes.CodeTypeMask) == MethodImplAttributes.IL ? method.RelativeVirtualAddress : 0;

    /// <summary>The name of an argument, counting <c>this</c> as the first.</summary>
    public string? ParameterName(int position) =>
        Row.GetParameters()
            .Select(Image.Reader.GetParameter)
            .Where(parameter => parameter.SequenceNumber == position + (IsStatic ? 1 : 0))
            .Select(parameter => Image.Reader.GetString(parameter.Name))
            .FirstOrDefault();

    // There is one object for each method, and the default hash is slow the first time.
    public override int GetHashCode() => Token;

    private bool Has(MethodAttributes flag) => (flags & flag) != 0;
}
