using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[TableLength]</c>: the length of every dimension first, and only if those are right, the holes.</summary>
internal sealed class TableLengthRule(Annotation annotation, List<decimal> lengths, HoleOptions holes)
{
    public static readonly Rule Length = new(
        "TBL002",
        "RowCountDiffersFromLength",
        RuleKind.Stated,
        "A table's length differs from its constant or from another table.",
        "Add or remove rows, or change the constant or the other table."
    );

    private readonly List<Func<IEnumerable<Finding>>> rowChecks = [];

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Annotation annotation)
    {
        if (annotation.Shape is not { } shape)
            return [queries.NotATable(annotation)];
        var lengths = annotation.Arguments.Items.Select(item => item.Value).OfType<decimal>().ToList();
        var innermost = TableForOptions.Innermost(shape, lengths.Count);
        var holes = new HoleOptions(annotation.Arguments, innermost?.Row);
        var problem =
            lengths.Count == 0 ? "it gives no length"
            : lengths.Min() < 0 ? $"a length cannot be negative, but it is {lengths.Min().Invariant()}"
            : innermost is null ? $"it gives {lengths.Count} lengths, but the table has fewer dimensions"
            : holes.Problem;
        if (problem is not null)
            return [queries.Misuse(annotation, problem)];

        var member = annotation.Member;
        var value = queries.Tables.Read(member);
        if (value.WhyRowsUnknown is { } why)
            return [queries.NotFixed(member, $"The length of '{member.ShortName}'", why)];
        return FirstFaulty.Among(value.Tables, table =>
            new TableLengthRule(annotation, lengths, holes).Check(new(queries, member, table, shape))
        );
    }

    private IEnumerable<Finding> Check(TableView view) =>
        Measure(view, 0) is [_, ..] wrongLength ? wrongLength : rowChecks.SelectMany(check => check());

    private List<Finding> Measure(TableView view, int dimension)
    {
        var table = view.Table;
        var next = dimension + table.Dimensions.Length;
        var hasInnerTables = next < lengths.Count && !table.IsBuffer;
        if ((table.Growing ?? (hasInnerTables && table.FlatCount > Limits.Rows ? Budget.TooManyRows : null)) is { } why)
            return [view.Queries.NotFixed(view.Member, $"The length of {view.Name}", why)];
        // A row that was added twice is missing from the count, which is not the fault.
        if (table.Entries is not null && ThrowRule.Check(view) is [_, ..] thrown)
            return thrown;
        for (var i = 0; i < table.Dimensions.Length && dimension + i < lengths.Count; i++)
        {
            if (table.Dimensions[i] != lengths[dimension + i])
                return [view.Finding(Length, Message(view, i, dimension + i))];
        }
        rowChecks.Add(() => HoleRule.CheckAll(view, holes, next >= lengths.Count));
        if (!hasInnerTables)
            return [];
        return InnerTables.Measure(view, new(Enumerable.Range(0, table.FlatCount), Cells.Numbered), inner => Measure(inner, next));
    }

    private string Message(TableView view, int own, int position)
    {
        var (count, wanted) = (view.Table.Dimensions[own], lengths[position]);
        var written = view.Queries.Source.Find(view.Member)?.AttributeArgument(annotation.Name, position);
        var constant = written is null || written == wanted.Invariant() ? null : $"'{Phrases.Code(written)}'";
        var demand = constant is null ? "its attribute asks for" : $"{constant} is";
        return $"{view.Has(own)} but {demand} {wanted.Invariant()}. "
            + $"{Phrases.Resize(count, wanted)}, or make {constant ?? "the length"} {count.Invariant()}.";
    }
}
