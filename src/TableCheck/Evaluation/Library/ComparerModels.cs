using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The library's own comparers. Each is a token that names its <see cref="KeyComparison"/>.</summary>
internal static class ComparerModels
{
    private static readonly Token Default = new("the default comparer");

    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            ("get_Default", "") => _ => Default,
            ("get_Ordinal", "") => _ => new Token(KeyComparison.Exact),
            ("get_OrdinalIgnoreCase", "") => _ => new Token(KeyComparison.IgnoreCase),
            ("get_InvariantCulture" or "get_CurrentCulture", "") => _ => new Token(KeyComparison.Culture),
            ("get_InvariantCultureIgnoreCase", "") => _ => new Token(KeyComparison.CultureIgnoreCase),
            ("Compare", "string, string" or "object, object") => Compare,
            ("Equals", "T, T") => call =>
                call[0] == Default && Comparisons.AreEqual(call[1], call[2]) is { } equal ? Number.Of(equal) : null,
            _ => null,
        };

    /// <summary>How a collection of this type compares its keys when it is given no comparer. Sorting text follows the culture.</summary>
    public static KeyComparison DefaultOf(TypeSig collection) =>
        collection.Name.HasPart("Sorted") && collection.Element.Primitive == PrimitiveTypeCode.String
            ? KeyComparison.Culture
            : KeyComparison.Exact;

    public static KeyComparison ComparisonOf(Value comparer, TypeSig collection) =>
        comparer switch
        {
            _ when IsDefault(comparer) => DefaultOf(collection),
            Token { Named: KeyComparison known } => known,
            _ => KeyComparison.Opaque,
        };

    public static bool IsDefault(Value comparer) => comparer is Null || comparer == Default;

    private static Value? Compare(Call call) =>
        call[0] is Token { Named: KeyComparison.Exact } && call.Text(1) is { } left && call.Text(2) is { } right
            ? Number.Of(string.CompareOrdinal(left, right))
            : null;
}
