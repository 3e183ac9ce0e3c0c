using System.Reflection.Metadata;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>An integer as the IL stack holds it: 32 bits, sign-extended, or 64. Booleans, characters and enums too.</summary>
internal sealed class Number : Value
{
    // The results of comparisons are objects of their own, so that negating one is not taken for a comparison with zero.
    public static readonly Number False = new(0, false);
    public static readonly Number True = new(1, false);

    private static readonly Number WideZero = new(0, true);

    [PartialTable("It keeps small numbers, of whatever type.")]
    private static readonly Number?[] Small = new Number?[1024];

    private Number(long bits, bool isWide, Taint taint = Taint.None) => (Bits, IsWide, Taint) = (bits, isWide, taint);

    public override Taint Taint { get; }

    public long Bits { get; }

    public bool IsWide { get; }

    public ulong Unsigned => IsWide ? (ulong)Bits : (uint)Bits;

    public static Number Of(int value) => (uint)value < (uint)Small.Length ? Small[value] ??= new(value, false) : new(value, false);

    public static Number Of(bool value) => value ? True : False;

    public static Number Of(long bits, bool isWide) =>
        !isWide ? Of((int)bits)
        : bits == 0 ? WideZero
        : new(bits, true);

    /// <summary>These bits as a location of the given type holds them.</summary>
    public static Number Of(long bits, PrimitiveTypeCode type) =>
        type switch
        {
            PrimitiveTypeCode.SByte => Of((sbyte)bits),
            PrimitiveTypeCode.Byte or PrimitiveTypeCode.Boolean => Of((byte)bits),
            PrimitiveTypeCode.Int16 => Of((short)bits),
            PrimitiveTypeCode.UInt16 or PrimitiveTypeCode.Char => Of((ushort)bits),
            PrimitiveTypeCode.Int32 or PrimitiveTypeCode.UInt32 => Of((int)bits),
            _ => Of(bits, isWide: true),
        };

    public static Number Exactly(decimal value, PrimitiveTypeCode type) => Of(value < 0 ? (long)value : (long)(ulong)value, type);

    public Number With(Taint taint) => (Taint | taint) == Taint ? this : new(Bits, IsWide, Taint | taint);

    /// <summary>What these bits mean in the given type.</summary>
    public decimal As(PrimitiveTypeCode type) => type is PrimitiveTypeCode.UInt32 or PrimitiveTypeCode.UInt64 ? Unsigned : Bits;
}

internal sealed class Real(double value, bool isSingle) : Value
{
    public double Value { get; } = isSingle ? (float)value : value;

    public bool IsSingle => isSingle;
}

internal sealed class Text(string value) : Value
{
    public string Value => value;
}

internal sealed class Null : Value
{
    /// <summary>Also what a method without a result returns.</summary>
    public static readonly Null Instance = new();

    /// <summary>A field that no code in sight has set. Reflection still may have, so using it is not sure to throw.</summary>
    public static readonly Null Assumed = new();

    private Null() { }
}

/// <summary>A handle to a type, field or method, a <see cref="Type"/>, or a comparer of the library.</summary>
internal sealed class Token(object named) : Value
{
    public object Named => named;
}

/// <summary>Values that the metadata alone gives.</summary>
internal static class Constants
{
    public static Value Of(object? constant, TypeSig type) =>
        constant switch
        {
            string text => new Text(text),
            decimal number => Number.Exactly(number, type.Storage == 0 ? PrimitiveTypeCode.Int64 : type.Storage),
            double real => new Real(real, type.Primitive == PrimitiveTypeCode.Single),
            _ => Null.Instance,
        };

    public static Value Default(TypeSig type) =>
        type switch
        {
            { Primitive: PrimitiveTypeCode.Single or PrimitiveTypeCode.Double } => Of(0.0, type),
            { IsValueType: false } => Null.Instance,
            { IsValueType: null } => new Unknown($"the type '{type.ShortName}'"),
            { Storage: not 0 and var storage } => Number.Of(0, storage),
            _ => new Struct(type),
        };
}
