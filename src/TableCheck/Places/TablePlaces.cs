using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Baselines;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Tables;

namespace TableCheck.Places;

/// <summary>Finds the tables that an enum indexes, keys or fills, and makes places of them.</summary>
internal sealed class TablePlaces(AssemblyQueries queries)
{
    // By the metadata names of the types that index, key or fill them.
    private ILookup<string, Candidate> ByType => field ??= IndexByType();

    public List<EnumTable> Of(EnumInfo info)
    {
        List<EnumTable> tables = [];
        foreach (var candidate in ByType[info.MetadataName])
        {
            queries.Guard(candidate.Member, () =>
            {
                if (Of(candidate, info) is { } table)
                    tables.Add(table);
            });
        }
        return tables;
    }

    /// <param name="table">The table.</param>
    /// <param name="values">Its enum.</param>
    /// <param name="change">How that differs from the baseline, if it does.</param>
    public static Place PlaceOf(EnumTable table, EnumValues values, EnumChange? change)
    {
        var view = table.View;
        var members = table.Layout is { } layout ? WithRows(table, layout, change) : Named(view, values.Enum);
        return new(PlaceKind.Table, view.Member, values, values.MembersWith(members), () => view.Location)
        {
            IsExempt = table.Candidate.Attributes.Contains("PartialTable"),
            TableName = () => view.Name,
        };
    }

    private ILookup<string, Candidate> IndexByType()
    {
        var tables = queries.Reads.Index.Candidates.All.Where(table =>
            table.Originals.Count == 0 || table.Reads.Count > 0 || !table.IsBare
        );
        return tables
            .SelectMany(table => TypesOf(table).Distinct().Select(type => (Type: type, Table: table)))
            .ToLookup(pair => pair.Type, pair => pair.Table);

        IEnumerable<string> TypesOf(Candidate table)
        {
            var stated = OptionsOf(table).SelectMany(options => options.Layouts).Select(layout => layout.Enum);
            var held = new[] { NameOf(table.Shape.Key), NameOf(table.Shape.Row) }.OfType<string>();
            return stated.Concat(table.Enums).Select(info => info.MetadataName).Concat(held);
        }
    }

    private IEnumerable<TableForOptions> OptionsOf(Candidate table) =>
        table.Local is not null
            ? []
            : table.Aliases.Prepend(table.Member).Select(queries.Options.GetValueOrDefault).OfType<TableForOptions>();

    private EnumTable? Of(Candidate candidate, EnumInfo info)
    {
        var shape = candidate.Shape;
        var stated = OptionsOf(candidate).FirstOrDefault(options => options.Layouts.Exists(layout => layout.Enum == info));
        var reads = candidate.Reads.FindAll(read => read.Index.Enum == info);
        if (
            (stated is null && reads.Count == 0 && !Is(shape.Key, info) && !Is(shape.Row, info))
            || queries.Reads.ValueOf(candidate).Tables is not [var table, ..]
        )
            return null;
        var view = queries.View(candidate, table);
        var dimension = stated?.Layouts.FindIndex(layout => layout.Enum == info) ?? 0;
        if (table.Entries is not null || (stated is null ? reads.Count == 0 : stated.Layouts[dimension].Options.Mode == IndexMode.Key))
            return new(candidate, view, null, table.Count) { Stated = stated };
        if (stated is not null)
            return new(candidate, view, stated.Layouts[dimension], table.LengthOf(dimension) ?? 0)
            {
                Stated = stated,
                IsOutermost = dimension == 0,
            };
        // Of several ways to index it, the one that reaches furthest without starting past its end.
        var read = reads
            .Where(read => read.RowsIn(table) > read.Index.Offset)
            .OrderBy(read => !read.Index.IsExact && read.Index.Stride == 1)
            .ThenByDescending(read => (read.Index.Stride, read.Index.Offset))
            .FirstOrDefault();
        if (read is null || queries.Grows(candidate))
            return null;
        var first = -Math.Floor((decimal)read.Index.Offset / read.Index.Stride);
        var options = new LayoutOptions(queries.Layouts.EndMarkers) { First = first == 0 ? null : first, Stride = (int)read.Index.Stride };
        return new(candidate, view, queries.Layouts.Of(info, options), read.RowsIn(table)!.Value) { IsOutermost = read.Dimension == 0 };
    }

    private static string? NameOf(TypeSig? type) => (type?.Name == Casts.Nullable ? type.Element : type)?.Name;

    private static bool Is(TypeSig? type, EnumInfo info) => NameOf(type) == info.MetadataName;

    // Its keys if they are members, and else its rows.
    private static HashSet<decimal> Named(TableView view, EnumInfo info)
    {
        var table = view.Table;
        var byKey = table.Entries is not null && (Is(view.Shape.Key, info) || !Is(view.Shape.Row, info));
        var rows = Enumerable.Range(0, Math.Min(table.FlatCount, Limits.Rows)).Select(table.RowAt);
        var values = rows.Select(row => RowValues.Plain(byKey ? ((Entry)row).Key : row.Content)).ToList();
        // A row that is not known may be any member.
        return values.Exists(value => value is Unknown) ? [] : [.. values.OfType<Number>().Select(number => number.As(info.Underlying))];
    }

    // A table that has not grown with its enum still has the rows of the recorded members, and none for those that were put among them.
    private static HashSet<decimal> WithRows(EnumTable table, EnumLayout layout, EnumChange? change)
    {
        var slots = table.Rows / layout.Options.Stride;
        var before = change?.EarlierPositions(layout) ?? [];
        var hasPushedOut = layout.Members.Exists(member =>
            member.Position >= slots && before.TryGetValue(member.Value, out var position) && position < slots
        );
        return [.. layout.Members.Where(HasRow).Select(member => member.Value)];

        bool HasRow(EnumMember member) =>
            before.TryGetValue(member.Value, out var position)
                ? Math.Min(position, member.Position) < slots
                : member.Position < slots && (change is null || (!hasPushedOut && !IsBlank(member)));

        // A table that is sized by an end marker and filled slot by slot grows by itself, but gains no row.
        bool IsBlank(EnumMember member) =>
            table is { IsOutermost: true, View.Table: { IsBuffer: false, Changing: null, Dimensions.Length: 1 } rows }
            && rows.RowAt((int)member.Position * layout.Options.Stride) is { IsBlank: true } row
            && BlankRows.IsWrittenOut(table.View, row.Site) == false;
    }
}
