using System.Text.RegularExpressions;
using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Baselines;
using TableCheck.Tables;

namespace TableCheck.Tool.Fixing;

/// <summary>Says which member each row of a list belongs to, by what the rows say or else by the baseline.</summary>
internal sealed partial class RowOwners(TableView view, TableForOptions options, RowList list)
{
    private EnumLayout Layout => options.Layouts[0];

    private EnumChange? Change => view.Queries.ChangeOf(Layout.Enum);

    /// <summary>The rows that name a member which the enum does not have.</summary>
    public List<Unit> Orphans { get; } = [];

    public bool IsHole(Unit unit) =>
        options.Holes.AllowNull && RowValues.IsEmpty(view.Table.RowAt(unit.Slot * Layout.Options.Stride).Content, options.Holes);

    /// <summary>
    /// A table that still has the length of the recorded members has their rows. Null if it has not, or if the members of today need
    /// that length too, since the rows may then have been moved already.
    /// </summary>
    public Dictionary<Unit, decimal?>? ByBaseline()
    {
        if (
            Change is not { } change
            || change.Before(Layout) is var before && (before.Rows != view.Table.Count || Layout.Rows == view.Table.Count)
        )
            return null;
        var members = change.EarlierPositions(Layout).ToLookup(member => member.Value, member => (decimal?)member.Key);
        var owners = list.Units.ToDictionary(unit => unit, unit => members[unit.Slot].FirstOrDefault());
        Orphans.Clear();
        Orphans.AddRange(list.Units.Where(unit => owners[unit] is null && before.Members.Exists(member => member.Position == unit.Slot)));
        return owners;
    }

    /// <summary>Null if the rows do not say clearly enough whose they are.</summary>
    public Dictionary<Unit, decimal?>? ByRows(RowEvidence evidence)
    {
        var identities = new RowIdentities(view, Layout, evidence, options.Holes);
        var claims = list.Units.ConvertAll(unit => identities.ClaimsAt(unit.Slot * Layout.Options.Stride).ToList());
        var named = claims.ConvertAll(own =>
            own.Select(claim => claim.Members.AsEnumerable())
                .DefaultIfEmpty([])
                .Aggregate((all, more) => all.Intersect(more))
                .Distinct()
                .ToList()
        );
        var contradicts = claims.Where((own, slot) => named[slot].Count == 0 && own.Count(claim => claim.Members.Count > 0) > 1).Any();
        if (contradicts || claims.Exists(own => own.Exists(claim => claim.WhyUnknown is not null)))
            return null;

        // Rows that name one member go first, and a comment that names several gets the one that is left.
        // "Walk3" names Walk only if no row names that letter for letter.
        Dictionary<Unit, decimal?> owners = [];
        HashSet<decimal> taken = [];
        foreach (var unit in list.Units.OrderBy(unit => named[unit.Slot].Count).ThenBy(unit => !NamesExactly(unit, named[unit.Slot])))
        {
            var free = named[unit.Slot].FindAll(value => !taken.Contains(value));
            if (free.Count > 1 || (free.Count == 0 && NamesExactly(unit, named[unit.Slot])))
                return null;
            taken.UnionWith(free);
            owners[unit] = free is [var only] ? only : null;
        }
        var unowned = list.Units.FindAll(unit => owners[unit] is null && !IsHole(unit));
        var room = Layout.Slots - Layout.Members.Count + Layout.Options.Spare;
        var lacks = Layout.Members.Exists(member => !taken.Contains(member.Value));

        // An unlabelled row may be any member's.
        if (lacks && unowned.Count > room && unowned.Exists(unit => claims[unit.Slot].Exists(claim => claim.IsUnlabelled)))
            return null;
        Orphans.AddRange(
            unowned.Count > room && (lacks || !Layout.Options.AllowSpare)
                ? unowned.Where(unit => unit.Slot < Layout.Slots || room == 0)
                : []
        );
        return owners;
    }

    /// <summary>The member that an orphan's has become, and the name that it had; null if that is not known.</summary>
    public (EnumMember Member, string Former)? RenameOf(Unit orphan, Dictionary<Unit, decimal?> owners)
    {
        var words = WordsOf(orphan.Lead + orphan.Trail) is [_, ..] comment ? comment : WordsOf(orphan.Core);
        if (words.Find(word => Change?.Renamed.ContainsKey(word) == true) is { } recorded)
            return owners.ContainsValue(Change!.Renamed[recorded].Value) ? null : (Change.Renamed[recorded], recorded);

        // With no baseline, it is a rename if every other row is in its place.
        var members = Layout.Members.ToDictionary(member => (int)member.Position);
        var isAligned =
            (view.Table.Count == Layout.Rows || Layout.Options.AllowSpare)
            && owners.All(owner => owner.Value is null || members.GetValueOrDefault(owner.Key.Slot)?.Value == owner.Value);
        if (!isAligned || !members.TryGetValue(orphan.Slot, out var renamed))
            return null;

        // The name stands among the words where it does in the other rows.
        var positions = owners
            .Where(owner => owner.Value is not null)
            .Select(owner => WordsOf(owner.Key.Lead + owner.Key.Trail).IndexOf(members[owner.Key.Slot].Name))
            .Distinct()
            .ToList();
        return words is [var only] ? (renamed, only)
            : positions is [>= 0 and var at] && at < words.Count ? (renamed, words[at])
            : null;
    }

    public static string Renamed(string text, string former, string name) =>
        Identifier().Replace(text, word => word.Value == former ? name : word.Value);

    private static List<string> WordsOf(string text) => [.. Identifier().Matches(text).Select(word => word.Value)];

    [GeneratedRegex(@"\b[^\W\d]\w*")]
    private static partial Regex Identifier();

    private bool NamesExactly(Unit unit, List<decimal> members) =>
        WordsOf($"{unit.Lead} {unit.Core} {unit.Trail}").Exists(word => Layout.Enum.ValueOf(word) is { } value && members.Contains(value));
}
