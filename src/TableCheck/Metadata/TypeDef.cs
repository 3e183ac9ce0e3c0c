using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace TableCheck.Metadata;

/// <summary>A type that the assembly being read declares.</summary>
internal sealed class TypeDef(AssemblyImage image, TypeDefinitionHandle handle)
{
    private Dictionary<string, List<Member>>? membersByName;
    private Dictionary<Member, PropertyDef>? propertiesByGetter;
    private ILookup<string, MethodDef>? methodsBySourceName;
    private bool? isGenerated;
    private bool? hasGeneratedName;
    private bool? isEnum;
    private int? fieldsBefore;

    public AssemblyImage Image => image;

    public int Token { get; } = MetadataTokens.GetToken(handle);
    public TypeDefinitionHandle Handle => MetadataTokens.TypeDefinitionHandle(Token);

    public TypeDefinition Row => image.Reader.GetTypeDefinition(Handle);

    public TypeAttributes Flags { get; } = image.Reader.GetTypeDefinition(handle).Attributes;
    public string Name => field ??= image.Reader.GetString(Row.Name);

    public TypeSig Sig => field ??= new(image, image.Reader.NameOf(Handle), null, this);

    /// <summary>The type as its own code sees it, with its generic parameters as arguments.</summary>
    public TypeSig Self => field ??= Row.GetGenericParameters().Count is > 0 and var count ? Sig.With(Parameters(count)) : Sig;

    public string FullName => Sig.Name.Replace('+', '.');

    // Naming the type first rejects a loop of enclosing types.
    public TypeDef? Outer =>
        Sig.Name.Contains('+') && Row.IsNested && Row.GetDeclaringType() is { IsNil: false } outer ? image.Type(outer) : null;

    public TypeSig? Base => field ??= Row.BaseType.IsNil ? null : image.TypeOf(Row.BaseType);

    public TypeFacts Facts => field ??= TypeFacts.Read(image.Reader, Handle);

    public bool IsEnum => isEnum ??= TypeFacts.IsEnum(image.Reader, Handle);

    public bool HasGeneratedName => hasGeneratedName ??= CompilerNames.IsGenerated(Name);

    public bool IsGenerated => isGenerated ??= HasGeneratedName || Outer is { IsGenerated: true };

    /// <summary>The type that the user wrote: this one, or the one around a closure or state machine.</summary>
    public TypeDef Written => IsGenerated && Outer is { } outer ? outer.Written : this;

    public bool IsVisibleOutside =>
        (Flags & TypeAttributes.VisibilityMask) switch
        {
            TypeAttributes.Public => true,
            TypeAttributes.NestedPublic or TypeAttributes.NestedFamily or TypeAttributes.NestedFamORAssem => Outer
                is { IsVisibleOutside: true },
            _ => false,
        };

    /// <summary>Calling any of its methods runs its static constructor, not only touching a field.</summary>
    public bool InitialisesEagerly => (Flags & TypeAttributes.BeforeFieldInit) == 0 && StaticConstructor is not null;

    public MethodDef? StaticConstructor => (Constructors.Count > 0 && Constructors[0].IsStatic) ? Constructors[0] : null;

    /// <summary>The static constructor, if any, and then the instance constructors.</summary>
    public List<MethodDef> Constructors => field ??= ReadConstructors();

    public List<FieldDef> Fields => field ??= ReadFields();

    /// <summary>How many fields its base types declare in this assembly.</summary>
    public int FieldsBefore => fieldsBefore ??= CountFieldsBefore();

    public bool HasExplicitLayout => (Flags & TypeAttributes.LayoutMask) == TypeAttributes.ExplicitLayout;

    public List<MethodDef> Methods => field ??= ReadMethods();

    public List<PropertyDef> Properties => field ??= ReadProperties();

    /// <summary>This type and then its base types, as far as this assembly declares them, with their generic arguments.</summary>
    public static IEnumerable<TypeSig> Lineage(TypeSig type)
    {
        for (var depth = 0; type.Definition is { } definition && depth < Limits.TypeDepth; depth++)
        {
            yield return type;
            if (definition.Base is not { } parent)
                break;
            type = parent.Substitute(type.Arguments, []);
        }
    }

    public int IndexOf(FieldDef field) => Fields.Count == 0 ? 0 : Math.Max(0, field.Token - Fields[0].Token);

    public List<Member> Named(string name)
    {
        if (membersByName is null)
        {
            membersByName = [];
            foreach (var member in Fields.Concat<Member>(Properties).Concat(Methods))
                membersByName.Ensure(member.Name).Add(member);
        }
        return membersByName.GetValueOrDefault(name) ?? [];
    }

    /// <summary>The member that <c>qualifier.name</c>, or a plain name, most likely means in this type's code.</summary>
    public Member? Resolve(string? qualifier, string name)
    {
        if (qualifier is not null)
        {
            var named = image.Types.Where(type => CompilerNames.Plain(type.Name) == qualifier && type.Named(name).Count > 0).ToList();
            return (
                named.Count == 1
                    ? named[0]
                    : named.Find(type => type.Outer == this) ?? named.Find(type => type.Row.Namespace == Row.Namespace)
            )?.Named(name)[0];
        }
        return Lineage(Sig).SelectMany(type => type.Definition!.Named(name)).FirstOrDefault() ?? Outer?.Resolve(null, name);
    }

    public FieldDef? FindField(string name) => Named(name).Find(member => member is FieldDef) as FieldDef;

    /// <summary>The property of this type that a method is the getter of, if any.</summary>
    public PropertyDef? PropertyGotBy(Member getter)
    {
        if (propertiesByGetter is null)
        {
            propertiesByGetter = [];
            foreach (var property in Properties.FindAll(property => property.Getter is not null))
                propertiesByGetter[property.Getter!] = property;
        }
        return propertiesByGetter.GetValueOrDefault(getter);
    }

    /// <summary>How many of its methods only their parameters' types tell from this one in source, counting itself.</summary>
    public int CountOverloadsOf(MethodDef method)
    {
        var namesakes = (methodsBySourceName ??= Methods.ToLookup(SourceNameOf))[SourceNameOf(method)];
        return namesakes.Count(other => other.Signature.Parameters.Length == method.Signature.Parameters.Length);

        // An explicit implementation has its interface's name before its own. No operator's name is written.
        static string SourceNameOf(MethodDef named) =>
            named.IsConstructor ? named.Name
            : named.Name.AfterLast('.') is var own && own.HasPrefix("op_") ? "op_"
            : own;
    }

    public MethodDef? FindMethod(string name, BlobHandle signature) =>
        Named(name).Find(member => member is MethodDef method && SameBlob(method.Row.Signature, signature)) as MethodDef;

    private static TypeSig[] Parameters(int count)
    {
        var parameters = new TypeSig[count];
        for (var i = 0; i < count; i++)
            parameters[i] = TypeSig.Parameter(TypeKind.TypeParameter, i);
        return parameters;
    }

    private int CountFieldsBefore()
    {
        var count = 0;
        foreach (var type in Lineage(Sig))
            count += type == Sig ? 0 : TypeFacts.CountFields(type.Definition!.Row);
        return count;
    }

    private bool SameBlob(BlobHandle left, BlobHandle right) =>
        left == right || image.Reader.GetBlobBytes(left).AsSpan().SequenceEqual(image.Reader.GetBlobBytes(right));

    private List<MethodDef> ReadConstructors()
    {
        List<MethodDef> constructors = [];
        foreach (var handle in Row.GetMethods())
        {
            if (
                (image.Reader.GetMethodDefinition(handle).Attributes & MethodAttributes.RTSpecialName) != 0
                && image.Method(handle) is { IsConstructor: true } method
            )
                constructors.Insert(method.IsStatic ? 0 : constructors.Count, method);
        }
        return constructors;
    }

    private List<FieldDef> ReadFields()
    {
        List<FieldDef> fields = [];
        foreach (var field in Row.GetFields())
            fields.Add(image.Field(field));
        return fields;
    }

    private List<MethodDef> ReadMethods()
    {
        List<MethodDef> methods = [];
        foreach (var method in Row.GetMethods())
            methods.Add(image.Method(method));
        return methods;
    }

    private List<PropertyDef> ReadProperties()
    {
        List<PropertyDef> properties = [];
        foreach (var property in Row.GetProperties())
            properties.Add(new(image, this, property));
        return properties;
    }
}
