using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Places;

/// <summary>
/// The numbers that the tests of an enum are tried with: its members, one number in each gap between them, and two outsiders,
/// far below and far above. What a test does with the outsiders is what it does by default.
/// </summary>
internal sealed class EnumValues
{
    // No test is likely to name a number this far from the members.
    private const int Far = 1_000_003;

    public EnumValues(EnumInfo info)
    {
        Enum = info;
        var members = info.Ascending.Select(field => field.Value).Distinct().ToList();
        Numbers = [members.FirstOrDefault() - Far];
        List<int> positions = [];
        foreach (var member in members)
        {
            if (positions.Count > 0 && Numbers[^1] + 1 < member)
                Numbers.Add(Numbers[^1] + 1);
            positions.Add(Numbers.Count);
            Numbers.Add(member);
        }
        Numbers.Add(members.LastOrDefault() + Far);
        All = MemberSet.Before(Numbers.Count);
        Members = MemberSet.At(positions);
        Low = MemberSet.At(0);
        High = MemberSet.At(Numbers.Count - 1);
    }

    public EnumInfo Enum { get; }

    /// <summary>Ascending. A <see cref="MemberSet"/> holds positions in this list.</summary>
    public List<decimal> Numbers { get; }

    /// <summary>The same numbers as IL has them on its stack.</summary>
    public List<long> StackValues => field ??= Numbers.ConvertAll(OnStack);

    public MemberSet All { get; }

    public MemberSet Members { get; }

    public MemberSet Low { get; }

    public MemberSet High { get; }

    /// <summary>Empty if no member has this number.</summary>
    public MemberSet Member(decimal number) =>
        Numbers.BinarySearch(number) is >= 0 and var position ? MemberSet.At(position) & Members : MemberSet.Empty;

    public bool IsMember(int position) => Enum.NameOf(Numbers[position]) is not null;

    public MemberSet Below(decimal bound) => MemberSet.Before(Numbers.CountBefore(number => number >= bound));

    public MemberSet AtMost(decimal bound) => MemberSet.Before(Numbers.CountBefore(number => number > bound));

    /// <summary>The members, other than zero, that have no bit outside a mask.</summary>
    public MemberSet Within(ulong mask) =>
        MemberSet.At(Members.Positions().FindAll(position => Numbers[position] != 0 && (Enum.Bits(Numbers[position]) & ~mask) == 0));

    /// <summary>Whether a number that no test names can be among them.</summary>
    public bool HasOutsider(MemberSet set) => set.Overlaps(Low | High);

    /// <summary><c>e &lt; A || e &gt; D</c> is about the same range as <c>e &gt;= A &amp;&amp; e &lt;= D</c>.</summary>
    public MemberSet InsideOf(MemberSet range) => range.Includes(Low | High) ? All - range : range;

    public HashSet<decimal> MembersIn(MemberSet set) => [.. (set & Members).Positions().Select(position => Numbers[position])];

    private long OnStack(decimal number)
    {
        var isWrapped = number > 0 && Enum.Underlying is PrimitiveTypeCode.UInt32 or PrimitiveTypeCode.UInt64;
        return isWrapped
            ? Number.Exactly(Math.Min(number, ulong.MaxValue), Enum.Underlying).Bits
            : (long)Math.Max(long.MinValue, Math.Min(number, long.MaxValue));
    }
}
