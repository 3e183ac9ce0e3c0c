using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using static System.Reflection.Metadata.ILOpCode;
using Box = TableCheck.Evaluation.Values.Box;

namespace TableCheck.Evaluation.Instructions;

/// <summary>IL's comparisons. Each gives a truth value, or an unknown.</summary>
internal static class Comparisons
{
    private static readonly Unknown Identity = new("whether two references are the same object");

    public static Value Truth(Value value, bool expected) =>
        value switch
        {
            Number number => Number.Of(number.Bits != 0 == expected),
            _ => Lattice.IsNull(value) is { } isNull ? Number.Of(!isNull == expected) : value.WhyUnknown!,
        };

    public static Value Compare(ILOpCode op, Value left, Value right) =>
        (left, right) switch
        {
            (Number a, Number b) when op is (>= Bge_un and <= Blt_un) or Cgt_un or Clt_un => Number.Of(Holds(op, Unsigned(a, b))),
            (Number a, Number b) => Number.Of(Holds(op, a.Bits.CompareTo(b.Bits))),
            (Real a, Real b) => Number.Of(
                double.IsNaN(a.Value) || double.IsNaN(b.Value)
                    ? op is (>= Bne_un and <= Blt_un) or Cgt_un or Clt_un
                    : Holds(op, a.Value == b.Value ? 0 : a.Value.CompareTo(b.Value))
            ),
            _ when op is Ceq or Beq or Bne_un or Cgt_un or Bgt_un or Ble_un && AreSame(left, right) is { } same => Number.Of(
                same == op is Ceq or Beq or Ble_un
            ),
            _ => left.WhyUnknown ?? right.WhyUnknown ?? Identity,
        };

    /// <summary>What <c>Equals</c> gives for numbers, strings and types.</summary>
    public static bool? AreEqual(Value left, Value right) =>
        (left, right) switch
        {
            (Number, Number) or (Text, Text) => Lattice.Same(left, right),
            (Box { Content: Number } a, Box { Content: Number } b) when !a.Type.IsOpen && !b.Type.IsOpen => Lattice.Same(a, b),
            (Box { Content: Number }, Text) or (Text, Box { Content: Number }) => false,
            (Token { Named: TypeSig { IsOpen: false } a }, Token { Named: TypeSig { IsOpen: false } b }) => a.Identity == b.Identity,
            (Choice choice, _) => Array.TrueForAll(choice.Options, option => AreEqual(option, right) == false) ? false : null,
            (_, Choice) => AreEqual(right, left),
            (Null, _) => Lattice.IsNull(right),
            (_, Null) => Lattice.IsNull(left),
            _ => null,
        };

    // Wrappers and copies of collections are not modelled object for object, so their identity is not known.
    private static bool? AreSame(Value left, Value right) =>
        (left, right) switch
        {
            (Null, _) or (_, Null) or (Token, Token) => AreEqual(left, right),
            (Instance a, Instance b) => a == b,
            _ => null,
        };

    private static int Unsigned(Number a, Number b) =>
        a.IsWide == b.IsWide ? a.Unsigned.CompareTo(b.Unsigned) : ((ulong)a.Bits).CompareTo((ulong)b.Bits);

    private static bool Holds(ILOpCode op, int order) =>
        op switch
        {
            Ceq or Beq => order == 0,
            Bne_un => order != 0,
            Cgt or Cgt_un or Bgt or Bgt_un => order > 0,
            Clt or Clt_un or Blt or Blt_un => order < 0,
            Bge or Bge_un => order >= 0,
            _ => order <= 0,
        };
}
