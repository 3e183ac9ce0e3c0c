using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>A row that must differ from the others.</summary>
/// <param name="Name">Its member or key, as a message shows it.</param>
/// <param name="Cells">What it holds: several values under a stride or in a rectangular array.</param>
/// <param name="Location">Where it is written.</param>
internal sealed record UniqueRow(string Name, List<Value> Cells, Func<SourceLocation?> Location);

/// <summary>TBL011: no two rows are equal.</summary>
internal static class UniqueRule
{
    public static readonly Rule Descriptor = new(
        "TBL011",
        "RepeatedValue",
        RuleKind.Stated,
        "Two rows of a table with Unique are equal.",
        "Correct one of the rows, or remove Unique."
    );

    /// <summary>Compares the rows of a table's members. Holes are for another rule.</summary>
    public static List<Finding> Check(TableView view, List<MemberRow> rows, TableForOptions options)
    {
        var (layout, holes) = (options.Layouts[0], options.Holes);
        var (table, width) = (view.Table, view.Table.FlatCount / Math.Max(1, view.Table.Count));
        if ((table.Changing ?? table.Growing ?? (table.FlatCount > Limits.Rows ? Budget.TooManyRows : null)) is { } why)
            return [view.Queries.NotFixed(view.Member, $"Whether the rows of {view.Name} differ", why)];
        // A key that needs no row, such as a combination of flags, may have one all the same.
        var compared =
            table.Entries is not null || layout.Options.Mode == IndexMode.Key
                ? [.. Enumerable.Range(0, table.Count).Select(index => RowAt(index, KeyAt(index)))]
                : rows.ConvertAll(row => RowAt(row.Index, $"'{row.Member.Name}'"));
        compared.RemoveAll(row => row.Cells.TrueForAll(cell => RowValues.IsEmpty(RowValues.Plain(cell), holes)));
        return Check(view.Queries, view.Member, view.Name, compared, view.Shape.Row).Findings;

        UniqueRow RowAt(int index, string name) =>
            new(name, [.. Enumerable.Range(index * width, layout.Options.Stride * width).Select(cell => table.RowAt(cell).Content)], () =>
                view.LocationOf(index * width)
            );

        string KeyAt(int index) =>
            RowKeys.MemberAt(view, index, layout.Enum, options) is { } member
                ? Phrases.Show(Number.Exactly(member, layout.Enum.Underlying), layout.Enum)
            : table.RowAt(index) is Entry entry ? Phrases.Show(entry.Key)
            : Cells.Numbered(index);
    }

    /// <summary>Also gives how many rows repeat an earlier one. Only the first few of them get a finding.</summary>
    /// <param name="queries">The assembly.</param>
    /// <param name="table">The table or method.</param>
    /// <param name="name">Its name in messages.</param>
    /// <param name="rows">In the order in which they are written.</param>
    /// <param name="type">The type of their cells.</param>
    /// <param name="consequence">What else the repeat explains, as the end of a sentence.</param>
    public static (List<Finding> Findings, int Repeats) Check(
        AssemblyQueries queries,
        Member table,
        string name,
        List<UniqueRow> rows,
        TypeSig type,
        string consequence = ""
    )
    {
        Dictionary<string, UniqueRow> earlier = [];
        List<Finding> findings = [];
        var repeats = 0;
        foreach (var row in rows)
        {
            if (RowValues.IdentityOf(row.Cells, 0) is not { } identity)
            {
                var why = row.Cells.Select(cell => cell.WhyUnknown).FirstOrDefault(whyUnknown => whyUnknown is not null)
                    ?? new($"how values of '{type.ShortName}' compare");
                findings.Add(queries.NotFixed(table, $"Whether the value for {row.Name} in {name} differs from the others", why));
                break;
            }
            if (!earlier.TryGetValue(identity, out var first))
            {
                earlier[identity] = row;
            }
            else if (repeats++ < RepeatedKeys.MostReported)
            {
                var value =
                    row.Cells is [var cell] && RowValues.Plain(cell) is (Number or Real or Text) and var known
                        ? $", {Phrases.Show(known, type.Enum)}"
                        : "";
                var fault = $"{name} has the same value for {first.Name} and {row.Name}{value}{consequence}.";
                findings.Add(queries.Finding(Descriptor, table, $"{fault} Correct one of them, or remove Unique.", row.Location()));
            }
        }
        return (findings, repeats);
    }
}
