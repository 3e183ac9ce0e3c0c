using TableCheck.Metadata;

namespace TableCheck.Prefilter.Signatures;

/// <summary>The kinds of type that the scan tells apart.</summary>
internal enum TypeCategory : byte
{
    Other,
    Void,
    Integer,
    Text,

    /// <summary>An array, a span, a collection of the library, or <c>object</c>.</summary>
    Collection,

    /// <summary>A generic parameter, or a reference to a collection. Either may stand for any collection.</summary>
    Generic,
}

/// <summary>The type of an argument, a local, a field or a result.</summary>
internal readonly record struct SlotType(TypeCategory Category, int Enum)
{
    /// <summary>The enum that it may be itself. A collection of an enum is no value of it.</summary>
    public int OwnEnum => Category == TypeCategory.Collection ? 0 : Enum;
}

/// <summary>What a token names, as far as can be told without making objects for its types.</summary>
internal struct TokenSummary
{
    /// <summary>The token of the field's or method's definition; zero if another assembly declares it.</summary>
    public int Definition;

    /// <summary>The enum in the type of the field or result, or in the type itself. See <see cref="EnumMention"/>.</summary>
    public int Enum;

    /// <summary>Where the types of a method's arguments, or of its locals, start among <see cref="TokenSummaries.Slots"/>.</summary>
    public int FirstSlot;

    /// <summary>How many arguments it has, counting <c>this</c>, or how many locals.</summary>
    public ushort Count;

    /// <summary>Of the field or result.</summary>
    public TypeCategory Category;

    /// <summary>Which kind of collection that is, or that a constructor makes.</summary>
    public CollectionKind Kind;
    public Role Role;
    public bool HasThis;

    /// <summary>One of its parameters is a collection, or it is a method of one.</summary>
    public bool TakesCollection;
    public bool IsRead;

    public readonly SlotType Type => new(Category, Enum);
}

/// <summary>
/// Which enum a type names anywhere in it, so that <c>List&lt;E&gt;</c> and <c>E[]</c> count as <c>E</c>: zero for none, the enum's token,
/// or <see cref="Several"/>. It may name an enum too many, but never one too few.
/// </summary>
internal static class EnumMention
{
    public const int Several = -1;

    public static int Join(int left, int right) =>
        left == 0 || left == right ? right
        : right == 0 ? left
        : Several;
}
