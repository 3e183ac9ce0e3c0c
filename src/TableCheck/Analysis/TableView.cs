using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Analysis;

/// <summary>A table, or a table inside one, together with how to name it and point at its rows.</summary>
internal sealed class TableView(AssemblyQueries queries, Member member, Table table, TableShape shape)
{
    public AssemblyQueries Queries => queries;

    public Member Member => member;

    public Table Table => table;

    public TableShape Shape => shape;

    /// <summary>The table that this one is a row of, and that row.</summary>
    public (TableView View, int Row, string Name)? Outer { get; init; }

    /// <summary>For a local table, the instruction that makes it. <see cref="Member"/> is then what it is written in.</summary>
    public CodePoint? Creation { get; init; }

    /// <summary>Where a finding points if it is about no row and the table has no name.</summary>
    public Func<SourceLocation?>? Fallback { get; init; }

    /// <summary>The member's declaration, or the variable's.</summary>
    public Declaration? Declaration => Creation is { } creation ? queries.Source.LocalAt(creation) : queries.Source.Find(member);

    /// <summary>The name of its member or variable, or else where it is read.</summary>
    public SourceLocation? Location => Creation is null || Declaration is { Variable: not null } ? Declaration?.Name : Fallback?.Invoke();

    /// <summary>As a message names it, quotes included.</summary>
    public string Name =>
        Outer is var (view, _, row) ? $"the row for {row} of {view.Name}"
        : Creation is null ? $"'{member.ShortName}'"
        : $"the table {(Declaration?.Variable is { } variable ? $"'{variable}' " : "")}in '{member.ShortName}'";

    /// <summary>The same at the start of a sentence.</summary>
    public string Subject => Phrases.Capitalised(Name);

    /// <summary>The rows of its initialiser, whether or not they are all of its rows.</summary>
    public List<WrittenRow>? Initialiser =>
        Outer is var (view, row, _) ? view.Written(row)?.Inner
        : Creation is null ? queries.Source.RowsOf(member)
        : Declaration?.Rows;

    /// <summary>The syntax of a row of the first dimension, if the initialiser spells it out.</summary>
    public WrittenRow? Written(int index) =>
        table.Entries is { } entries ? Written(entries[index])
        : Initialiser is { } rows && rows.Count == table.Count ? rows[index]
        : null;

    public WrittenRow? Written(Entry entry) => Initialiser?.ElementAtOrDefault(entry.Ordinal);

    /// <summary>Where a row is written: in the initialiser, else in the statement that stores it. Null if nowhere.</summary>
    /// <param name="flatIndex">Its position, counted through all dimensions of a rectangular array.</param>
    public SourceLocation? LocationOf(int flatIndex)
    {
        var width = table.FlatCount / Math.Max(1, table.Count);
        var written = Written(flatIndex / width);
        for (var dimension = 1; dimension < table.Dimensions.Length && written?.Inner is { } inner; dimension++)
        {
            flatIndex %= width;
            width /= table.Dimensions[dimension];
            written = inner.ElementAtOrDefault(flatIndex / width);
        }
        return written?.Location ?? StatementOf(table.RowAt(flatIndex));
    }

    public SourceLocation? LocationOf(Entry entry) => Written(entry)?.Location ?? StatementOf(entry);

    /// <summary>The start of a message about the length of one dimension.</summary>
    public string Has(int dimension) => $"{Subject} has {Size(dimension)}";

    public string Size(int dimension) =>
        Phrases.Rows(Table.Dimensions[dimension]) + (Table.Dimensions.Length > 1 ? $" in dimension {dimension + 1}" : "");

    private SourceLocation? StatementOf(Row row)
    {
        if (
            row is not { IsBlank: false, Site: { } site }
            || queries.Source.LocationOf(new CodePoint(site.Method, site.At)) is not { } location
        )
            return null;
        // The statement of a field's initialiser is its whole declaration, where the name is the better place.
        return location.Line == Declaration?.Name.Line ? null : location;
    }
}
