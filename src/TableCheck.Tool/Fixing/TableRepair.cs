using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Tool.Fixing;

/// <summary>Puts the rows of one table where its enum wants them, and adds those that it lacks.</summary>
internal sealed class TableRepair(TableView view, TableForOptions options, Repair blank)
{
    private EnumLayout Layout => options.Layouts[0];

    private RowEvidence? Evidence => field ??= options.Evidence.IsNone ? Annotating.RowOrder.Likeliest(view, Layout) : options.Evidence;

    private string obstacle =
        "nothing says which member each row belongs to. Mend it this once, and let 'annotate --labels' label its rows";

    public Repair Make()
    {
        if (view.Initialiser is not [var first, ..] rows || rows.Count != view.Table.Count)
            return blank with { Obstacle = "its rows are not written out in one list" };
        if (!first.File.IsCSharp)
            return blank with { Obstacle = "only C# is edited" };
        if (RowList.Holding(rows, view.Queries.Source.CSharp!.Parse(first.File).Root) is not { } syntax)
            return blank with { Obstacle = "its rows are under #if or in several lists" };
        if (Layout.Options.Mode != IndexMode.Key && Evidence is { Labels: true } && SharesLabels(rows))
            return blank with { Obstacle = "one comment labels several of its rows, so they cannot move apart. Give each row its own" };
        var list = new RowList(rows, syntax, Layout.Options.Stride);
        var isByKey = Layout.Options.Mode == IndexMode.Key || view.Table.Entries is not null;
        if ((isByKey ? ByKey(list, new(list, syntax, Layout)) : ByPosition(list, new(list, syntax, Layout))) is not { } units)
            return blank with { Obstacle = obstacle };
        return units.SequenceEqual(list.Units) ? blank : Edited(list, syntax, units, isByKey) with { File = first.File };
    }

    private bool SharesLabels(List<WrittenRow> rows) =>
        new LabelMatcher(Layout.Enum) is var matcher
        && rows.Exists(row => row.Labels.Exists(label => label.Sharers > Layout.Options.Stride && matcher.Named(label).Count > 0));

    private Repair Edited(RowList list, SyntaxNode syntax, List<Unit> units, bool isByKey)
    {
        var added = units.FindAll(unit => unit.Slot < 0);
        var moved = units.Where(unit => unit.Slot >= 0).Where((unit, slot) => unit.Slot != slot).Count();
        var rows = view.Table.Count + (added.Count * Layout.Options.Stride);
        var toFill = added.Count(unit => unit.Core.Split(' ', ',', '{', '}', '[', ']').Contains(Repair.Placeholder));
        var edits = list.Rewrite(units);
        if (
            syntax.Parent is ArrayCreationExpressionSyntax { Type.RankSpecifiers: [{ Sizes: [LiteralExpressionSyntax size, ..] }, ..] }
            && added.Count > 0
        )
            edits.Add(new(size.SpanStart, size.Span.End, rows.Invariant()));
        var relabelled = units.Count(unit => unit.Slot >= 0 && unit != list.Units[unit.Slot]);
        var hasMoved = !isByKey && units.Where((unit, slot) => unit.Slot >= 0 && unit.Slot != slot).Any();
        string?[] actions =
        [
            moved > 0 ? $"{Phrases.Rows(moved)} moved" : null,
            added.Count > 0 ? $"{Phrases.Rows(added.Count)} added" : null,
            relabelled > 0 ? $"{Phrases.Rows(relabelled)} labelled" : null,
        ];
        string?[] rest =
        [
            toFill > 0 ? $"Fill in the {Repair.Placeholder} of {Phrases.Rows(toFill)} in {view.Name}." : null,
            hasMoved && HoldPositions(list)
                ? $"The rows of {view.Name} hold their own position, which has changed: correct those numbers."
                : null,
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
            Enum = Layout.Enum.FullName,
            HasMoved = hasMoved,
        };
    }

    private static bool HoldPositions(RowList list) =>
        list.Units.Count > 2
        && list.Units.TrueForAll(unit => unit.Core.Split(' ', ',', '(', ')', '{', '}', '[', ']', '=').Contains(unit.Slot.Invariant()));

    // A new key goes before the next member's row if the rows are in the enum's order, and else at the end.
    private List<Unit> ByKey(RowList list, NewRows newRows)
    {
        var keys = Enumerable.Range(0, view.Table.Count).Select(index => RowKeys.MemberAt(view, index, Layout.Enum, options)).ToList();
        var (present, isSorted) = (keys.ToHashSet(), keys.SequenceEqual(keys.Order()));
        var added = Layout
            .Members.Where(member => !present.Contains(member.Value))
            .Select(member => (Key: (decimal?)member.Value, Unit: newRows.ByKey(member, view.Shape, options)));
        var rows = list.Units.Select((unit, index) => (Key: keys[index], Unit: unit)).Concat(added);
        return [.. (isSorted ? rows.OrderBy(row => row.Key) : rows).Select(row => row.Unit)];
    }

    private List<Unit>? ByPosition(RowList list, NewRows newRows)
    {
        if (view.Table.Count % Layout.Options.Stride != 0 || Layout.Slots > Limits.Rows)
            return null;
        var (rows, evidence) = (new RowOwners(view, options, list), Evidence ?? new());
        var said = Evidence is null ? null : rows.ByRows(evidence);
        if ((said ?? (Evidence is null ? rows.ByBaseline() : null)) is not { } owners)
            return null;
        var members = Layout.Members.ToDictionary(member => (int)member.Position);
        var owned = owners.Where(owner => owner.Value is not null).ToDictionary(owner => owner.Value!.Value, owner => owner.Key);
        if (!TakeRenames(rows, owners, owned))
            return null;
        var covered = Layout.Members.Select(member => (decimal?)member.Value).ToHashSet();
        var spare = list.Units.FindAll(unit => !covered.Contains(owners[unit]) && !rows.Orphans.Contains(unit));
        var placed = Enumerable
            .Range(0, (int)Layout.Slots)
            .Select(slot => members.GetValueOrDefault(slot) is { } member ? Own(member) : Filler(slot))
            .ToList();
        return [.. placed, .. spare];

        // A row that names no member may fill a slot between members. It must not be taken for a new member's, unless it is a hole.
        Unit Own(EnumMember member) =>
            owned.GetValueOrDefault(member.Value) is { } unit
                ? said is null
                    ? Labelled(list, unit, member)
                    : unit
                : Take(spare, hole => rows.IsHole(hole) && owners[hole] is null) ?? newRows.AtPosition(member, evidence);

        Unit Filler(int slot) =>
            Take(spare, unit => owners[unit] == slot + (Layout.Options.First ?? 0))
            ?? Take(spare, _ => true)
            ?? newRows.AtPosition(null, evidence);
    }

    private static Unit? Take(List<Unit> spare, Predicate<Unit> fits) => spare.Find(fits) is { } unit && spare.Remove(unit) ? unit : null;

    private static Unit Labelled(RowList list, Unit unit, EnumMember member) =>
        list.IsVertical && unit.Trail.Length == 0
            ? unit with
            {
                Trail = $" // {member.Name}",
            }
            : unit with
            {
                Lead = $"{unit.Lead}/* {member.Name} */ ",
            };

    // False if a row's member is gone. Only the user can say that its value is no longer needed.
    private bool TakeRenames(RowOwners rows, Dictionary<Unit, decimal?> owners, Dictionary<decimal, Unit> owned)
    {
        foreach (var unit in rows.Orphans)
        {
            if (rows.RenameOf(unit, owners) is not var (member, former))
            {
                obstacle =
                    $"row {(unit.Slot * Layout.Options.Stride).Invariant()}, '{Phrases.Code(unit.Lead + unit.Core + unit.Trail)}', "
                    + "belongs to "
                    + $"no member of '{Layout.Enum.Name}'. Delete it if its member was removed, or give it the member's new name";
                return false;
            }
            owned[member.Value] = unit with
            {
                Lead = RowOwners.Renamed(unit.Lead, former, member.Name),
                Core = Evidence!.Names && unit.Core == $"\"{former}\"" ? $"\"{member.Name}\"" : unit.Core,
                Trail = RowOwners.Renamed(unit.Trail, former, member.Name),
            };
        }
        return true;
    }
}
