using TableCheck.Analysis;
using TableCheck.Metadata;

namespace TableCheck.Places;

/// <summary>A place, and how many of the enum's members it follows.</summary>
/// <param name="Place">The place.</param>
/// <param name="Ratio">How many.</param>
/// <param name="MustFollow">They are enough for it to be asked about a new member.</param>
/// <param name="Table">Null unless the place is a table.</param>
internal sealed record Follower(Place Place, MemberRatio Ratio, bool MustFollow, EnumTable? Table);

/// <summary>All the places of some enums, in code and in tables. One thing that the user wrote is one place.</summary>
internal sealed class Followers
{
    private readonly AssemblyQueries queries;
    private readonly PlaceFinder finder;
    private readonly TablePlaces tables;
    private readonly HashSet<Member> exempt;
    private readonly bool countsRecordedOnly;
    private readonly Lazy<ILookup<EnumInfo, Place>> inCode;

    private Followers(AssemblyQueries queries, PlaceFinder finder, IEnumerable<EnumInfo> enums, decimal leastShare, bool countsRecordedOnly)
    {
        this.queries = queries;
        this.finder = finder;
        this.countsRecordedOnly = countsRecordedOnly;
        tables = new(queries);
        exempt = [.. queries.Annotations.Where(annotation => annotation.Name == "PartialTable").Select(annotation => annotation.Member)];
        inCode = new(() => finder.Find(enums.Distinct().ToDictionary(info => info, info => Counted(info).FewestFor(leastShare))));
    }

    public TablePlaces Tables => tables;

    private decimal Threshold => queries.Settings.Threshold;

    /// <summary>For the enums that have new members. Only recorded members count, and code that follows too few may be left out.</summary>
    public static Followers OfChangedEnums(AssemblyQueries queries, PlaceFinder finder)
    {
        var grown = queries.Changes.Where(change => change.NewToFollow.Count > 0).Select(change => change.Enum);
        return new(queries, finder, grown, queries.Settings.Threshold, countsRecordedOnly: true);
    }

    /// <summary>For some enums as they are now. Code that follows less than this share may be left out.</summary>
    public static Followers Of(AssemblyQueries queries, PlaceFinder finder, IEnumerable<EnumInfo> enums, decimal leastShare) =>
        new(queries, finder, enums, leastShare, countsRecordedOnly: false);

    public bool IsExempt(Place place) => place.IsExempt || IsExempt(place.Holder);

    public bool IsExempt(Member holder) =>
        exempt.Contains(holder) || (holder is PropertyDef { Getter: { } getter } && exempt.Contains(getter));

    public CountedMembers Counted(EnumInfo info)
    {
        var change = countsRecordedOnly ? queries.ChangeOf(info) : null;
        return new(finder.ValuesOf(info), queries.Layouts, value => change is null || change.EarlierValue(value) is not null);
    }

    /// <summary>Those that follow two members or more.</summary>
    public List<Follower> Of(EnumInfo info)
    {
        var counted = Counted(info);
        var change = countsRecordedOnly ? queries.ChangeOf(info) : null;
        var ofTables = tables.Of(info).Select(table => FollowerOf(TablePlaces.PlaceOf(table, counted.Values, change), table, counted));
        var ofCode = inCode.Value[info].Select(place => FollowerOf(place, null, counted));
        var all = ofTables.Concat(ofCode).Where(follower => follower.Ratio.Followed >= CountedMembers.Fewest).ToList();
        return WithoutOverlaps(all);
    }

    private static List<Follower> WithoutOverlaps(List<Follower> all)
    {
        var tablesByBuilder = all.Select(follower => follower.Table)
            .OfType<EnumTable>()
            .SelectMany(table => table.Builders.Select(builder => (Builder: builder, Table: table)))
            .ToLookup(pair => pair.Builder, pair => pair.Table);
        var inTheirOwnRight = all.FindAll(follower => !IsRowsOfATable(follower.Place));
        var withOwnPlace = inTheirOwnRight
            .Where(follower => follower.MustFollow && (follower.Place.IsOfTests || follower.Place.Kind == PlaceKind.List))
            .Select(follower => follower.Place.Holder)
            .ToHashSet();

        // A holder that has no such place is judged by all that it names, wherever it does.
        return inTheirOwnRight.FindAll(follower =>
            follower.Place.Kind switch
            {
                PlaceKind.Mentions => !withOwnPlace.Contains(follower.Place.Holder),
                PlaceKind.List or PlaceKind.Calls => withOwnPlace.Contains(follower.Place.Holder),
                _ => true,
            }
        );

        bool IsRowsOfATable(Place place) =>
            place is { IsOfTests: false, Kind: not PlaceKind.Table }
            && tablesByBuilder[place.Holder].Any(table => table.IsWrittenIn(place));
    }

    // Bounds take in members that nobody has thought about, so those count only if the place spans them all.
    private Follower FollowerOf(Place place, EnumTable? table, CountedMembers counted)
    {
        var ratio = counted.RatioOf(place.Members);
        var namedRatio = counted.RatioOf(place.Members - place.OnlyInRange);
        return new(place, ratio, namedRatio.Reaches(Threshold) || ratio.Reaches(1), table);
    }
}
