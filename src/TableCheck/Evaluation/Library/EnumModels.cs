using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of <see cref="Enum"/>, in their generic and their <see cref="Type"/> forms.</summary>
internal static class EnumModels
{
    private static readonly Unknown WhichAlias = new("which of a value's names the runtime picks");

    public static Value? Call(Call call)
    {
        var isGeneric = call.Method.TypeArguments.Length > 0;
        var type = isGeneric ? call.TypeArgument(0) : (call[0] as Box)?.Type ?? (call[0] as Token)?.Named as TypeSig;
        if (type?.Enum is not { } info)
            return null;
        var subject = Box.Open(call[isGeneric || call.Method.HasThis ? 0 : 1]);
        var value = (subject as Number)?.As(info.Underlying);
        return call.Name switch
        {
            "GetValues" or "GetEnumValues" or "GetValuesAsUnderlyingType" =>
                call.Sequences.New(Mutability.FixedSize, type, Ordered(info).Select(field => Number.Exactly(field.Value, info.Underlying))),
            "GetNames" or "GetEnumNames" =>
                call.Sequences.New(Mutability.FixedSize, call.Result.Element,
                    Ordered(info).GroupBy(field => field.Value).SelectMany(names => names.Select(_ => AnyOf(names)))),
            "GetName" when value is not null => NameOf(info, value.Value) ?? Null.Instance,
            "ToString" when value is not null && call.Count == 1 => NameOf(info, value.Value),
            "IsDefined" when value is not null => Number.Of(info.NameOf(value.Value) is not null),
            "HasFlag" when subject is Number flags && Box.Open(call[1]) is Number flag => Number.Of((flags.Bits & flag.Bits) == flag.Bits),
            "ToObject" when subject is Number number => Casts.Box(call.Run, Number.Of(number.Bits, info.Underlying), type),
            "Parse" when subject is Text name && call.Count == (isGeneric ? 1 : 2)
                && info.ValueOf(name.Value) is { } parsed =>
                Casts.Box(call.Run, Number.Exactly(parsed, info.Underlying), isGeneric ? TypeSig.Object : type),
            _ => null,
        };
    }

    // The runtime orders them by their bits, so negative values come last.
    private static IOrderedEnumerable<EnumField> Ordered(EnumInfo info) => info.Fields.OrderBy(field => info.Bits(field.Value));

    private static Value? NameOf(EnumInfo info, decimal value) => info.Named(value).Any() ? AnyOf(info.Named(value)) : null;

    private static Value AnyOf(IEnumerable<EnumField> aliases) =>
        aliases.Select(alias => (Value)new Text(alias.Name)).Aggregate((left, right) => Lattice.Join(left, right, WhichAlias));
}
