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

    // Ascending. A MemberSet holds positions in this list.
    private readonly List<Value> values = [];

    public EnumValues(EnumInfo info)
    {
        Enum = info;
        List<int> members = [];
        Add((info.Ascending.FirstOrDefault()?.Value ?? 0) - Far, isMember: false);
        foreach (var field in info.Ascending)
        {
            var last = values[^1];
            if (last.IsMember && last.Number + 1 < field.Value)
                Add(last.Number + 1, isMember: false);
            if (last.Number == field.Value)
                continue;
            members.Add(values.Count);
            Add(field.Value, isMember: true);
        }
        Add((info.Ascending.LastOrDefault()?.Value ?? 0) + Far, isMember: false);
        All = MemberSet.Before(values.Count);
        Members = MemberSet.At(members);
        Low = MemberSet.At(0);
        High = MemberSet.At(values.Count - 1);
    }

    public EnumInfo Enum { get; }

    public MemberSet All { get; }

    public MemberSet Members { get; }

    public MemberSet Low { get; }

    public MemberSet High { get; }

    public Value this[int position] => values[position];

    /// <summary>Empty if no member has this number.</summary>
    public MemberSet Member(decimal number) => PositionOf(number) is { } position ? MemberSet.At(position) : MemberSet.Empty;

    /// <summary>Numbers that no member has are left out.</summary>
    public MemberSet MembersWith(IEnumerable<decimal> numbers) => MemberSet.At([.. numbers.Select(PositionOf).OfType<int>()]);

    public MemberSet Below(decimal bound) => MemberSet.Before(values.CountBefore(value => value.Number >= bound));

    public MemberSet AtMost(decimal bound) => MemberSet.Before(values.CountBefore(value => value.Number > bound));

    /// <summary>The members, other than zero, that have no bit outside a mask.</summary>
    public MemberSet Within(ulong mask) =>
        MemberSet.At(
            Members.Positions().FindAll(position => values[position].Number != 0 && (Enum.Bits(values[position].Number) & ~mask) == 0)
        );

    /// <summary>Whether a number that no test names can be among them.</summary>
    public bool HasOutsider(MemberSet set) => set.Overlaps(Low | High);

    /// <summary><c>e &lt; A || e &gt; D</c> is about the same range as <c>e &gt;= A &amp;&amp; e &lt;= D</c>.</summary>
    public MemberSet InsideOf(MemberSet range) => range.Includes(Low | High) ? All - range : range;

    private int? PositionOf(decimal number)
    {
        var position = values.CountBefore(value => value.Number >= number);
        return position < values.Count && values[position] is { IsMember: true } found && found.Number == number ? position : null;
    }

    private void Add(decimal number, bool isMember) => values.Add(new(number, OnStack(number), isMember));

    private long OnStack(decimal number)
    {
        var isWrapped = number > 0 && Enum.Underlying is PrimitiveTypeCode.UInt32 or PrimitiveTypeCode.UInt64;
        return isWrapped
            ? Number.Exactly(Math.Min(number, ulong.MaxValue), Enum.Underlying).Bits
            : (long)Math.Max(long.MinValue, Math.Min(number, long.MaxValue));
    }

    /// <param name="Number">As the enum has it.</param>
    /// <param name="OnStack">As IL has it.</param>
    /// <param name="IsMember">It is no gap or outsider.</param>
    public sealed record Value(decimal Number, long OnStack, bool IsMember);
}
