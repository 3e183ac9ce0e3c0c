using System.Reflection.Metadata;

namespace TableCheck.Metadata;

/// <summary>
/// An attribute's argument: a string, a <see cref="TypeSig"/>, an array of arguments,
/// a number as <see cref="PrimitiveNames.ReadNumber"/> gives it, or null.
/// </summary>
internal sealed record Argument(TypeSig Type, object? Value)
{
    /// <summary>The elements of an array, or this argument alone.</summary>
    public Argument[] Items => Value as Argument[] ?? [this];
}

/// <summary>The decoded arguments of a custom attribute (ECMA-335 II.23.3).</summary>
internal sealed class AttributeArguments
{
    private const string TypeName = "System.Type";
    private readonly AssemblyImage image;
    private int depth;

    public AttributeArguments(AssemblyImage image, CustomAttribute attribute)
    {
        this.image = image;
        var constructor = image.MethodOf(attribute.Constructor);
        var blob = image.Reader.GetBlobReader(attribute.Value);
        if (blob.ReadUInt16() != 1)
            throw Damaged();
        foreach (var parameter in constructor.Signature.Parameters)
            Positional.Add(Read(ref blob, parameter));
        for (int count = Unresolved is null ? blob.ReadUInt16() : 0; count > 0 && Unresolved is null; count--)
        {
            blob.ReadByte();
            var type = ReadType(ref blob);
            Named[blob.ReadSerializedString() ?? ""] = Read(ref blob, type);
        }
    }

    public List<Argument> Positional { get; } = [];

    /// <summary>The positional arguments, with a <c>params</c> array spread out.</summary>
    public List<Argument> Items
    {
        get
        {
            List<Argument> items = [];
            foreach (var argument in Positional)
                items.AddRange(argument.Items);
            return items;
        }
    }

    public Dictionary<string, Argument> Named { get; } = [];

    /// <summary>An enum that was not found. Its values have no known width, so reading stopped there.</summary>
    public TypeSig? Unresolved { get; private set; }

    /// <summary>The value of a named argument; null if it was not given.</summary>
    public object? this[string name] => Named.GetValueOrDefault(name)?.Value;

    private static BadImageFormatException Damaged() => new("An attribute's arguments are damaged.");

    private Argument Read(ref BlobReader blob, TypeSig type)
    {
        if (++depth > Limits.TypeDepth)
            throw Damaged();
        var argument = type switch
        {
            _ when Unresolved is not null => new(type, null),
            { Primitive: PrimitiveTypeCode.Object } => Read(ref blob, ReadType(ref blob)),
            { Primitive: PrimitiveTypeCode.String } => new(type, blob.ReadSerializedString()),
            { Name: TypeName } => new(type, blob.ReadSerializedString() is { } name ? Resolve(name) : null),
            { Kind: TypeKind.Vector } => new(type, ReadArray(ref blob, type.Element)),
            { Storage: not 0 and var storage } => new(type, blob.ReadNumber(storage)),
            _ => new Argument(Unresolved = type, null),
        };
        depth--;
        return argument;
    }

    private Argument[]? ReadArray(ref BlobReader blob, TypeSig element)
    {
        var count = blob.ReadInt32();
        if (count == -1)
            return null;
        var items = (uint)count <= blob.RemainingBytes ? new Argument[count] : throw Damaged();
        for (var i = 0; i < count; i++)
            items[i] = Read(ref blob, element);
        return items;
    }

    private TypeSig ReadType(ref BlobReader blob, bool inArray = false) =>
        (SerializationTypeCode)blob.ReadByte() switch
        {
            >= SerializationTypeCode.Boolean and <= SerializationTypeCode.String and var code => TypeSig.Of((PrimitiveTypeCode)code),
            SerializationTypeCode.SZArray when !inArray => TypeSig.Around(TypeKind.Vector, ReadType(ref blob, true)),
            SerializationTypeCode.Type => new(image, TypeName, null, null),
            SerializationTypeCode.TaggedObject => TypeSig.Object,
            SerializationTypeCode.Enum => Resolve(blob.ReadSerializedString() ?? ""),
            _ => throw Damaged(),
        };

    // "Ns.Outer`1+Inner[[Argument, Its.Assembly]][], Assembly, Version=..."
    private TypeSig Resolve(string serialized)
    {
        var end = serialized.LastIndexOf(']') + 1;
        var parts = serialized[end..].Split(',');
        var name = (end > 0 ? serialized.Before('[') : parts[0]).Replace("\\", "");
        var assembly = parts.Length > 1 ? parts[1].Trim() : null;
        var isOwn =
            assembly is null
            || (image.Reader.IsAssembly && image.Reader.StringComparer.Equals(image.Reader.GetAssemblyDefinition().Name, assembly));
        var type = (isOwn ? image.FindType(name)?.Sig : null) ?? new(image, name, assembly, null);
        return serialized[..end].HasSuffix("[]") || serialized[..end].HasSuffix(",]") ? TypeSig.Around(TypeKind.Vector, type) : type;
    }
}
