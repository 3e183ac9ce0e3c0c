using TableCheck.Metadata;

namespace TableCheck.Code.Tokens;

/// <summary>The kinds of type that the scan tells apart.</summary>
internal enum Sort : byte
{
    Other,
    Void,
    Integer,
    Text,

    /// <summary>An array, a span, a collection of the library, or <c>object</c>.</summary>
    Collection,

    /// <summary>A generic parameter, which may be anything.</summary>
    Parameter,
}

/// <summary>What a token names, as far as can be told without decoding its types.</summary>
internal struct Summary
{
    /// <summary>The token of the field's or method's definition; zero if another assembly declares it.</summary>
    public int Definition;

    /// <summary>The enum in the type of the field or result, or in the type itself. See <see cref="EnumMention"/>.</summary>
    public int Enum;

    /// <summary>Where the sorts and enums of a method's arguments, or of its locals, start among <see cref="Summaries.Slots"/>.</summary>
    public int FirstSlot;

    /// <summary>How many arguments it has, counting <c>this</c>, or how many locals.</summary>
    public ushort Count;

    /// <summary>Of the field or result.</summary>
    public Sort Sort;

    /// <summary>Which kind of collection that is, if it is one.</summary>
    public CollectionKind Kind;

    public Role Role;

    public bool HasThis;

    public bool IsRead;
}

/// <summary>The type of an argument or a local.</summary>
internal struct SlotType
{
    public int Enum;
    public Sort Sort;
}

/// <summary>
/// Which enum a type names anywhere in it, so that <c>List&lt;E&gt;</c> and <c>E[]</c> count as <c>E</c>: zero for none, the enum's token,
/// or <see cref="Several"/>. It may name an enum too many, but never one too few.
/// </summary>
internal static class EnumMention
{
    public const int Several = -1;

    public static int Join(int left, int right) => left == 0 || left == right ? right : right == 0 ? left : Several;
}
