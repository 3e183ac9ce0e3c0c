using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of <see cref="Enum"/>, in their generic and their <see cref="Type"/> forms.</summary>
internal static class EnumModels
{
    public static readonly Unknown WhichAlias = new("which of a value's names the runtime picks");

    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            ("GetValues" or "GetValuesAsUnderlyingType", "" or "Type") => Values,
            ("GetNames", "" or "Type") => Names,
            ("GetName", "T" or "Type, object") => call => Member(call) is var (info, value) ? NameOf(info, value) ?? Null.Instance : null,
            ("ToString", "") => ToString,
            ("IsDefined", "T" or "Type, object") => call =>
                Member(call) is var (info, value) ? Number.Of(info.NameOf(value) is not null) : null,
            ("HasFlag", "Enum") => HasFlag,
            ("ToObject", "Type, object" or "Type, sbyte" or "Type, byte" or "Type, short" or "Type, ushort" or "Type, int" or "Type, uint")
            or ("ToObject", "Type, long" or "Type, ulong") => ToObject,
            ("Parse", "string" or "Type, string" or "string, bool" or "Type, string, bool") => call =>
                Parsed(call) switch
                {
                    Null => call.Throws($"'{TypeOf(call)!.ShortName}' has no member '{call.Text(IsGeneric(call) ? 0 : 1)}'"),
                    var member => member is null ? null : call.Boxed(member, TypeOf(call)!),
                },
            ("TryParse", "string, ref T" or "string, bool, ref T") => TryParse,
            _ => null,
        };

    public static Value? Values(Call call)
    {
        if (TypeOf(call) is not { Enum: { } info } type)
            return null;
        var element = call.Name.HasSuffix("UnderlyingType") ? TypeSig.Of(info.Underlying) : type;
        return call.Sequences.New(
            Mutability.FixedSize,
            element,
            Ordered(info).Select(field => Number.Exactly(field.Value, info.Underlying))
        );
    }

    public static Value? Names(Call call) =>
        TypeOf(call)?.Enum is { } info
            ? call.Sequences.New(
                Mutability.FixedSize,
                call.Result.Element,
                Ordered(info).GroupBy(field => field.Value).SelectMany(names => names.Select(_ => AnyOf(names)))
            )
            : null;

    public static Value? ToString(Call call) => Member(call) is var (info, value) ? NameOf(info, value) : null;

    private static bool IsGeneric(Call call) => call.Method.TypeArguments.Length > 0;

    private static TypeSig? TypeOf(Call call) =>
        IsGeneric(call) ? call.TypeArgument(0) : (call[0] as Box)?.Type ?? (call[0] as Token)?.Named as TypeSig;

    // The value that a method asks about. A box of a type other than the enum or its underlying one is converted, or refused, by the
    // runtime.
    private static (EnumInfo Info, decimal Value)? Member(Call call)
    {
        var subject = call[IsGeneric(call) || call.Method.HasThis ? 0 : 1];
        if (TypeOf(call) is not { Enum: { } info } type || Box.Open(subject) is not Number number)
            return null;
        var isAlike = subject is not Box box || box.Type.Identity == type.Identity || box.Type.Primitive == info.Underlying;
        var value = number.As((subject as Box)?.Type.Storage ?? info.Underlying);
        return isAlike || (call.Name == "GetName" && value is >= 0 and <= sbyte.MaxValue) ? (info, value) : null;
    }

    private static Value? HasFlag(Call call) =>
        (call[0], call[1]) is (Box { Content: Number flags } left, Box { Content: Number flag } right)
        && left.Type.Identity == right.Type.Identity
            ? Number.Of((flags.Bits & flag.Bits) == flag.Bits)
            : null;

    private static Value? ToObject(Call call)
    {
        if (TypeOf(call) is not { Enum: { } info } type || Box.Open(call[1]) is not Number number)
            return null;
        var isUnsigned = ((call[1] as Box)?.Type.Storage ?? call.Declared(1).Primitive) == PrimitiveTypeCode.UInt32;
        return Casts.Box(call.Run, Number.Of(isUnsigned ? (long)number.Unsigned : number.Bits, info.Underlying), type);
    }

    // The member of that name, or Null if the text is a name that none has. A number or a list of names has no model.
    private static Value? Parsed(Call call)
    {
        var position = IsGeneric(call) ? 0 : 1;
        var ignoresCase = call.Declared(position + 1).Primitive == PrimitiveTypeCode.Boolean ? call.Int(position + 1) : 0;
        if (
            TypeOf(call)?.Enum is not { } info
            || call.Text(position) is not [var initial, ..] name
            || ignoresCase is null
            || char.IsDigit(initial)
            || !name.All(c => c == '_' || char.IsLetterOrDigit(c))
        )
            return null;
        var comparison = ignoresCase == 0 ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return info.Fields.FindAll(field => field.Name.Equals(name, comparison)) switch
        {
            [] => Null.Instance,
            [var only] => Number.Exactly(only.Value, info.Underlying),
            _ => null,
        };
    }

    private static Number? TryParse(Call call)
    {
        if (Parsed(call) is not { } member)
            return null;
        call.Run.Memory.Store(call[call.Count - 1], member as Number ?? Constants.Default(call.TypeArgument(0)));
        return Number.Of(member is Number);
    }

    // The runtime orders them by their bits, so negative values come last.
    private static IOrderedEnumerable<EnumField> Ordered(EnumInfo info) => info.Fields.OrderBy(field => info.Bits(field.Value));

    private static Value? NameOf(EnumInfo info, decimal value) => info.Named(value).Count > 0 ? AnyOf(info.Named(value)) : null;

    private static Value AnyOf(IEnumerable<EnumField> aliases) =>
        aliases.Select(alias => (Value)new Text(alias.Name)).Aggregate((left, right) => Lattice.Join(left, right, WhichAlias));
}
