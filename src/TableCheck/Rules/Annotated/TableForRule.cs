using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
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

    private readonly List<Action> rowChecks = [];
    private List<MemberRow>? outermost;

    public static void Check(AssemblyQueries queries, Annotation annotation)
    {
        if (annotation.IsOnMethodTable)
        {
            if (EnumsOf(queries, annotation) is { } named)
                MethodRule.Check(queries, annotation, (MethodDef)annotation.Member, named);
            return;
        }
        var alternative = () =>
            annotation.Arguments.Items is [{ Value: TypeSig { Enum: { } info } }]
                ? MethodRule.Alternative(queries, annotation.Member, info)
                : "";
        if (queries.ShapeOf(annotation, alternative) is not { } shape || EnumsOf(queries, annotation) is not { } enums)
            return;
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
        {
            queries.Misuse(annotation, problem);
            return;
        }
        queries.Options[member] = options;
        Check(queries, member, shape, options, view => CanReadLabels(view, annotation));
    }

    /// <param name="queries">Where to report.</param>
    /// <param name="member">The table.</param>
    /// <param name="shape">Its shape.</param>
    /// <param name="options">What it is to hold.</param>
    /// <param name="canReadLabels">Asked if the options have <c>Labels</c>. It reports why not.</param>
    public static void Check(
        AssemblyQueries queries,
        Member member,
        TableShape shape,
        TableForOptions options,
        Predicate<TableView> canReadLabels
    )
    {
        var value = queries.Tables.Read(member);
        if (value.WhyUnknown is { } why)
            queries.NotFixed(member, $"{(shape.IsKeyed ? "The set of keys" : "The length")} of '{member.ShortName}'", why);

        var before = queries.Findings.Count;
        for (var i = 0; i < value.Tables.Count && queries.Findings.Count == before; i++)
        {
            var view = new TableView(queries, member, value.Tables[i], shape);
            if (options.Labels && !canReadLabels(view))
                return;
            new TableForRule(options).Check(view);
        }
    }

    /// <summary>Whether the table's rows are written out where their comments can be read. If not, that is reported.</summary>
    private static bool CanReadLabels(TableView view, Annotation annotation)
    {
        if (view.Initialiser is null && view.Queries.Source.Find(view.Member) is null)
        {
            var problem = $"its source was not found, has changed, or is over the limit of {Limits.SourceBytes >> 20} MiB";
            view.Report(Refusals.NotFixed, $"The labels of {view.Name} cannot be read: {problem}. Make the source available.");
            return false;
        }
        if (view.Initialiser is null || (view.Initialiser.Count == 0 && view.Table.Count > 0))
        {
            view.Queries.Misuse(annotation, "Labels needs rows that are written out in one initialiser, and this table has none");
            return false;
        }
        return true;
    }

    private static List<EnumInfo>? EnumsOf(AssemblyQueries queries, Annotation annotation)
    {
        List<EnumInfo> enums = [];
        foreach (var argument in annotation.Arguments.Items)
        {
            if (EnumOf(queries, annotation, argument.Value as TypeSig) is not { } info)
                return null;
            enums.Add(info);
        }
        return enums.Count > 0 || EnumOf(queries, annotation, null) is not null ? enums : null;
    }

    /// <summary>The enum that an attribute names; null, and reported, if the type is not one or cannot be found.</summary>
    public static EnumInfo? EnumOf(AssemblyQueries queries, Annotation annotation, TypeSig? type)
    {
        if (type is { Kind: TypeKind.Named, Primitive: 0, Facts: null })
            queries.NotFound(annotation.Member, type);
        else if (type?.Enum is null)
            queries.Misuse(annotation, type is null ? "it names no enum; write typeof(TheEnum)" : $"'{type.ShortName}' is not an enum");
        return type?.Enum;
    }

    private void Check(TableView view)
    {
        var before = view.Queries.Findings.Count;
        if (options.IsByValue)
            ValueRule.Check(view, options);
        else if (Measure(view, 0))
            rowChecks.ForEach(check => check());
        if (options.Unique && outermost is not null && view.Queries.Findings.Count == before)
            UniqueRule.Check(view, outermost, options);
    }

    // False once a fault has been reported.
    private bool Measure(TableView view, int dimension)
    {
        var layout = options.Layouts[dimension];
        var byKey = layout.Options.Mode == IndexMode.Key || view.Table.Entries is not null;
        if (byKey && dimension > 0)
            layout = view.Queries.Layouts.Of(layout.Enum, IndexMode.Key);
        var identities =
            dimension == 0 && !options.Evidence.IsNone ? new RowIdentities(view, layout, options.Evidence, options.Holes) : null;
        if ((byKey ? KeyRule.Match(view, layout, dimension == 0 ? options : null) : Positions(view, dimension, identities)) is not { } rows)
            return false;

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
        return isInnermost
            || view.Table.IsBuffer
            || InnerTables.Measure(view, Cells.Of(view.Table, rows, layout.Options.Stride, []), inner => Measure(inner, next));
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

    private List<MemberRow>? Positions(TableView view, int dimension, RowIdentities? identities)
    {
        for (var i = 0; i < view.Table.Dimensions.Length && dimension + i < options.Layouts.Count; i++)
        {
            var (layout, count) = (options.Layouts[dimension + i], view.Table.Dimensions[i]);
            if (count < layout.Rows || (count > layout.Rows && !layout.Options.AllowSpare))
            {
                view.Report(RowCount, new RowCountMessage(view, i, layout, hasOptions: dimension + i == 0).Text(identities));
                return null;
            }
        }
        return Cells.RowsOf(options.Layouts[dimension]);
    }
}
