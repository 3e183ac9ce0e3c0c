using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.Reads;
using TableCheck.Tables;
using TableCheck.Tool.Annotating;

namespace TableCheck.Tool.Showing;

/// <summary>Lays the members of an enum beside the rows of a table, by the table's attribute or else by its reads.</summary>
internal sealed class Sheets(AssemblyQueries queries)
{
    public const int MostLines = 10_000;
    private const int WidestValue = 60;

    public List<Sheet> Named(Predicate<string> isWanted) =>
        [
            .. queries
                .Reads.Index.Candidates.All.Where(table =>
                    table.Aliases.Prepend(table.Member).Any(member => isWanted(member.FullName)) || IsLocalCalled(table, isWanted)
                )
                .Where(table => table.Local is null || table.Enums.Any())
                .Select(table => Of(table is { Reads: [], Attributes: [], Originals: [var original] } ? original : table)),
            .. MethodSheets.Named(queries, isWanted),
        ];

    public static string Shortened(string text) =>
        text.Length > WidestValue ? text[..(WidestValue - (char.IsLowSurrogate(text[WidestValue]) ? 1 : 0))] + "..." : text;

    private static string ValueOf(TableView view, int index)
    {
        var text =
            view.Written(index) is { } written ? Phrases.Code(written.Text)
            : view.Table.Dimensions.Length > 1 ? "..."
            : view.Table.RowAt(index).Content is Unknown ? "?"
            : Phrases.Show(view.Table.RowAt(index).Content, view.Shape.Row.Enum);
        return Shortened(text);
    }

    private static List<SheetLine> ByKey(TableView view, EnumLayout layout, TableForOptions? options)
    {
        var keys = Enumerable
            .Range(0, Math.Min(view.Table.Count, MostLines))
            .Select(index => RowKeys.MemberAt(view, index, layout.Enum, options))
            .ToList();
        var rows = keys.Select((key, index) => (key, index)).ToLookup(row => row.key, row => row.index);
        var covered = layout.Members.Select(member => (decimal?)member.Value).ToHashSet();
        var repeated = options is { IsByValue: true } ? "" : "repeated";
        return
        [
            .. layout.Members.SelectMany(member =>
                rows[member.Value]
                    .Select(
                        (index, repeat) => new SheetLine(index.Invariant(), member.Name, ValueOf(view, index), repeat > 0 ? repeated : "")
                    )
                    .DefaultIfEmpty(new("", member.Name, "", "missing"))
            ),
            .. Enumerable
                .Range(0, keys.Count)
                .Where(index => !covered.Contains(keys[index]))
                .Select(index => new SheetLine(
                    index.Invariant(),
                    keys[index] is { } key ? layout.Enum.NameOf(key) ?? "" : "",
                    ValueOf(view, index)
                )),
        ];
    }

    private static List<SheetLine> ByPosition(TableView view, EnumLayout layout, TableForOptions? options)
    {
        var (stride, count) = (layout.Options.Stride, view.Table.Count);
        var evidence = options is { Evidence.IsNone: false } ? options.Evidence : RowOrder.Likeliest(view, layout);
        var identities = evidence is null ? null : new RowIdentities(view, layout, evidence, options?.Holes);
        var members = layout
            .Members.Where(member => member.Position * stride < MostLines)
            .ToDictionary(member => (int)member.Position * stride);
        List<SheetLine> lines = [];
        for (var index = 0; index < Math.Min(Math.Max(count, layout.Rows), MostLines); index++)
        {
            var member = members.GetValueOrDefault(index);
            if (index < count)
                lines.Add(
                    new(
                        index.Invariant(),
                        member?.Name ?? "",
                        ValueOf(view, index),
                        member is null ? Surplus(index) : Misplaced(member, index)
                    )
                );
            else if (member is not null)
                lines.Add(new(index.Invariant(), member.Name, "", "missing"));
        }
        return lines;

        string Surplus(int index) => index >= layout.Rows && !layout.Options.AllowSpare ? "no member" : "";

        string Misplaced(EnumMember member, int index) =>
            identities?.ClaimsAt(index).FirstOrDefault(claim => claim.Members.Count > 0 && !claim.Members.Contains(member.Value))
                is { } wrong
                ? $"out of place: it {wrong.Evidence()}"
                : "";
    }

    private bool IsLocalCalled(Candidate table, Predicate<string> isWanted) =>
        table.Local is { } local
        && table.Enums.Any()
        && queries.Source.LocalAt(local.Creation)?.Variable is { } variable
        && isWanted($"{table.Member.FullName}.{variable}");

    private Sheet Of(Candidate table)
    {
        queries.Reads.Index.CompleteReads(table);
        var (name, value) = (table.Member.FullName, queries.Reads.ValueOf(table));
        List<string> readers = [.. table.Reads.Where(read => !read.Site.IsStore).Select(read => queries.Reader(read, table)).Distinct()];
        if (value.Tables is not [var rows, ..])
            return new(
                $"{name} is not fixed at build time: it depends on {value.WhyUnknown!.Reason}",
                queries.View(table, new(0)).Location,
                [],
                readers
            );
        var view = queries.View(table, rows);
        var options = table
            .Aliases.Prepend(table.Member)
            .Select(queries.Options.GetValueOrDefault)
            .FirstOrDefault(stated => stated is not null);
        var layout = options?.Layouts[0]
            ?? LayoutGuess.ReadsOf(table, 0).Select(read => LayoutGuess.Of(view, read)).FirstOrDefault(guess => guess is not null);
        var lines =
            layout is null
                ?
                [
                    .. Enumerable
                        .Range(0, Math.Min(rows.Count, MostLines))
                        .Select(index => new SheetLine(index.Invariant(), "", ValueOf(view, index))),
                ]
            : layout.Options.Mode == IndexMode.Key || rows.Entries is not null ? ByKey(view, layout, options)
            : ByPosition(view, layout, options);
        var cut = rows.Count > MostLines ? $", the first {MostLines.Invariant()} shown" : "";
        return new(
            $"{name}: {Phrases.Rows(rows.Count)}{cut}{(layout is null ? "" : $", by {layout.Enum.FullName}")}",
            view.Location,
            lines,
            readers
        );
    }
}
