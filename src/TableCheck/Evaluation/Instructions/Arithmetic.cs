using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Evaluation.Instructions;

/// <summary>IL's arithmetic. What would throw gives the exception.</summary>
internal static class Arithmetic
{
    public static readonly Thrown Overflow = new("arithmetic that overflows, which throws");
    private static readonly Thrown DivisionByZero = new("a division by zero, which throws");
    private static readonly Unknown UnsafeCode = new("unsafe code");

    /// <summary>The result of an operation on values that are not both numbers. It keeps any pointer among them.</summary>
    public static Unknown Unfollowed(Value left, Value right) => (left.WhyUnknown ?? right.WhyUnknown ?? UnsafeCode).Holding(left, right);

    public static Value SizeOf(TypeSig type) =>
        StructSizes.Of(type) is { } size and <= int.MaxValue
            ? Number.Of((int)size)
            : new Unknown($"the size of '{type.ShortName}' on the machine that runs it");

    public static Value Unary(ILOpCode op, Value value) =>
        value switch
        {
            Number number => Number.Of(op == Neg ? -number.Bits : ~number.Bits, number.IsWide),
            Real real => new Real(-real.Value, real.IsSingle),
            _ => Unfollowed(value, value),
        };

    public static Value Binary(ILOpCode op, Value left, Value right) =>
        (left, right) switch
        {
            (Number a, Number b) => op is >= Shl and <= Shr_un ? Shift(op, a, (int)b.Bits) : Integers(op, a, b, a.IsWide || b.IsWide),
            (Real a, Real b) => Reals(op, a.Value, b.Value) is { } result ? new Real(result, a.IsSingle && b.IsSingle) : UnsafeCode,
            _ => Unfollowed(left, right),
        };

    private static Value Integers(ILOpCode op, Number a, Number b, bool isWide) =>
        op switch
        {
            Add => Number.Of(a.Bits + b.Bits, isWide),
            Sub => Number.Of(a.Bits - b.Bits, isWide),
            Mul => Number.Of(a.Bits * b.Bits, isWide),
            And => Number.Of(a.Bits & b.Bits, isWide),
            Or => Number.Of(a.Bits | b.Bits, isWide),
            Xor => Number.Of(a.Bits ^ b.Bits, isWide),
            >= Div and <= Rem_un when b.Bits == 0 => DivisionByZero,
            Div or Rem when b.Bits == -1 && a.Bits == (isWide ? long.MinValue : int.MinValue) => Overflow,
            Div => Number.Of(a.Bits / b.Bits, isWide),
            Rem => Number.Of(a.Bits % b.Bits, isWide),
            Div_un => Number.Of((long)(a.Unsigned / b.Unsigned), isWide),
            Rem_un => Number.Of((long)(a.Unsigned % b.Unsigned), isWide),
            Add_ovf or Sub_ovf or Mul_ovf => Checked(op, a.Bits, b.Bits, isWide ? PrimitiveTypeCode.Int64 : PrimitiveTypeCode.Int32),
            _ => Checked(op - 1, a.Unsigned, b.Unsigned, isWide ? PrimitiveTypeCode.UInt64 : PrimitiveTypeCode.UInt32),
        };

    private static Value Checked(ILOpCode op, decimal a, decimal b, PrimitiveTypeCode type) =>
        op switch
        {
            Add_ovf => Conversions.Checked(a + b, type),
            Sub_ovf => Conversions.Checked(a - b, type),
            _ => Math.Abs((double)a * (double)b) > 1e25 ? Overflow : Conversions.Checked(a * b, type),
        };

    private static Number Shift(ILOpCode op, Number value, int count)
    {
        count &= value.IsWide ? 63 : 31;
        var bits = op switch
        {
            Shl => value.Bits << count,
            Shr => value.Bits >> count,
            _ => (long)(value.Unsigned >> count),
        };
        return Number.Of(bits, value.IsWide);
    }

    private static double? Reals(ILOpCode op, double a, double b) =>
        op switch
        {
            Add => a + b,
            Sub => a - b,
            Mul => a * b,
            Div => a / b,
            Rem => a % b,
            _ => null,
        };
}
