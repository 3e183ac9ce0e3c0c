using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Library;

/// <summary>The arithmetic helpers that sizes and assertions are written with, where the answer is exact on every machine.</summary>
internal static class NumberModels
{
    public static Value? Call(Call call)
    {
        if (call[0] is Real real && call.Result.Primitive == PrimitiveTypeCode.Double)
            return OnReal(call, real.Value) is { } result ? new Real(result, false) : null;
        if (Box.Open(call[0]) is not Number number || !call.Result.IsInteger)
            return null;
        var type = (call[0] as Box)?.Type.Storage ?? call.Declared(0).Primitive;
        return OnInteger(call, number, type) is { } value ? Conversions.Checked(value, call.Result.Primitive) : null;
    }

    private static decimal? OnInteger(Call call, Number number, PrimitiveTypeCode type)
    {
        var (value, other) = (number.As(type), (call[1] as Number)?.As(type));
        return (call.Name, call.Count) switch
        {
            ("Min", 2) when other is not null => Math.Min(value, other.Value),
            ("Max", 2) when other is not null => Math.Max(value, other.Value),
            ("CompareTo", 2) when other is not null && type != PrimitiveTypeCode.Char => value.CompareTo(other.Value),
            ("Equals", 2) when other is not null => value == other ? 1 : 0,
            ("Abs", 1) => Math.Abs(value),
            ("IsUpper" or "IsAsciiLetterUpper", 1) when value < 0x80 => value is >= 'A' and <= 'Z' ? 1 : 0,
            ("IsLower" or "IsAsciiLetterLower", 1) when value < 0x80 => value is >= 'a' and <= 'z' ? 1 : 0,
            ("PopCount", 1) => Bits(number).Count(bit => bit),
            ("IsPow2", 1) => value > 0 && Bits(number).Count(bit => bit) == 1 ? 1 : 0,
            ("Log2", 1) => Math.Max(0, Bits(number).LastIndexOf(true)),
            ("TrailingZeroCount", 1) => Bits(number).TakeWhile(bit => !bit).Count(),
            ("ToByte" or "ToInt16" or "ToInt32" or "ToInt64" or "ToUInt16" or "ToUInt32" or "ToUInt64", 1) => value,
            ("IsDigit" or "IsAsciiDigit", 1) when value < 0x80 => value is >= '0' and <= '9' ? 1 : 0,
            ("IsLetter" or "IsAsciiLetter", 1) when value < 0x80 => char.IsLetter((char)value) ? 1 : 0,
            _ => null,
        };
    }

    private static double? OnReal(Call call, double value) => (call.Name, call.Count) switch
    {
        ("Floor", 1) => Math.Floor(value),
        ("Ceiling", 1) => Math.Ceiling(value),
        ("Round", 1) => Math.Round(value),
        ("Abs", 1) => Math.Abs(value),
        ("Sqrt", 1) => Math.Sqrt(value),
        // A whole power of a whole number is exact while it is small.
        ("Pow", 2) when call[1] is Real { Value: >= 0 and var power } && value % 1 == 0 && power % 1 == 0
            && Math.Abs(Math.Pow(value, power)) < 1e15 => Math.Pow(value, power),
        _ => null,
    };

    private static List<bool> Bits(Number number) =>
        [.. Enumerable.Range(0, number.IsWide ? 64 : 32).Select(bit => ((number.Bits >> bit) & 1) != 0)];
}
