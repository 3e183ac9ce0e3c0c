using System.Globalization;
using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Text that is equal for two values just if a comparer finds them equal. Null for a value of which that is not known.</summary>
internal static class KeyIdentities
{
    private const int Deepest = 4;

    public static string? In(Keyed collection, Value key) =>
        (collection.Comparison, key) switch
        {
            (KeyComparison.Opaque, _) => null,
            (_, Null) when !collection.IsSet || collection.Comparison != KeyComparison.Exact => null,
            (KeyComparison.IgnoreCase, Text text) => "\"" + text.Value.ToUpperInvariant(),
            (KeyComparison.Culture, Text text) => IsPlain(text.Value) ? Of(key) : null,
            (KeyComparison.CultureIgnoreCase, Text text) => text.Value.All(c => c is >= ' ' and <= '~')
                ? "\"" + text.Value.ToUpperInvariant()
                : null,
            // A sorted collection asks CompareTo, of which only that of numbers, text and their tuples is known.
            _ when (collection.IsSorted || collection.Type.Name.HasPart("FSharp")) && !HasKnownOrder(key, collection.KeyType) => null,
            _ => Of(key),
        };

    /// <summary>As the default comparer sees it.</summary>
    public static string? Of(Value value, int depth = 0) =>
        value switch
        {
            _ when depth > Deepest => null,
            Number number => number.Bits.Invariant(),
            Real real => (real.Value == 0 ? 0 : real.Value).ToString("R", CultureInfo.InvariantCulture),
            Text text => "\"" + text.Value,
            Null => "null",
            Token { Named: TypeSig { IsOpen: false } type } => "typeof " + type.Identity,
            Box box => Of(box.Content, depth + 1) is { } content ? $"{box.Type.Identity} {content}" : null,
            Struct parts => OfStruct(parts, depth + 1),
            Instance instance => OfObject(instance, depth + 1),
            _ => null,
        };

    // A culture ignores some characters, and finds a letter with a mark equal to the two apart.
    private static bool IsPlain(string text) => text.All(c => c is >= ' ' and <= '~' || IsVisible(c)) && text.IsNormalized();

    private static bool IsVisible(char c) =>
        (char.IsLetter(c) && char.GetUnicodeCategory(c) != UnicodeCategory.ModifierLetter) || char.IsPunctuation(c) || char.IsSymbol(c);

    private static bool HasKnownOrder(Value key, TypeSig type) =>
        key switch
        {
            Number or Real => true,
            Text text => type.Primitive == PrimitiveTypeCode.String || (type.Arguments.Length > 0 && IsPlain(text.Value)),
            Struct tuple => tuple.Type.Definition is null && tuple.Parts.All(part => HasKnownOrder(part, tuple.Type)),
            _ => false,
        };

    private static string? OfStruct(Struct value, int depth)
    {
        if (value.Type.Definition is { } type)
            return ComparesFields(type) != false && !type.HasExplicitLayout ? OfFields(type, field => value[field.Name], depth) : null;
        if (QuantityModels.Cover(value.Type.Name))
            return QuantityModels.IdentityOf(value);
        if (value.Type.Name == Casts.Nullable)
            return value["hasValue"] is null ? "null"
                : value["hasValue"] == Number.True ? Of(value["Value"]!, depth)
                : null;
        var isTuple = value.Type.Name.HasPrefix("System.ValueTuple") || value.Type.Name.HasPrefix("System.Tuple");
        return isTuple && value.Names.Length == value.Type.Arguments.Length
            ? Joined(value.Names.OrderBy(name => name, StringComparer.Ordinal).Select(name => Of(value[name]!, depth)))
            : null;
    }

    private static string? OfObject(Instance instance, int depth)
    {
        if (instance.Type.Definition is not { Base.Name: "System.Object" } type || instance.Past is not null)
            return null;
        return ComparesFields(type) switch
        {
            null => $"object {instance.Heap.Number.Invariant()} {instance.Birth.Invariant()}",
            true when type.Fields.TrueForAll(field => field.IsStatic || field.IsReadOnly) => OfFields(
                type,
                field => instance[field.Ordinal],
                depth
            )
                is { } fields
                ? instance.Type.Identity + fields
                : null,
            _ => null,
        };
    }

    // True for a record whose equality the compiler wrote; null if the type has none of its own.
    private static bool? ComparesFields(TypeDef type)
    {
        var own = type.Methods.FindAll(method => method.Name.AfterLast('.') == "Equals");
        return own.Count == 0 ? null : own.TrueForAll(method => type.Image.Reader.IsMarkedGenerated(method.Attributes));
    }

    private static string? OfFields(TypeDef type, Func<FieldDef, Value?> read, int depth) =>
        Joined(type.Fields.Where(field => !field.IsStatic).Select(field => Of(read(field) ?? Constants.Default(field.Type), depth)));

    public static string? Joined(IEnumerable<string?> identities) =>
        identities.ToList() is var parts && parts.Contains(null) ? null : string.Concat(parts.Select(part => $"({part!.Length}:{part})"));
}
