using TableCheck.Evaluation.Values;
using TableCheck.Reads.Verdicts;
using TableCheck.Tables;

namespace TableCheck.Reads;

/// <summary>The members that one read needs a row for, and those of them that its table lacks.</summary>
internal sealed class Expectation
{
    private readonly Read read;

    private Expectation(Read read, EnumLayout layout, List<EnumMember> members, List<EnumMember> missing) =>
        (this.read, Layout, Members, Missing) = (read, layout, members, missing);

    public EnumLayout Layout { get; }

    /// <summary>Ascending.</summary>
    public List<EnumMember> Members { get; }

    public List<EnumMember> Missing { get; }

    /// <summary>Null if the read is of no enum, or the table's length or keys are not known.</summary>
    /// <param name="read">The read.</param>
    /// <param name="table">Its table.</param>
    /// <param name="layout">The members that could need a row.</param>
    public static Expectation? Of(Read read, Table table, EnumLayout layout)
    {
        if (table.Entries is null)
            return read.RowsIn(table) is { } rows ? OfRows(read, rows, layout) : null;
        if (read.Dimension > 0 || KeysOf(table) is not { } keys)
            return null;
        bool HasKey(EnumMember member) => keys.Contains(Number.Exactly(read.Index.For(member.Value), layout.Enum.Underlying).Bits);
        // A table with combinations that have no name lists those that are valid.
        if (layout.Enum.IsFlags && keys.Any(key => (key & (key - 1)) != 0 && layout.Enum.NameOf(key) is null))
            return null;
        var isByBit =
            layout.Enum.IsFlags && 2 * layout.All.Count(member => HasKey(member) && layout.IsSingleBit(member.Value)) >= keys.Count;
        var keyed = layout.All.FindAll(member => isByBit ? layout.IsSingleBit(member.Value) : member.Value >= 0 || HasKey(member));
        var highest = keyed.FindLast(HasKey);
        keyed.RemoveAll(member => !HasKey(member) && IsMarkerBit(layout, member, isByBit ? 2 * highest?.Value : highest?.Value + 1));
        keyed = Before(keyed.FindIndex(member => (highest is null || member.Value > highest.Value) && IsMarker(layout, member)), keyed);
        return new(read, layout, keyed, keyed.FindAll(member => !HasKey(member)));
    }

    /// <summary>The keys of a dictionary or set; null if one is no known number.</summary>
    public static HashSet<long>? KeysOf(Table table) =>
        table.Entries is { } entries && entries.TrueForAll(entry => Box.Open(entry.Key) is Number)
            ? [.. entries.Select(entry => ((Number)Box.Open(entry.Key)).Bits)]
            : null;

    /// <summary>The missing members that get to the read and fail there.</summary>
    public List<EnumMember> Failing(Judge judge) => Missing.FindAll(member => judge.Ask(read, member.Value) == Verdict.Fails);

    private static Expectation OfRows(Read read, int rows, EnumLayout layout)
    {
        var members = From(layout.All.CountBefore(member => member.Value >= 0), layout.All);
        if (layout.Enum.IsFlags)
            members = members.FindAll(member => read.LastRowFor(member.Value) < rows || !IsMarkerBit(layout, member, rows));
        var present = members.CountBefore(member => read.LastRowFor(member.Value) >= rows);
        var atEnd = members.CountBefore(member => read.Index.For(member.Value + 1) > rows);
        if (
            present < members.Count
            && atEnd < members.Count
            && read.Index.For(members[atEnd].Value) <= rows
            && IsMarker(layout, members[atEnd])
        )
            members = Before(atEnd, members);
        return new(read, layout, members, From(Math.Min(present, members.Count), members));
    }

    // A bit that is set beside the other members, and not instead of them. It is named so, or lies beyond the next value in line.
    private static bool IsMarkerBit(EnumLayout layout, EnumMember member, decimal? next) =>
        layout.Enum.IsFlags
        && (
            Words.Of(member.Name) is [.., "flag" or "mask" or "bit" or "modifier"]
            || (layout.IsSingleBit(member.Value) && member.Value > next && layout.Enum.NameOf(next.Value) is null)
        );

    private static bool IsMarker(EnumLayout layout, EnumMember member) =>
        member.Fields.TrueForAll(field => Words.SuggestEnd(field.Name) || layout.Options.EndMarkers.Match(field.Name));

    // Members after a count marker are sentinels, if the table ends at that marker.
    private static List<EnumMember> Before(int marker, List<EnumMember> members) => marker <= 0 ? members : members.GetRange(0, marker);

    private static List<EnumMember> From(int first, List<EnumMember> members) =>
        first == 0 ? members : members.GetRange(first, members.Count - first);
}
