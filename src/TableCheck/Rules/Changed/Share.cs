using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Rules.Changed;

/// <summary>How many of an enum's members a place follows.</summary>
/// <param name="Followed">Those that it does.</param>
/// <param name="Counted">Those that it could be expected to.</param>
internal sealed record Share(int Followed, int Counted)
{
    /// <summary>"all 4", or "3 of the 4".</summary>
    public string Others => Followed == Counted ? $"all {Counted}" : $"{Followed} of the {Counted}";

    /// <summary>
    /// Aliases count once. A member like <c>None</c> or <c>Max</c> counts only where it is followed; of flags, only single bits do.
    /// </summary>
    /// <param name="followed">The values that a place follows.</param>
    /// <param name="members">What <see cref="Counting"/> gave.</param>
    public static Share Of(HashSet<decimal> followed, CountedMembers members)
    {
        var optional = followed.Count(members.Optional.Contains);
        return new(followed.Count(members.Expected.Contains) + optional, members.Expected.Count + optional);
    }

    public static CountedMembers Counting(EnumInfo info, EnumLayouts layouts, Predicate<decimal> isKnown)
    {
        var real = layouts.Lenient(info).All.Where(member => !member.IsNothing).Select(member => member.Value).ToHashSet();
        var all = layouts
            .Of(info, IndexMode.Key)
            .Members.Select(member => member.Value)
            .Where(value => isKnown(value))
            .ToLookup(real.Contains);
        return new([.. all[true]], [.. all[false]]);
    }

    public bool Reaches(decimal threshold) => Followed >= 2 && Followed >= threshold * Counted;
}

internal sealed record CountedMembers(HashSet<decimal> Expected, HashSet<decimal> Optional);
