using System.Reflection.Metadata;

namespace TableCheck.Metadata;

internal enum TypeKind
{
    Named,
    Vector,
    Array,
    Reference,
    Pointer,
    TypeParameter,
    MethodParameter,
}

/// <summary>A type as a signature or token names it, declared in this assembly or another.</summary>
internal sealed class TypeSig
{
    [TableFor(typeof(PrimitiveTypeCode))]
    private static readonly TypeSig?[] Primitives = new TypeSig?[(int)PrimitiveTypeCode.Object + 1];
    private readonly AssemblyImage? image;
    private readonly TypeSig? generic;
    private TypeFacts? facts;

    private TypeSig(TypeKind kind, string name, TypeSig[] arguments, int number = 0)
    {
        (Kind, Name, Arguments, Number) = (kind, name, arguments, number);
        IsOpen = kind is TypeKind.TypeParameter or TypeKind.MethodParameter;
        Size = 1;
        foreach (var argument in arguments)
        {
            IsOpen |= argument.IsOpen;
            Size = Math.Min(Size + argument.Size, ushort.MaxValue);
        }
    }

    public TypeSig(AssemblyImage image, string name, string? assembly, TypeDef? definition)
        : this(TypeKind.Named, name, [])
    {
        (this.image, Assembly, Definition) = (image, assembly, definition);
        Primitive = PrimitiveNames.Code(name);
    }

    private TypeSig(TypeSig generic, TypeSig[] arguments)
        : this(generic.Kind, generic.Name, arguments, generic.Number) =>
        (this.generic, image, Assembly, Definition) = (generic.generic ?? generic, generic.image, generic.Assembly, generic.Definition);

    public static TypeSig Object => Of(PrimitiveTypeCode.Object);

    /// <summary>The type of a dictionary's rows, without its arguments.</summary>
    public static TypeSig Pair { get; } = new(TypeKind.Named, "System.Collections.Generic.KeyValuePair`2", []) { SeenAsValueType = true };

    public TypeKind Kind { get; }

    /// <summary>The metadata name, such as <c>Ns.Outer+Inner`1</c>; empty unless the type is named.</summary>
    public string Name { get; }

    /// <summary>The simple name of the declaring assembly, if that is another one.</summary>
    public string? Assembly { get; }

    public TypeDef? Definition { get; }

    /// <summary>Generic arguments, or the one element type.</summary>
    public TypeSig[] Arguments { get; }

    /// <summary>An array's rank, or a generic parameter's position.</summary>
    public int Number { get; }

    /// <summary>Zero unless the type is built in.</summary>
    public PrimitiveTypeCode Primitive { get; private init; }

    public bool IsOpen { get; }

    /// <summary>How many types this one spells out. Generic recursion can double it with every call.</summary>
    public int Size { get; }

    /// <summary>What a signature said about the type, which saves opening its assembly. Null if none did.</summary>
    public bool? SeenAsValueType
    {
        get => generic is null ? field : generic.SeenAsValueType;
        set;
    }

    /// <summary>Where <see cref="CollectionTypes"/> keeps its answer.</summary>
    public CollectionType? Collection { get; set; }

    public TypeSig Element => Arguments.Length > 0 ? Arguments[0] : Object;

    public bool IsInteger => Primitive is >= PrimitiveTypeCode.Boolean and <= PrimitiveTypeCode.UInt64;

    /// <summary>Nothing can be changed through a value of this type.</summary>
    public bool IsScalar => Primitive is >= PrimitiveTypeCode.Void and <= PrimitiveTypeCode.String || Definition is { IsEnum: true };

    public bool? IsValueType =>
        Kind switch
        {
            TypeKind.Named when Primitive != 0 => Primitive is not (PrimitiveTypeCode.String or PrimitiveTypeCode.Object),
            TypeKind.Named => SeenAsValueType ?? Facts?.IsValueType,
            TypeKind.Vector or TypeKind.Array => false,
            _ => null,
        };

    /// <summary>Opens the declaring assembly if need be. Null if it cannot be found.</summary>
    public TypeFacts? Facts =>
        Kind != TypeKind.Named || Primitive != 0 ? null
        : generic is not null ? generic.Facts
        : facts ??= Definition?.Facts ?? image?.References.Find(Assembly, Name);

    public EnumInfo? Enum => SeenAsValueType == false ? null : Facts?.Enum;

    /// <summary>The built-in type that stores a value of this one: itself, or an enum's underlying type.</summary>
    public PrimitiveTypeCode Storage => Primitive != 0 ? Primitive : Enum?.Underlying ?? 0;

    public string ShortName =>
        Kind switch
        {
            TypeKind.Named => CompilerNames.Plain(Name.AfterLast('+').AfterLast('.')),
            TypeKind.Vector or TypeKind.Array => Element.ShortName + "[]",
            TypeKind.Reference or TypeKind.Pointer => Element.ShortName,
            _ => "T",
        };

    /// <summary>Much as C# writes it, with no namespace and with <c>T</c> for every generic parameter.</summary>
    public string Spelling =>
        Kind switch
        {
            TypeKind.Named when Primitive != 0 => PrimitiveNames.Keyword(Primitive),
            TypeKind.Named when Arguments.Length > 0 =>
                $"{ShortName}<{string.Join(", ", Array.ConvertAll(Arguments, argument => argument.Spelling))}>",
            TypeKind.Vector => Element.Spelling + "[]",
            TypeKind.Array => Element.Spelling + "[,]",
            TypeKind.Reference => "ref " + Element.Spelling,
            TypeKind.Pointer => Element.Spelling + "*",
            _ => ShortName,
        };

    /// <summary>Equal for equal types.</summary>
    public string Identity =>
        field ??=
            Kind == TypeKind.Named && Arguments.Length == 0
                ? Name
                : $"{Name}{(int)Kind}:{Number}<{string.Join(",", Array.ConvertAll(Arguments, argument => argument.Identity))}>";

    public static TypeSig Of(PrimitiveTypeCode code) =>
        Primitives[(int)code] ??= new(TypeKind.Named, PrimitiveNames.Name(code), []) { Primitive = code };

    public static TypeSig Around(TypeKind kind, TypeSig element, int rank = 1) => new(kind, "", [element], rank);

    public static TypeSig Parameter(TypeKind kind, int position) => new(kind, "", [], position);

    public static TypeSig[] Substitute(TypeSig[] types, TypeSig[] typeArguments, TypeSig[] methodArguments)
    {
        var result = types.Length == 0 ? types : new TypeSig[types.Length];
        for (var i = 0; i < types.Length; i++)
            result[i] = types[i].Substitute(typeArguments, methodArguments);
        return result;
    }

    /// <summary>Whether every method of this name, in a type of another assembly, is marked as never returning.</summary>
    public bool NeverReturnsFrom(string method) => Definition is null && image?.References.NeverReturns(Assembly, Name, method) == true;

    public TypeSig With(TypeSig[] arguments) => new(this, arguments);

    public TypeSig Substitute(TypeSig[] typeArguments, TypeSig[] methodArguments) =>
        Kind switch
        {
            _ when !IsOpen => this,
            TypeKind.TypeParameter => Number < typeArguments.Length ? typeArguments[Number] : this,
            TypeKind.MethodParameter => Number < methodArguments.Length ? methodArguments[Number] : this,
            _ => With(Substitute(Arguments, typeArguments, methodArguments)),
        };
}
