using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace TableCheck.Metadata;

/// <summary>One assembly, read into memory so that its file is never left locked. Turns tokens into types and members.</summary>
internal sealed class AssemblyImage : IDisposable
{
    private readonly TokenMap<object> resolved;
    private Dictionary<string, TypeDef>? typesByName;

    private AssemblyImage(PEReader pe, long length, string path, ReferenceSet references)
    {
        (PE, Path, References) = (pe, path, references);
        foreach (var section in PE.PEHeaders.SectionHeaders)
        {
            if ((long)section.PointerToRawData + section.SizeOfRawData > length)
                throw new BadImageFormatException("The file is cut short.");
        }
        Reader = MetadataOf(PE);
        resolved = new(Reader);
        Signatures = new(this);
    }

    public PEReader PE { get; }

    public MetadataReader Reader { get; }

    public string Path { get; }

    public ReferenceSet References { get; }

    public SignatureReader Signatures { get; }

    public ForeignEnums ForeignEnums => field ??= new(this);

    /// <summary>Its simple name.</summary>
    public string Name =>
        field ??= Reader.IsAssembly
            ? Reader.GetString(Reader.GetAssemblyDefinition().Name)
            : System.IO.Path.GetFileNameWithoutExtension(Path);

    public IEnumerable<TypeDef> Types
    {
        get
        {
            for (var row = 1; row <= Reader.TypeDefinitions.Count; row++)
                yield return Type(MetadataTokens.TypeDefinitionHandle(row));
        }
    }

    /// <summary>The names of its constants and static read-only fields, by the metadata name of their type. Enums' own are left out.</summary>
    public ILookup<string, string> ConstantNames =>
        field ??= Types
            .Where(type => !type.IsEnum && !type.IsGenerated)
            .SelectMany(type => type.Fields)
            .Where(member => member.IsConstant || (member.IsStatic && member.IsReadOnly))
            .ToLookup(member => member.Type.Name, member => member.Name);

    /// <summary>An enum of this assembly or of any reference, by a name in which a dot may also stand before a nested type.</summary>
    public EnumInfo? EnumNamed(string fullName)
    {
        var names = Enumerable
            .Range(0, fullName.Length + 1)
            .Reverse()
            .Where(at => at == fullName.Length || fullName[at] == '.')
            .Select(at => fullName[..at] + fullName[at..].Replace('.', '+'))
            .ToList();
        return Reader
            .TypeDefinitions.Where(type => TypeFacts.IsEnum(Reader, type) && names.Contains(Reader.NameOf(type)))
            .Select(type => Type(type).Facts.Enum)
            .FirstOrDefault()
            ?? References.EnumInAny(names);
    }

    public static AssemblyImage Open(string path, ReferenceSet references)
    {
        using var stream = OpenFile(path);
        return Read(stream, path, references);
    }

    public static AssemblyImage Read(Stream stream, string path, ReferenceSet references)
    {
        var length = stream.Length;
        if (length > Limits.AssemblyBytes)
            throw new IOException($"It is larger than the limit of {Limits.AssemblyBytes >> 20} MiB.");
        var pe = new PEReader(stream, PEStreamOptions.PrefetchEntireImage | PEStreamOptions.LeaveOpen);
        try
        {
            return new(pe, length, path, references);
        }
        catch
        {
            pe.Dispose();
            throw;
        }
    }

    public static FileStream OpenFile(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1);

    /// <summary>Whether an exception says that a file is missing or damaged, as opposed to a fault in this code.</summary>
    public static bool IsUnreadable(Exception exception) =>
        exception is BadImageFormatException or IOException or UnauthorizedAccessException;

    public static MetadataReader MetadataOf(PEReader pe)
    {
        try
        {
            return pe.HasMetadata
                ? pe.GetMetadataReader(MetadataReaderOptions.None)
                : throw new BadImageFormatException("It holds no .NET metadata.");
        }
        catch (OverflowException)
        {
            throw new BadImageFormatException("Its metadata header is damaged.");
        }
    }

    public void Dispose() => PE.Dispose();

    public TypeDef Type(TypeDefinitionHandle handle) => (TypeDef)(resolved[MetadataTokens.GetToken(handle)] ??= new TypeDef(this, handle));

    public FieldDef Field(FieldDefinitionHandle handle) =>
        (FieldDef)(resolved[MetadataTokens.GetToken(handle)] ??= new FieldDef(this, handle));

    public MethodDef Method(MethodDefinitionHandle handle) =>
        (MethodDef)(resolved[MetadataTokens.GetToken(handle)] ??= new MethodDef(this, handle));

    /// <summary>By the token of a field's or a method's definition.</summary>
    public Member Definition(int token) =>
        (MetadataTable)(token >> 24) == MetadataTable.Field
            ? Field(MetadataTokens.FieldDefinitionHandle(token))
            : Method(MetadataTokens.MethodDefinitionHandle(token));

    /// <summary>A type that is not nested. Unlike <see cref="FindType(string)"/>, it names no other type on the way.</summary>
    public TypeDef? FindType(string space, string name)
    {
        foreach (var handle in Reader.TypeDefinitions)
        {
            if (Reader.IsNamed(handle, space, name))
                return Type(handle);
        }
        return null;
    }

    public TypeDef? FindType(string metadataName)
    {
        if (typesByName is null)
        {
            // Most lookups are for a type that the user wrote, and generated types can outnumber those tenfold.
            typesByName = [];
            foreach (var handle in Reader.TypeDefinitions)
            {
                var definition = Reader.GetTypeDefinition(handle);
                if (!definition.IsNested || !Reader.StringComparer.StartsWith(definition.Name, "<"))
                    typesByName[Type(handle).Sig.Name] = Type(handle);
            }
        }
        return typesByName.GetValueOrDefault(metadataName);
    }

    public TypeSig TypeOf(EntityHandle handle) => TypeOf(MetadataTokens.GetToken(handle));

    public TypeSig TypeOf(int token) =>
        (MetadataTable)(token >> 24) switch
        {
            MetadataTable.TypeDef => Type(MetadataTokens.TypeDefinitionHandle(token)).Sig,
            MetadataTable.TypeRef => (TypeSig)(resolved[token] ??= Referenced(MetadataTokens.TypeReferenceHandle(token))),
            MetadataTable.TypeSpec => (TypeSig)(
                resolved[token] ??= Signatures.Type(Reader.GetTypeSpecification(MetadataTokens.TypeSpecificationHandle(token)).Signature)
            ),
            _ => throw BadToken(),
        };

    public FieldRef FieldOf(int token) => MemberOf(token) as FieldRef ?? throw BadToken();

    public MethodRef MethodOf(EntityHandle handle) => MethodOf(MetadataTokens.GetToken(handle));

    public MethodRef MethodOf(int token) => MemberOf(token) as MethodRef ?? throw BadToken();

    /// <summary>The <see cref="TypeSig"/>, <see cref="FieldRef"/> or <see cref="MethodRef"/> that a token names.</summary>
    public object MemberOf(int token) =>
        (MetadataTable)(token >> 24) switch
        {
            MetadataTable.Field => Field(MetadataTokens.FieldDefinitionHandle(token)).Ref,
            MetadataTable.MethodDef => Method(MetadataTokens.MethodDefinitionHandle(token)).Ref,
            MetadataTable.MemberRef => resolved[token] ??= Referenced(
                Reader.GetMemberReference(MetadataTokens.MemberReferenceHandle(token))
            ),
            MetadataTable.MethodSpec => resolved[token] ??= Instantiated(
                Reader.GetMethodSpecification(MetadataTokens.MethodSpecificationHandle(token))
            ),
            _ => TypeOf(token),
        };

    public Signature SignatureOf(int token) =>
        (MetadataTable)(token >> 24) == MetadataTable.StandAloneSig
            ? (Signature)(
                resolved[token] ??= Signatures.Method(
                    Reader.GetStandaloneSignature(MetadataTokens.StandaloneSignatureHandle(token)).Signature
                )
            )
            : throw BadToken();

    public string StringOf(int token) =>
        token >> 24 == 0x70 ? Reader.GetUserString(MetadataTokens.UserStringHandle(token)) : throw BadToken();

    /// <summary>Null if the method has no body, or one that is not IL.</summary>
    public MethodBodyBlock? BodyOf(MethodDefinitionHandle method)
    {
        try
        {
            return MethodDef.AddressOfIL(Reader.GetMethodDefinition(method)) is not 0 and var address ? PE.GetMethodBody(address) : null;
        }
        catch (ArgumentException)
        {
            throw new BadImageFormatException("A method's header is damaged.");
        }
    }

    public PEMemoryBlock DataAt(int address) =>
        address > 0 ? PE.GetSectionData(address) : throw new BadImageFormatException("An address is outside the file.");

    public static BadImageFormatException BadToken() => new("A token names nothing of the right kind.");

    private TypeSig Referenced(TypeReferenceHandle handle)
    {
        var name = Reader.NameOf(handle, out var scope);
        return scope.Kind == HandleKind.AssemblyReference
            ? new(this, name, Reader.GetString(Reader.GetAssemblyReference((AssemblyReferenceHandle)scope).Name), null)
            : FindType(name)?.Sig ?? new(this, name, null, null);
    }

    private object Referenced(MemberReference reference)
    {
        if (reference.Parent.Kind == HandleKind.MethodDefinition)
        {
            // A call with a variable argument list.
            var target = Method((MethodDefinitionHandle)reference.Parent);
            return new MethodRef(target.Owner.Sig, target.Name, Signatures.Method(reference.Signature), null, []);
        }
        var owner = reference.Parent.Kind == HandleKind.ModuleReference ? TypeSig.Object : TypeOf(reference.Parent);
        var name = Reader.GetString(reference.Name);
        if (Reader.GetBlobReader(reference.Signature).ReadSignatureHeader().Kind == SignatureKind.Field)
            return new FieldRef(owner, name, Signatures.Field(reference.Signature), owner.Definition?.FindField(name));
        return new MethodRef(
            owner,
            name,
            Signatures.Method(reference.Signature),
            owner.Definition?.FindMethod(name, reference.Signature),
            []
        );
    }

    private MethodRef Instantiated(MethodSpecification specification)
    {
        var method = MethodOf(specification.Method);
        return new(method.Owner, method.Name, method.Signature, method.Definition, Signatures.List(specification.Signature));
    }
}
