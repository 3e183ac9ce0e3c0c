using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Diagnostics;
using TableCheck.Rules;
using TableCheck.Rules.Annotated;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Tool.Fixing;

/// <summary>Puts the rows of one annotated table where its enum wants them, and adds those that it lacks.</summary>
internal sealed class TableRepair(TableView view, TableForOptions options, Repair blank)
{
    private EnumLayout Layout => options.Layouts[0];

    private RowEvidence? Evidence => field ??= options.Evidence.IsNone ? Annotating.RowOrder.Likeliest(view, Layout) : options.Evidence;

    public Repair Make()
    {
        if (view.Initialiser is not [var first, ..] rows || rows.Count != view.Table.Count)
            return blank with { Obstacle = "its rows are not written out in one list" };
        if (!first.File.IsCSharp)
            return blank with { Obstacle = "only C# is edited" };
        if (RowList.Holding(rows, view.Context.Source.CSharp.Parse(first.File).Root) is not { } syntax)
            return blank with { Obstacle = "its rows are under #if or in several lists" };
        if (Layout.Options.Mode != IndexMode.Key && Evidence is { Labels: true } && SharesLabels(rows))
            return blank with { Obstacle = "one comment labels several of its rows, so they cannot move apart. Give each row its own" };
        var list = new RowList(rows, syntax, Layout.Options.Stride);
        var isByKey = Layout.Options.Mode == IndexMode.Key || view.Table.Entries is not null;
        if ((isByKey ? ByKey(list, new(list, syntax, Layout)) : ByPosition(list, new(list, syntax, Layout))) is not { } units)
            return blank with { Obstacle = "nothing says which member each row belongs to. Mend it this once, and let 'annotate --labels' label its rows" };
        return units.SequenceEqual(list.Units) ? blank : Edited(list, syntax, units, isByKey) with { File = first.File };
    }

    private bool SharesLabels(List<WrittenRow> rows) => new LabelMatcher(Layout.Enum) is var matcher
        && rows.Exists(row => row.Labels.Exists(label => label.Sharers > Layout.Options.Stride && matcher.Named(label).Count > 0));

    private Repair Edited(RowList list, SyntaxNode syntax, List<Unit> units, bool isByKey)
    {
        var added = units.FindAll(unit => unit.Slot < 0);
        var moved = units.Where(unit => unit.Slot >= 0).Where((unit, slot) => unit.Slot != slot).Count();
        var rows = view.Table.Count + (added.Count * Layout.Options.Stride);
        var toFill = added.Count(unit => unit.Core.Split(' ', ',', '{', '}', '[', ']').Contains(Repair.Placeholder));
        var edits = list.Rewrite(units);
        if (syntax.Parent is ArrayCreationExpressionSyntax { Type.RankSpecifiers: [{ Sizes: [LiteralExpressionSyntax size, ..] }, ..] } && added.Count > 0)
            edits.Add(new(size.SpanStart, size.Span.End, rows.Invariant()));
        string?[] actions = [moved > 0 ? $"{Phrases.Rows(moved)} moved" : null, added.Count > 0 ? $"{Phrases.Rows(added.Count)} added" : null];
        string?[] rest =
        [
            toFill > 0 ? $"Fill in the {Repair.Placeholder} of {Phrases.Rows(toFill)} in {view.Name}." : null,
            !isByKey && rows > Layout.Rows && !Layout.Options.AllowSpare
                ? $"No member owns the last {Phrases.Rows(rows - Layout.Rows)} of {view.Name}: delete what is not needed."
                : null,
        ];
        return blank with
        {
            Edits = edits,
            Action = string.Join(", ", actions.OfType<string>()),
            Rest = rest.Any(task => task is not null) ? string.Join(" ", rest.OfType<string>()) : null,
            StopsCompiling = toFill > 0,
            Rows = rows,
        };
    }

    // A new key goes before the next member's row if the rows are in the enum's order, and else at the end.
    private List<Unit> ByKey(RowList list, NewRows newRows)
    {
        var keys = Enumerable.Range(0, view.Table.Count).Select(index => KeyRule.MemberAt(view, index, Layout.Enum, options)).ToList();
        var (present, isSorted) = (keys.ToHashSet(), keys.SequenceEqual(keys.Order()));
        var added = Layout.Members.Where(member => !present.Contains(member.Value))
            .Select(member => (Key: (decimal?)member.Value, Unit: newRows.ByKey(member, view.Shape, options)));
        var rows = list.Units.Select((unit, index) => (Key: keys[index], Unit: unit)).Concat(added);
        return [.. (isSorted ? rows.OrderBy(row => row.Key) : rows).Select(row => row.Unit)];
    }

    private List<Unit>? ByPosition(RowList list, NewRows newRows)
    {
        if (Evidence is not { } evidence || view.Table.Count % Layout.Options.Stride != 0
            || Layout.Slots > Limits.Rows || Owners(list, evidence) is not { } owners)
            return null;
        var members = Layout.Members.ToDictionary(member => (int)member.Position);
        var owned = owners.Where(owner => owner.Value is not null).ToDictionary(owner => owner.Value!.Value, owner => owner.Key);
        var covered = Layout.Members.Select(member => (decimal?)member.Value).ToHashSet();
        var spare = list.Units.FindAll(unit => !covered.Contains(owners[unit]));
        var placed = Enumerable.Range(0, (int)Layout.Slots).Select(slot => members.GetValueOrDefault(slot) is { } member ? Own(member) : Filler(slot)).ToList();
        return [.. placed, .. spare];

        // A row that names no member may fill a slot between members. It must not be taken for a new member's, unless it is a hole.
        Unit Own(EnumMember member) =>
            owned.GetValueOrDefault(member.Value) ?? Take(spare, unit => IsHole(unit) && owners[unit] is null) ?? newRows.AtPosition(member, evidence);

        Unit Filler(int slot) =>
            Take(spare, unit => owners[unit] == slot + (Layout.Options.First ?? 0)) ?? Take(spare, _ => true) ?? newRows.AtPosition(null, evidence);
    }

    private static Unit? Take(List<Unit> spare, Predicate<Unit> fits) => spare.Find(fits) is { } unit && spare.Remove(unit) ? unit : null;

    private bool IsHole(Unit unit) => options.Holes.AllowNull && HoleRule.IsEmpty(view.Table.RowAt(unit.Slot * Layout.Options.Stride).Content, options.Holes);

    // Null if the rows do not say clearly enough whose they are.
    private Dictionary<Unit, decimal?>? Owners(RowList list, RowEvidence evidence)
    {
        var identities = new RowIdentities(view, Layout, evidence, options.Holes);
        var claims = list.Units.ConvertAll(unit => identities.ClaimsAt(unit.Slot * Layout.Options.Stride).ToList());
        var named = claims.ConvertAll(own =>
            own.Select(claim => claim.Members.AsEnumerable()).DefaultIfEmpty([]).Aggregate((all, more) => all.Intersect(more)).Distinct().ToList());
        var contradicts = claims.Where((own, slot) => named[slot].Count == 0 && own.Exists(claim => claim.Members.Count > 0)).Any();
        if (contradicts || claims.Exists(own => own.Exists(claim => claim.WhyUnknown is not null)))
            return null;
        // Rows that name one member go first, and a comment that names several gets the one that is left.
        Dictionary<Unit, decimal?> owners = [];
        HashSet<decimal> taken = [];
        foreach (var unit in list.Units.OrderBy(unit => named[unit.Slot].Count))
        {
            var free = named[unit.Slot].FindAll(value => !taken.Contains(value));
            if (free.Count > 1 || (free.Count == 0 && named[unit.Slot].Count > 0))
                return null;
            taken.UnionWith(free);
            owners[unit] = free is [var only] ? only : null;
        }
        // An unlabelled row may be any member's.
        var hasUnlabelled = claims.Where((own, slot) => own.Exists(claim => claim.IsUnlabelled) && !IsHole(list.Units[slot])).Any();
        return (hasUnlabelled || options.Evidence.IsNone) && Layout.Members.Exists(member => !taken.Contains(member.Value))
            && owners.Values.Count(owner => owner is null) > Layout.Slots - Layout.Members.Count + Layout.Options.Spare ? null : owners;
    }
}
