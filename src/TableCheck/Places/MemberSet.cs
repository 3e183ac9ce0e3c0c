using System.Numerics;

namespace TableCheck.Places;

/// <summary>Some of the <see cref="EnumValues"/> of one enum, as one bit for each. An enum may have thousands.</summary>
/// <remarks>A class, since the platform's collections are precompiled for classes only.</remarks>
internal sealed record MemberSet(BigInteger Bits)
{
    public static MemberSet Empty { get; } = new(BigInteger.Zero);

    public int Count
    {
        get
        {
            var count = 0;
            foreach (int part in Bits.ToByteArray())
            {
                // Each round clears the lowest bit.
                for (var bits = part; bits != 0; bits &= bits - 1)
                    count++;
            }
            return count;
        }
    }

    public bool IsEmpty => Bits.IsZero;

    public bool IsSingle => Bits.IsPowerOfTwo;

    public static MemberSet operator |(MemberSet left, MemberSet right) => new(left.Bits | right.Bits);

    public static MemberSet operator &(MemberSet left, MemberSet right) => new(left.Bits & right.Bits);

    public static MemberSet operator -(MemberSet left, MemberSet right) => new(left.Bits & ~right.Bits);

    public static MemberSet Union(IEnumerable<MemberSet> sets) => sets.Aggregate(Empty, (union, set) => union | set);

    /// <summary>The values at the positions before this one.</summary>
    public static MemberSet Before(int position) => new((BigInteger.One << position) - 1);

    public static MemberSet At(int position) => new(BigInteger.One << position);

    public static MemberSet At(List<int> positions)
    {
        // The last byte stays zero, or the number would be negative.
        var bytes = new byte[positions.Count == 0 ? 0 : (positions.Max() / 8) + 2];
        foreach (var position in positions)
            bytes[position / 8] |= (byte)(1 << (position % 8));
        return new(new BigInteger(bytes));
    }

    // The record's own would need a comparer of BigInteger, which is not precompiled.
    public bool Equals(MemberSet? other) => other is not null && Bits == other.Bits;

    public override int GetHashCode() => Bits.GetHashCode();

    public bool Overlaps(MemberSet other) => !(this & other).IsEmpty;

    public bool Includes(MemberSet other) => (other - this).IsEmpty;

    public List<int> Positions()
    {
        var bytes = Bits.ToByteArray();
        List<int> positions = [];
        for (var position = 0; position < bytes.Length * 8; position++)
        {
            if ((bytes[position / 8] & (1 << (position % 8))) != 0)
                positions.Add(position);
        }
        return positions;
    }
}
