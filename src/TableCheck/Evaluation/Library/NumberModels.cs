using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The arithmetic helpers that sizes and assertions are written with, where the answer is exact on every machine.</summary>
internal static class NumberModels
{
    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            (
                "Min"
                    or "Max",
                "sbyte, sbyte"
                    or "byte, byte"
                    or "short, short"
                    or "ushort, ushort"
                    or "int, int"
                    or "uint, uint"
                    or "long, long"
            )
            or ("Min" or "Max", "ulong, ulong") => call => OfTwo(call, call.Name == "Min" ? Math.Min : Math.Max),
            ("Clamp", "int, int, int") => Clamp,
            ("CompareTo", "int" or "uint") => call => OfTwo(call, (left, right) => left.CompareTo(right)),
            ("Equals", "int" or "uint" or "char") => call => OfTwo(call, (left, right) => left == right ? 1 : 0),
            ("Abs", "sbyte" or "short" or "int" or "long") => call => OfOne(call, number => Math.Abs((decimal)number.Bits)),
            ("IsPow2", "int" or "uint" or "long" or "ulong" or "nint" or "nuint") => call =>
                OfOne(call, number =>
                    Bits(number).Count(bit => bit) == 1 && (number.Bits > 0 || call.Declared(0).Spelling is "uint" or "ulong" or "nuint")
                        ? 1
                        : 0
                ),
            ("PopCount", "int" or "uint" or "ulong" or "nuint") => call => OfOne(call, number => Bits(number).Count(bit => bit)),
            ("Log2", "int") => call => call.Int(0) < 0 ? call.Throws("its argument is negative") : Log2(call),
            ("Log2", "uint" or "ulong" or "nuint") => Log2,
            ("TrailingZeroCount", "int" or "uint" or "long" or "ulong" or "nint" or "nuint") => call =>
                OfOne(call, number => Bits(number).TakeWhile(bit => !bit).Count()),
            ("IsUpper" or "IsAsciiLetterUpper", "char") => call => OfAscii(call, char.IsUpper),
            ("IsLower" or "IsAsciiLetterLower", "char") => call => OfAscii(call, char.IsLower),
            ("IsDigit" or "IsAsciiDigit", "char") => call => OfAscii(call, char.IsDigit),
            ("IsLetter" or "IsAsciiLetter", "char") => call => OfAscii(call, char.IsLetter),
            ("Floor", "double") => call => OfReal(call, Math.Floor),
            ("Ceiling", "double") => call => OfReal(call, Math.Ceiling),
            ("Round", "double") => call => OfReal(call, Math.Round),
            ("Abs", "double") => call => OfReal(call, Math.Abs),
            ("Sqrt", "double") => call => OfReal(call, Math.Sqrt),
            ("Pow", "double, double") => Power,
            _ => null,
        };

    private static Value? OfOne(Call call, Func<Number, decimal> compute) =>
        call[0] is Number number ? Conversions.Checked(compute(number), call.Result.Primitive) : null;

    private static Value? OfTwo(Call call, Func<decimal, decimal, decimal> compute) =>
        (call[0], call[1], call.Declared(1).Primitive) is (Number left, Number right, var type)
            ? Conversions.Checked(compute(left.As(type), right.As(type)), call.Result.Primitive)
            : null;

    private static Value? Clamp(Call call) =>
        (call.Int(0), call.Int(1), call.Int(2)) is ({ } value, { } least, { } most)
            ? least > most
                ? call.Throws("its minimum is above its maximum")
                : Number.Of(Math.Min(Math.Max(value, least), most))
            : null;

    private static Value? Log2(Call call) => OfOne(call, number => Math.Max(0, Bits(number).LastIndexOf(true)));

    private static Number? OfAscii(Call call, Func<char, bool> test) => call.Int(0) is < 0x80 and { } c ? Number.Of(test((char)c)) : null;

    private static Real? OfReal(Call call, Func<double, double> compute) =>
        call[0] is Real real && call.Result.Primitive == PrimitiveTypeCode.Double ? new(compute(real.Value), false) : null;

    // A whole power of a whole number is exact while it is small.
    private static Real? Power(Call call) =>
        (call[0], call[1]) is (Real { Value: var value }, Real { Value: >= 0 and var power })
        && value % 1 == 0
        && power % 1 == 0
        && Math.Abs(Math.Pow(value, power)) < 1e15
            ? new(Math.Pow(value, power), false)
            : null;

    private static List<bool> Bits(Number number) =>
        [.. Enumerable.Range(0, number.IsWide ? 64 : 32).Select(bit => ((number.Bits >> bit) & 1) != 0)];
}
