using TableCheck.Tables;

namespace TableCheck.Places;

/// <summary>The members that shares are counted of. Aliases count once, and of flags only the single bits do.</summary>
internal sealed class CountedMembers
{
    /// <summary>Code that deals with one member is never a place.</summary>
    public const int Fewest = 2;

    private readonly MemberSet expected;

    // A member like None or Max counts only where it is followed.
    private readonly MemberSet optional;

    /// <param name="values">The enum.</param>
    /// <param name="layouts">Its end markers.</param>
    /// <param name="isRecorded">Which members count at all.</param>
    public CountedMembers(EnumValues values, EnumLayouts layouts, Func<decimal, bool> isRecorded)
    {
        Values = values;
        var real = values.MembersWith(layouts.Lenient(values.Enum).All.Where(member => !member.IsNothing).Select(member => member.Value));
        var counted = values.MembersWith(layouts.Of(values.Enum, IndexMode.Key).Members.Select(member => member.Value).Where(isRecorded));
        expected = counted & real;
        optional = counted - real;
    }

    public EnumValues Values { get; }

    public MemberRatio RatioOf(MemberSet followed) =>
        new((followed & (expected | optional)).Count, (expected | (followed & optional)).Count);

    public MemberRatio RatioOf(IEnumerable<decimal> followed) => RatioOf(Values.MembersWith(followed));

    /// <summary>No place with fewer members reaches the threshold.</summary>
    public int FewestFor(decimal threshold) => Math.Max(Fewest, (int)Math.Ceiling(threshold * expected.Count));
}
