using System.Reflection.Metadata;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Instructions;

/// <summary>Boxing and type tests.</summary>
internal static class Casts
{
    public const string Nullable = "System.Nullable`1";

    public static Value Box(Run run, Value value, TypeSig type) =>
        value switch
        {
            Struct nullable when type.Name == Nullable => nullable["hasValue"] switch
            {
                null or Number { Bits: 0 } => Null.Instance,
                Number when nullable["Value"] is { } content => Box(run, content, type.Element),
                var whyUnknown => Arithmetic.Unfollowed(whyUnknown, value),
            },
            Number or Real or Struct when type.IsValueType != false => new Box(run.Heap, type, value),
            _ => value,
        };

    public static Value Unbox(Value value, TypeSig type) =>
        value switch
        {
            Choice choice => Lattice.Across(choice, option => Unbox(option, type)),
            Unknown unknown => unknown.Part(type),
            _ when type.Name == Nullable => value is Null
                ? new Struct(type)
                : new Struct(type, ["hasValue", "Value"], [Number.True, Values.Box.Open(value)]),
            Box box when type.IsValueType != false => box.Content,
            _ => value,
        };

    public static Value Test(Value value, TypeSig type) =>
        value switch
        {
            Null => value,
            Unknown => value,
            Choice choice => Lattice.Across(choice, option => Test(option, type)),
            _ => Is(value, type) switch
            {
                true => value,
                false => Null.Instance,
                null => Lattice.Join(value, Null.Instance, new($"a test for the type '{type.ShortName}'")),
            },
        };

    private static bool? Is(Value value, TypeSig type) =>
        value switch
        {
            _ when type.IsOpen => null,
            _ when type.Primitive == PrimitiveTypeCode.Object => true,
            Text when type.Primitive != 0 || type.IsValueType == true => type.Primitive == PrimitiveTypeCode.String,
            Token { Named: AttributeObject attribute } => ReflectionModels.IsOf(attribute, type),
            Values.Box when type.Primitive == PrimitiveTypeCode.String => false,
            Box box when type.Name == "System.Enum" && !box.Type.IsOpen && (box.Type.Primitive != 0 || box.Type.Facts is not null) =>
                box.Type.Enum is not null,
            Box box when type.IsValueType == true && type.Name != Nullable && !box.Type.IsOpen => box.Type.Identity == type.Identity,
            Instance instance when TypeDef.Lineage(instance.Type).Any(ancestor => ancestor.Identity == type.Identity) => true,
            Instance { Type.IsOpen: false } when type.Definition is { Base: not null } => false,
            _ => null,
        };
}
