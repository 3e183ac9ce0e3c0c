using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.Tables;

/// <summary>One of TableCheck's attributes on a member.</summary>
internal sealed class Annotation(string name, Member member, CustomAttribute attribute)
{
    private const string Prefix = "TableCheck.";
    private const string Suffix = "Attribute";

    /// <summary>As the user writes it: <c>TableFor</c>.</summary>
    public string Name => name;

    public Member Member => member;

    /// <summary>It is a <c>[TableFor]</c> on a method whose results are the rows.</summary>
    public bool IsOnMethodTable => name == "TableFor" && member is MethodDef { Signature.Parameters: [_, ..] };

    public AttributeArguments Arguments => field ??= new(member.Image, attribute);

    /// <summary>The type that its first argument names, if that is one.</summary>
    public TypeSig? NamedType => Arguments.Positional.FirstOrDefault()?.Value as TypeSig;

    /// <summary>The shape of its member; null if that is no table.</summary>
    public TableShape? Shape => TableShape.WrongForm(member) is null ? TableShape.Of(member) : null;

    /// <summary>All of them in an assembly, in the order of its metadata.</summary>
    public static List<Annotation> In(AssemblyImage image)
    {
        var reader = image.Reader;
        Dictionary<int, string?> names = [];
        Dictionary<int, Member> properties = [];
        List<Annotation> found = [];
        foreach (var handle in reader.CustomAttributes)
        {
            var attribute = reader.GetCustomAttribute(handle);
            var constructor = MetadataTokens.GetToken(attribute.Constructor);
            if (!names.TryGetValue(constructor, out var name))
                names[constructor] = name = ShortName(reader.AttributeName(attribute.Constructor));
            if (name is not null && Target(image, attribute.Parent, properties) is { } member)
                found.Add(new(name, member, attribute));
        }
        return found.Exists(IsOnFSharpField) ? WithoutTwins(found) : found;
    }

    private static bool IsOnFSharpField(Annotation annotation) => annotation.Member is FieldDef && annotation.Member.Name.Contains('@');

    // F# puts the attributes of a value on both its property and its field.
    private static List<Annotation> WithoutTwins(List<Annotation> all)
    {
        var onProperties = all.Where(annotation => annotation.Member is PropertyDef).Select(Identity).ToHashSet();
        return all.FindAll(annotation => !IsOnFSharpField(annotation) || !onProperties.Contains(Identity(annotation)));

        static string Identity(Annotation annotation) =>
            $"{annotation.Name} {(annotation.Member is PropertyDef ? annotation.Member.Name : annotation.Member.WrittenName)}";
    }

    private static string? ShortName(string type) =>
        type.HasPrefix(Prefix) && type.HasSuffix(Suffix) && type.LastIndexOf('.') < Prefix.Length
            ? type[Prefix.Length..^Suffix.Length]
            : null;

    private static Member? Target(AssemblyImage image, EntityHandle parent, Dictionary<int, Member> properties) =>
        parent.Kind switch
        {
            HandleKind.FieldDefinition when image.Field((FieldDefinitionHandle)parent) is var field => (
                CompilerNames.PropertyOf(field.Name) is { } name ? field.Owner.Named(name).FirstOrDefault() : null
            ) ?? field,
            // An extension method carries its attributes twice.
            HandleKind.MethodDefinition when image.Method((MethodDefinitionHandle)parent) is var method => CompilerNames.IsExtensionBlock(
                method.Owner.Name
            )
                ? null
                : method,
            HandleKind.TypeDefinition => new TypeAsMember(image.Type((TypeDefinitionHandle)parent)),
            HandleKind.PropertyDefinition => Property(image, (PropertyDefinitionHandle)parent, properties),
            _ => null,
        };

    // Metadata leads from a property to its type only through an accessor.
    private static Member Property(AssemblyImage image, PropertyDefinitionHandle handle, Dictionary<int, Member> known)
    {
        if (!known.ContainsKey(MetadataTokens.GetToken(handle)))
        {
            var accessors = image.Reader.GetPropertyDefinition(handle).GetAccessors();
            foreach (var property in image.Method(accessors.Getter.IsNil ? accessors.Setter : accessors.Getter).Owner.Properties)
                known[MetadataTokens.GetToken(property.Handle)] = (Member?)property.ExtensionGetter ?? property;
        }
        return known.GetValueOrDefault(MetadataTokens.GetToken(handle))
            ?? throw new BadImageFormatException("A property belongs to no type.");
    }
}
