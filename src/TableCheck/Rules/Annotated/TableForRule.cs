using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[TableFor]</c>: the lengths or keys of every dimension first, and only if those are right, the rows.</summary>
internal sealed class TableForRule(TableForOptions options)
{
    public static readonly Rule RowCount = new(
        "TBL001",
        "RowCountDiffersFromEnum",
        RuleKind.Stated,
        "A table has more or fewer rows than its enum needs.",
        "Add or remove rows, or say how the table is laid out with First, Last, Except, Index, Stride or Spare."
    );

    private readonly List<Func<IEnumerable<Finding>>> rowChecks = [];
    private List<MemberRow>? outermost;

    public static IEnumerable<Finding> Check(AssemblyQueries queries, PlaceFinder places, Annotation annotation)
    {
        var types = annotation.Arguments.Items.Select(argument => argument.Value as TypeSig).DefaultIfEmpty().ToList();
        if (!annotation.IsOnMethodTable && annotation.Shape is null)
        {
            var alternative = types is [{ Enum: { } info }] ? CasesForRule.AsAlternative(queries, places, annotation.Member, info) : "";
            return [queries.NotATable(annotation, alternative)];
        }
        if (types.FindAll(type => type?.Enum is null) is [var wrongType, ..])
            return [queries.NotAnEnum(annotation, wrongType)];
        var enums = types.ConvertAll(type => type!.Enum!);
        return annotation.IsOnMethodTable
            ? MethodRule.Check(queries, places, annotation, (MethodDef)annotation.Member, enums)
            : CheckCollection(queries, annotation, annotation.Shape!, enums);
    }

    private static List<Finding> CheckCollection(AssemblyQueries queries, Annotation annotation, TableShape shape, List<EnumInfo> enums)
    {
        // Behind IEnumerable, only the value says whether there are keys.
        var member = annotation.Member;
        if (shape.Kind == CollectionKind.Any && queries.Tables.Read(member).Value is Keyed keyed)
        {
            shape = keyed.IsSet
                ? new(CollectionKind.Set, keyed.KeyType, keyed.KeyType)
                : new(CollectionKind.Dictionary, shape.Row.Arguments.LastOrDefault() ?? TypeSig.Object, keyed.KeyType);
        }

        var namesKeys = enums.Count > 1 || annotation.Arguments["Names"] is decimal and not 0m || annotation.Arguments["Key"] is not null;
        var options = new TableForOptions(
            annotation,
            shape,
            enums,
            queries.Layouts,
            !namesKeys && ValueRule.AppliesTo(queries, member, shape, enums[0])
        );
        if (options.Problem is { } problem)
            return [queries.Misuse(annotation, problem)];
        queries.Options[member] = options;
        return Check(queries, member, shape, options, view => UnreadableLabels(view, annotation));
    }

    /// <param name="queries">The assembly.</param>
    /// <param name="member">The table.</param>
    /// <param name="shape">Its shape.</param>
    /// <param name="options">What it is to hold.</param>
    /// <param name="unreadableLabels">Asked if the options have <c>Labels</c>. It gives the finding, if they cannot be read.</param>
    public static List<Finding> Check(
        AssemblyQueries queries,
        Member member,
        TableShape shape,
        TableForOptions options,
        Func<TableView, Finding?> unreadableLabels
    )
    {
        var value = queries.Tables.Read(member);
        List<Finding> findings = [];
        if (value.WhyUnknown is { } why)
            findings.Add(queries.NotFixed(member, $"{(shape.IsKeyed ? "The set of keys" : "The length")} of '{member.ShortName}'", why));
        findings.AddRange(FirstFaulty.Among(value.Tables, table => CheckOne(new(queries, member, table, shape))));
        return findings;

        List<Finding> CheckOne(TableView view) =>
            options.Labels && unreadableLabels(view) is { } unreadable ? [unreadable] : new TableForRule(options).Check(view);
    }

    // Null if the table's rows are written out where their comments can be read.
    private static Finding? UnreadableLabels(TableView view, Annotation annotation)
    {
        if (view.Initialiser is null && view.Queries.Source.Find(view.Member) is null)
        {
            var problem = view.Queries.Source.RoslynProblem is null
                ? $"its source was not found, has changed, or is over the limit of {Limits.SourceBytes >> 20} MiB"
                : "there is no Roslyn to parse its source";
            return view.Finding(Refusals.NotFixed, $"The labels of {view.Name} cannot be read: {problem}. Make the source available.");
        }
        if (view.Initialiser is null || (view.Initialiser.Count == 0 && view.Table.Count > 0))
            return view.Queries.Misuse(annotation, "Labels needs rows that are written out in one initialiser, and this table has none");
        return null;
    }

    private List<Finding> Check(TableView view)
    {
        if (options.IsByValue)
            return ValueRule.Check(view, options);
        if (Measure(view, 0) is [_, ..] wrongLength)
            return wrongLength;
        if (rowChecks.SelectMany(check => check()).ToList() is [_, ..] wrongRows)
            return wrongRows;
        return options.Unique ? UniqueRule.Check(view, outermost!, options) : [];
    }

    private List<Finding> Measure(TableView view, int dimension)
    {
        var layout = options.Layouts[dimension];
        var byKey = layout.Options.Mode == IndexMode.Key || view.Table.Entries is not null;
        if (byKey && dimension > 0)
            layout = view.Queries.Layouts.Of(layout.Enum, IndexMode.Key);
        var identities =
            dimension == 0 && !options.Evidence.IsNone ? new RowIdentities(view, layout, options.Evidence, options.Holes) : null;
        var findings = byKey
            ? KeyRule.Check(view, layout, dimension == 0 ? options : null, out var rows)
            : CheckPositions(view, dimension, identities, out rows);
        if (findings.Count > 0)
            return findings;

        outermost ??= rows;
        var next = dimension + view.Table.Dimensions.Length;
        var isInnermost = next >= options.Layouts.Count;
        var innerLayouts = options.Layouts.GetRange(dimension + 1, Math.Min(next, options.Layouts.Count) - dimension - 1);
        var cells = Cells.Of(view.Table, rows, layout.Options.Stride, innerLayouts);
        if (dimension == 0 && view.Table.Dimensions.Length == 1)
            cells = cells with { OptionToLeaveOut = index => ExceptFor(layout, rows.FindLast(row => row.Index <= index)!.Member) };
        rowChecks.Add(() => HoleRule.Check(view, cells, options.Holes, isInnermost));
        if (identities is not null)
            rowChecks.Add(() => OrderRule.Check(view, rows, identities));
        if (isInnermost || view.Table.IsBuffer)
            return [];
        return InnerTables.Measure(view, Cells.Of(view.Table, rows, layout.Options.Stride, []), inner => Measure(inner, next));
    }

    // A row for a member such as None is often empty on purpose. Leaving out the last member would also drop its slot.
    private static string? ExceptFor(EnumLayout layout, EnumMember member) =>
        member.IsNothing
        && (
            layout.Options.Mode == IndexMode.Key
            || layout.With(layout.Options with { Except = [.. layout.Options.Except, member.Value] }).Rows == layout.Rows
        )
            ? Phrases.Except(layout, [member])
            : null;

    private List<Finding> CheckPositions(TableView view, int dimension, RowIdentities? identities, out List<MemberRow> rows)
    {
        rows = [];
        for (var i = 0; i < view.Table.Dimensions.Length && dimension + i < options.Layouts.Count; i++)
        {
            var (layout, count) = (options.Layouts[dimension + i], view.Table.Dimensions[i]);
            if (count < layout.Rows || (count > layout.Rows && !layout.Options.AllowSpare))
                return [view.Finding(RowCount, new RowCountMessage(view, i, layout, hasOptions: dimension + i == 0).Text(identities))];
        }
        rows = Cells.RowsOf(options.Layouts[dimension]);
        return [];
    }
}
