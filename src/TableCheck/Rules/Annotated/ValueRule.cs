using System.Reflection.Metadata;
using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>TBL004 for a dictionary whose values are the enum, such as a parser's: each member is a value at least once.</summary>
internal static class ValueRule
{
    /// <summary>Whether it is the values of a dictionary that are to be the members, and not its keys.</summary>
    public static bool AppliesTo(AssemblyQueries queries, Member member, TableShape shape, EnumInfo info)
    {
        var row = shape.Row.Name == Casts.Nullable ? shape.Row.Element : shape.Row;
        if (
            shape is not { Kind: CollectionKind.Dictionary, Key: { } key }
            || row.Enum?.FullName != info.FullName
            || key.Enum?.FullName == info.FullName
        )
            return false;
        var mayHoldMembers = (key.IsInteger && key.Primitive != PrimitiveTypeCode.Char) || key.Name is "System.Object" or "System.Enum";
        return !mayHoldMembers
            || queries.Tables.Read(member).Tables is not [var table, ..]
            || !HasMembersAsKeys(new(queries, member, table, shape), info);
    }

    public static List<Finding> Check(TableView view, TableForOptions options)
    {
        var (table, layout, queries) = (view.Table, options.Layouts[0], view.Queries);
        var indexes = Enumerable.Range(0, table.Count).ToList();
        var present = indexes.Select(index => RowKeys.MemberInValue(table, index, layout.Enum)).ToHashSet();
        var missing = layout.Members.FindAll(member => !present.Contains(member.Value));
        var unknown = table.Growing
            ?? indexes.Select(index => table.RowAt(index).Content.WhyUnknown).FirstOrDefault(whyUnknown => whyUnknown is not null);
        if ((table.Changing ?? (missing.Count > 0 || options.Unique ? unknown : null)) is { } why)
            return [queries.NotFixed(view.Member, $"The set of values of {view.Name}", why)];

        // A row that was pasted and not changed is one fault, although it also leaves a member out.
        var lack = missing.Count > 0 ? $", and {Phrases.Lack(missing)}" : "";
        var findings = table
            .Repeats.Take(RepeatedKeys.MostReported)
            .Select(repeat => RepeatedKeys.Of(view, KeyRule.RepeatedKey, repeat, view.Shape.Key?.Enum, lack))
            .ToList();
        var repeats = table.Repeats.Count;
        if (options.Unique)
        {
            var rows = indexes
                .FindAll(index => !RowValues.IsEmpty(RowValues.Plain(table.RowAt(index).Content), options.Holes))
                .ConvertAll(index => new UniqueRow(KeyAt(index), [table.RowAt(index).Content], () => view.LocationOf(index)));
            var equalRows = UniqueRule.Check(queries, view.Member, view.Name, rows, view.Shape.Row, lack);
            findings.AddRange(equalRows.Findings);
            repeats += equalRows.Repeats;
        }
        if (missing.Count > repeats)
        {
            var message =
                $"{view.Subject} lacks {Phrases.Names(missing)} of '{layout.Enum.Name}' among its values. "
                + $"Add {(missing.Count == 1 ? "a row" : "their rows")}, "
                + $"or write {Phrases.Except(layout, missing)}.{KeyRule.MarkerHint(layout, missing)}";
            findings.Add(view.Finding(KeyRule.MissingKey, message));
        }
        else if (repeats == 0)
        {
            findings.AddRange(ThrowRule.Check(view));
        }
        return findings;

        // Unverifiable code can keep any collection in a dictionary's field.
        string KeyAt(int index) => table.RowAt(index) is Entry entry ? Phrases.Show(entry.Key, view.Shape.Key?.Enum) : index.Invariant();
    }

    // Numbers may be the members too, as in { [(int)E.A] = E.B }. The reads show that, or how the keys are written, or else their values.
    private static bool HasMembersAsKeys(TableView view, EnumInfo info)
    {
        if (view.Queries.Reads.Index.Candidates.Of(view.Member)?.Enums.Contains(info) == true)
            return true;
        if (view.Initialiser is [_, ..] rows && rows.Count >= view.Table.Count)
            return rows.Exists(row =>
                row.Text.Split(',', '=')[0].Split('.', ' ', '(', ')', '[', ']', '{').Any(word => info.ValueOf(word) is not null)
            );
        return Expectation.KeysOf(view.Table) is { } keys
            && view.Queries.Layouts.Of(info, IndexMode.Key)
                .Members.TrueForAll(member => keys.Contains(Number.Exactly(member.Value, info.Underlying).Bits));
    }
}
