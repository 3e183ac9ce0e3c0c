using Microsoft.CodeAnalysis;

namespace TableCheck.Places.CSharp;

internal enum Relation
{
    Equal,
    Below,
    AtMost,

    /// <summary><c>(f &amp; Mask) != 0</c>.</summary>
    HasAnyBit,

    /// <summary><c>f.HasFlag(Mask)</c>.</summary>
    HasAllBits,
}

/// <summary>One comparison of a value of an enum with a constant.</summary>
/// <param name="Operation">The comparison, the case or the pattern.</param>
/// <param name="Relation">What it asks.</param>
/// <param name="IsNegated">It asks the opposite, as <c>!=</c> and <c>&gt;=</c> do.</param>
/// <param name="Number">The constant.</param>
internal sealed record WrittenTest(IOperation Operation, Relation Relation, bool IsNegated, decimal Number)
{
    /// <summary>How many constants are written in it: several in a mask such as <c>A | B</c>.</summary>
    public int Constants { get; init; } = 1;

    /// <summary>The other end of its range: the start of a loop, or zero if the value is compared as unsigned.</summary>
    public decimal? OtherBound { get; init; }

    public bool IsBound => Relation is Relation.Below or Relation.AtMost;

    /// <summary>The members that it singles out, whichever way round it asks.</summary>
    public MemberSet Named(EnumValues values)
    {
        if (IsBound)
            return MemberSet.Empty;
        if (Relation == Relation.Equal)
            return values.Member(Number);
        // "f & ~(A | B)" is about A and B.
        var mask = values.Enum.Bits(Number);
        var isComplement = !values.Enum.IsSingleBit(Number) && mask > values.Enum.Bits(-1) / 2;
        return values.Within(isComplement ? ~mask : mask);
    }

    /// <summary>The values that pass it, if each stands alone.</summary>
    public MemberSet Matching(EnumValues values)
    {
        var plain = Relation switch
        {
            Relation.Equal => values.Member(Number),
            Relation.Below => values.Below(Number),
            Relation.AtMost => values.AtMost(Number),
            Relation.HasAnyBit or Relation.HasAllBits => values.Within(values.Enum.Bits(Number)),
            _ => throw new InvalidOperationException(),
        };
        var matching = IsNegated ? values.All - plain : plain;
        if (OtherBound is not { } other)
            return matching;
        // What lies beyond the other end is outside the range, as what lies beyond this bound is.
        var isUpperBound = other <= Number;
        var beyondOtherEnd = isUpperBound ? values.Below(other) : values.All - values.AtMost(other);
        var asksForInside = isUpperBound != IsNegated;
        return asksForInside ? matching - beyondOtherEnd : matching | beyondOtherEnd;
    }

    /// <summary>The members that the value may be, or have among its flags, if the test gives true and if it gives false.</summary>
    public (MemberSet WhenTrue, MemberSet WhenFalse) Outcomes(EnumValues values)
    {
        var matching = Matching(values);
        if (Relation is not (Relation.HasAnyBit or Relation.HasAllBits))
            return (matching, values.All - matching);
        // One flag says nothing about the others.
        var bits = values.Within(values.Enum.Bits(Number));
        var whenLacking = Relation == Relation.HasAnyBit || bits.IsSingle ? values.All - bits : values.All;
        return IsNegated ? (whenLacking, values.All) : (values.All, whenLacking);
    }
}
