using TableCheck.Analysis;
using TableCheck.Baselines;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Source;

namespace TableCheck.Rules.Changed;

/// <summary>A place, and how many of the enum's members it follows.</summary>
internal sealed record Follower(Place Place, Share Share, EnumTable? Table);

/// <summary>All the places of some enums, in code and in tables. One thing that the user wrote is one place.</summary>
internal sealed class Followers(AssemblyQueries queries, List<EnumInfo> enums)
{
    private readonly PlaceFinder finder = new(queries.Code, queries.Source, enums);

    private readonly HashSet<Member> exempt =
    [
        .. queries.Annotations.Where(annotation => annotation.Name == "PartialTable").Select(annotation => annotation.Member),
    ];

    public bool IsExempt(Place place) => place.IsExempt || IsExempt(place.Holder);

    public bool IsExempt(Member holder) =>
        exempt.Contains(holder) || (holder is PropertyDef { Getter: { } getter } && exempt.Contains(getter));

    /// <summary>With a change, only the recorded members count.</summary>
    public CountedMembers Counted(EnumInfo info, EnumChange? change) =>
        Share.Counting(info, queries.Layouts, value => change is null || change.EarlierValue(value) is not null);

    /// <summary>Those that follow two members or more.</summary>
    public List<Follower> Of(EnumInfo info, EnumChange? change = null)
    {
        var counted = Counted(info, change);
        var places = TablePlaces
            .Of(queries, info)
            .Select(table => (Place: TablePlaces.PlaceOf(table, info, change), Table: (EnumTable?)table))
            .Concat(finder.Of(info).Select(place => (Place: place, Table: (EnumTable?)null)));
        var all = places
            .Select(found => new Follower(found.Place, Share.Of(found.Place.Members, counted), found.Table))
            .Where(follower => follower.Share.Followed >= 2)
            .ToList();
        // The members that a table's rows, or a switch's arms, name are no list of their own.
        var threshold = queries.Settings.Threshold;
        var taken = all.Where(follower =>
                follower.Place.Kind == PlaceKind.Table || (follower.Place.Kind != PlaceKind.List && follower.Share.Reaches(threshold))
            )
            .SelectMany(follower => follower.Place.Builders.Append(follower.Place.Holder))
            .ToHashSet();
        return all.FindAll(follower => follower.Place.Kind != PlaceKind.List || !taken.Contains(follower.Place.Holder));
    }
}
