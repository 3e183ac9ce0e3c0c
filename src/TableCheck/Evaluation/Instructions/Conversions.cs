using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Evaluation.Instructions;

/// <summary>IL's conversions between numbers. Native integers are taken as 64 bits wide.</summary>
internal static class Conversions
{
    private const double LargestInteger = 1e20;
    private static readonly Unknown RuntimeDependent = new("a conversion whose result differs between runtimes");

    public static Value Convert(ILOpCode op, Value value)
    {
        var fromUnsigned = op is Conv_r_un or (>= Conv_ovf_i1_un and <= Conv_ovf_u_un);
        var isChecked = op is (>= Conv_ovf_i1_un and <= Conv_ovf_u_un) or (>= Conv_ovf_i1 and <= Conv_ovf_u8) or Conv_ovf_i or Conv_ovf_u;
        return (value, TargetOf(op)) switch
        {
            (Number number, PrimitiveTypeCode.Single) => new Real((float)number.Bits, true),
            (Number number, PrimitiveTypeCode.Double) when fromUnsigned && RoundsTwice(number.Unsigned) => RuntimeDependent,
            (Number number, PrimitiveTypeCode.Double) => new Real(fromUnsigned ? (double)number.Unsigned : number.Bits, false),
            (Number number, var target) when isChecked => Checked(fromUnsigned ? number.Unsigned : number.Bits, target),
            (Number number, var target) => Number.Of(target == PrimitiveTypeCode.UInt64 ? (long)number.Unsigned : number.Bits, target),
            (Real real, (PrimitiveTypeCode.Single or PrimitiveTypeCode.Double) and var target) => new Real(
                real.Value,
                target == PrimitiveTypeCode.Single
            ),
            (Real real, var target) when Math.Abs(real.Value) < LargestInteger && Checked(Truncate(real.Value), target) is Number whole =>
                whole,
            (Real, _) => isChecked ? Arithmetic.Overflow : RuntimeDependent,
            _ => Arithmetic.Unfollowed(value, value),
        };
    }

    public static Value Checked(decimal value, PrimitiveTypeCode type) =>
        value is >= long.MinValue and <= ulong.MaxValue && Number.Exactly(value, type) is var number && number.As(type) == value
            ? number
            : Arithmetic.Overflow;

    /// <summary>A value as a typed load puts it on the stack.</summary>
    public static Value Loaded(ILOpCode op, Value value) =>
        (op, value) switch
        {
            (Ldelem_i1 or Ldind_i1, Number number) => Number.Of((sbyte)number.Bits),
            (Ldelem_u1 or Ldind_u1, Number number) => Number.Of((byte)number.Bits),
            (Ldelem_i2 or Ldind_i2, Number number) => Number.Of((short)number.Bits),
            (Ldelem_u2 or Ldind_u2, Number number) => Number.Of((ushort)number.Bits),
            (not (Ldelem or Ldelem_ref or Ldelem_i or Ldobj or Ldind_ref or Ldind_i), Unknown unknown and not Thrown) => unknown.Bare,
            _ => value,
        };

    // A float is made through a double by some runtimes and directly by others, which differ where the double lies between two floats.
    private static bool RoundsTwice(ulong value)
    {
        const long BelowFloat = (1L << 29) - 1,
            Halfway = 1L << 28;
        return (BitConverter.DoubleToInt64Bits(value) & BelowFloat) == Halfway && (ulong)(double)value != value;
    }

    // Converting a double to decimal keeps only 15 digits.
    private static decimal Truncate(double value) =>
        value is >= long.MinValue and < long.MaxValue ? (long)value
        : value is > 0 and < ulong.MaxValue ? (ulong)value
        : decimal.MaxValue;

    private static PrimitiveTypeCode TargetOf(ILOpCode op) =>
        op switch
        {
            Conv_i1 or Conv_ovf_i1 or Conv_ovf_i1_un => PrimitiveTypeCode.SByte,
            Conv_u1 or Conv_ovf_u1 or Conv_ovf_u1_un => PrimitiveTypeCode.Byte,
            Conv_i2 or Conv_ovf_i2 or Conv_ovf_i2_un => PrimitiveTypeCode.Int16,
            Conv_u2 or Conv_ovf_u2 or Conv_ovf_u2_un => PrimitiveTypeCode.UInt16,
            Conv_i4 or Conv_ovf_i4 or Conv_ovf_i4_un => PrimitiveTypeCode.Int32,
            Conv_u4 or Conv_ovf_u4 or Conv_ovf_u4_un => PrimitiveTypeCode.UInt32,
            Conv_i8 or Conv_ovf_i8 or Conv_ovf_i8_un or Conv_i or Conv_ovf_i or Conv_ovf_i_un => PrimitiveTypeCode.Int64,
            Conv_r4 => PrimitiveTypeCode.Single,
            Conv_r8 or Conv_r_un => PrimitiveTypeCode.Double,
            _ => PrimitiveTypeCode.UInt64,
        };
}
