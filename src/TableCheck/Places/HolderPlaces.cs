using TableCheck.Metadata;
using TableCheck.Source;

namespace TableCheck.Places;

/// <summary>Makes the places of one enum in one method, property or field, from the tests and mentions that a finder has read there.</summary>
/// <param name="values">The enum.</param>
/// <param name="holder">The member.</param>
/// <param name="nameLocation">Where its name is written.</param>
internal sealed class HolderPlaces(EnumValues values, Member holder, Func<SourceLocation?> nameLocation)
{
    private readonly List<TestRun> runs = [];

    public List<Mention> Mentions { get; } = [];

    /// <summary>Adds the tests of one value, in the order in which they are written.</summary>
    public void AddTests(IEnumerable<TestGroup> groups) => runs.AddRange(TestRun.Of(values, groups));

    /// <summary>Its lists may overlap. <see cref="Followers"/> keeps the ones that count.</summary>
    public List<Place> ToPlaces()
    {
        var places = runs.Select(run => run.ToPlace(holder)).OfType<Place>().ToList();
        var lists = Mentions.Where(mention => mention.List is not null).GroupBy(mention => mention.List!).ToList();
        var loose = Mentions.FindAll(mention => mention.List is null && mention.Use != MentionUse.Result);
        List<MemberSet> parts = [.. runs.Select(run => run.Named), .. lists.Select(MembersOf), MembersOf(loose)];

        var isAlone = lists.Count == 1 && places.Count == 0;
        foreach (var list in lists)
            places.Add(ListOf(PlaceKind.List, [.. list], isAlone ? null : list.Key.Location, parts) with { Lines = list.Key.Lines });
        if (loose.FindAll(mention => mention.Use == MentionUse.Passed) is [var firstPassed, ..] passed)
            places.Add(ListOf(PlaceKind.Calls, passed, firstPassed.Location, parts));
        places.Add(ListOf(PlaceKind.Mentions, Mentions, null, parts));
        return places;
    }

    private static MemberSet MembersOf(IEnumerable<Mention> mentions) => MemberSet.Union(mentions.Select(mention => mention.Member));

    // A part that repeats most of a list is another pass over the enum. One that does not, such as "list.Add(New)", completes it.
    private static IEnumerable<MemberSet> Completing(MemberSet list, List<MemberSet> parts)
    {
        var length = list.Count;
        return length == 1 ? [] : parts.Where(part => 2 * (part & list).Count < length);
    }

    private Place ListOf(PlaceKind kind, List<Mention> mentions, Func<SourceLocation?>? location, List<MemberSet> parts)
    {
        var members = MembersOf(mentions.Where(mention => mention.Use != MentionUse.Combined));
        var nearby = kind == PlaceKind.Mentions ? parts : Completing(members, parts);
        return new(kind, holder, values, members, location ?? (() => NameOrMention(mentions)))
        {
            HandledNearby = MemberSet.Union(nearby) | MembersOf(mentions),
            IsExempt = mentions.TrueForAll(mention => mention.IsExempt),
        };
    }

    // In a Razor page the name is in generated code, and only what the user wrote leads back to the page.
    private SourceLocation? NameOrMention(List<Mention> mentions)
    {
        var name = nameLocation();
        var mention = mentions.FirstOrDefault()?.Location();
        return mention is not null && mention.File != name?.File ? mention : name;
    }
}
