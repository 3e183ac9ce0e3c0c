using System.Reflection.Metadata;
using TableCheck.Metadata;

namespace TableCheck.Tables;

/// <summary>What a table's type alone says about it.</summary>
/// <param name="Kind">How its rows are found.</param>
/// <param name="Row">The type of a row; of a dictionary, the value's.</param>
/// <param name="Key">The type of a dictionary's or set's keys.</param>
/// <param name="Rank">The dimensions of a rectangular array, else one.</param>
/// <param name="Length">The length of an inline array or fixed buffer.</param>
internal sealed record TableShape(CollectionKind Kind, TypeSig Row, TypeSig? Key = null, int Rank = 1, int? Length = null)
{
    public bool IsKeyed => Key is not null;

    /// <summary>The shape of the tables that its rows are, if they are.</summary>
    public TableShape? Inner => Of(Row);

    public static TableShape? Of(Member member) =>
        member is FieldDef { Type.Definition.IsGenerated: true, FixedBufferLength: { } length }
            ? new(CollectionKind.Positional, TypeSig.Object, Length: length)
            : Of(member.Type);

    /// <summary>Null if the type is no table.</summary>
    public static TableShape? Of(TypeSig type) =>
        OfCollection(type)
        ?? (
            type is { Kind: TypeKind.Named, Primitive: 0, IsValueType: true, Facts.InlineLength: { } length }
                ? new(
                    CollectionKind.Positional,
                    type.Definition?.Fields.Find(field => !field.IsStatic)?.Type.Substitute(type.Arguments, []) ?? type.Element,
                    Length: length
                )
                : null
        );

    /// <summary>The same without inline arrays, to tell which would open the assembly of every struct.</summary>
    public static TableShape? OfCollection(TypeSig type) =>
        CollectionTypes.Of(type).Kind switch
        {
            CollectionKind.None when type.Primitive == PrimitiveTypeCode.String => new(
                CollectionKind.Positional,
                TypeSig.Of(PrimitiveTypeCode.Char)
            ),
            CollectionKind.None => type.Name == CollectionTypes.Lazy ? OfCollection(type.Element) : null,
            CollectionKind.Dictionary => new(
                CollectionKind.Dictionary,
                type.Arguments is [_, var value] ? value : TypeSig.Object,
                type.Element
            ),
            CollectionKind.Set => new(CollectionKind.Set, type.Element, type.Element),
            var kind => new(kind, type.Element, Rank: type.Kind == TypeKind.Array ? type.Number : 1),
        };

    /// <summary>Why a member is not of a form that a table or a condition can have; null if it is.</summary>
    public static string? WrongForm(Member member) =>
        member switch
        {
            PropertyDef { Signature.Parameters.Length: > 0 } => "it is an indexer",
            PropertyDef { Getter: not { HasBody: true } } => "it has no getter with a body",
            PropertyDef { Setter.IsPrivate: false } => "it has a setter; make it get-only",
            MethodDef { IsStatic: false } => "it is a method that is not static",
            MethodDef { Signature.Parameters.Length: > 0 } => "it is a method with parameters",
            MethodDef { HasBody: false } => "it has no body",
            _ => null,
        };
}
