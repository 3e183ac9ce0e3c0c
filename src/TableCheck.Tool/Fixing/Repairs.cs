using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;
using TableCheck.Rules;
using TableCheck.Rules.Annotated;
using TableCheck.Rules.Changed;
using TableCheck.Rules.Inferred;
using TableCheck.Source.CSharp;
using TableCheck.Tables;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Fixing;

/// <summary>The repairs of one compilation, and their agreement with those of the others.</summary>
internal static class Repairs
{
    public static List<Repair> In(DiscoveryContext context, BuiltProject project)
    {
        var rules = context.Rules;
        var faults = rules.Findings.ToLookup(finding => finding.Member, finding => finding.Rule);
        Dictionary<Member, Repair> tables = [];
        foreach (var (member, options) in rules.Options)
        {
            tables[member] = Blank(rules, member, project);
            if (
                faults[member.FullName]
                    .Any(rule => rule == TableForRule.RowCount || rule == KeyRule.MissingKey || rule == OrderRule.Descriptor)
                && rules.Tables.Read(member).Tables is [var table]
            )
                rules.Guard(member, () =>
                    tables[member] = new TableRepair(new(rules, member, table, TableShape.Of(member)!), options, tables[member]).Make()
                );
        }
        foreach (
            var info in context
                .Reads.Index.Candidates.All.SelectMany(table => table.Enums)
                .Concat(rules.Changes.Select(change => change.Enum))
                .Concat(rules.Options.Values.Select(options => options.Layouts[0].Enum))
                .Distinct()
                .ToList()
        )
        {
            foreach (var table in TablePlaces.Of(context, info))
                rules.Guard(table.View.Member, () => Add(context, table, info, tables, project));
        }
        var counts = rules.Annotations.Where(annotation =>
            annotation.Name == "CountOf" && faults[annotation.Member.FullName].All(rule => rule == CountOfRule.StaleCount)
        );
        var numbers = rules.Stored.Select(stored => NumberRepair.Of(rules, stored, project)).OfType<Repair>();
        return
        [
            .. numbers,
            .. tables.Values,
            .. counts.Select(annotation => Count(rules, annotation, tables, Blank(rules, annotation.Member, project))),
        ];
    }

    /// <summary>A declaration that several frameworks compile is only edited if they all want the same.</summary>
    public static List<Repair> Agreed(IEnumerable<Repair> repairs) =>
        [
            .. repairs
                .OrderBy(repair => repair.Member + repair.Project.Assembly, StringComparer.Ordinal)
                .GroupBy(repair => Leftovers.IdentityOf(repair.Member, repair.Location))
                .Select(OneFor)
                .Where(repair => repair.Obstacle is not null || repair.Edits.Count > 0),
        ];

    // A table with no attribute is mended where the baseline has faulted it.
    private static void Add(
        DiscoveryContext context,
        EnumTable table,
        EnumInfo info,
        Dictionary<Member, Repair> tables,
        BuiltProject project
    )
    {
        var (rules, view) = (context.Rules, table.View);
        var repair = tables.GetValueOrDefault(view.Member) ?? Blank(rules, view.Member, project);
        var isFaulted = rules.Findings.Exists(finding =>
            finding.Member == view.Member.FullName && finding.Enum == info.FullName && ChangeRules.Descriptors.Contains(finding.Rule)
        );
        if (isFaulted && repair is { Edits: [], Obstacle: null } && (table.Stated is not null || context.Settled.Contains(table.Candidate)))
        {
            var options = table.Stated ?? new(view.Shape, [table.Layout ?? rules.Layouts.Of(info, IndexMode.Key)], new(), allowNull: false);
            repair = table.IsOutermost
                ? new TableRepair(view, options, repair).Make()
                : repair with
                {
                    Obstacle = $"'{info.Name}' does not index its first dimension",
                };
        }
        if (table.Layout is { } layout && !view.Table.IsBuffer && !MovedMemberRule.ShowsOrder(table, layout))
            repair = repair with { Enum = repair.Enum ?? info.FullName, HidesOrder = true };
        tables[view.Member] = repair;
    }

    private static Repair OneFor(IEnumerable<Repair> all)
    {
        var first = all.First();
        var agree = all.All(repair => repair.Edits.SequenceEqual(first.Edits));
        return all.FirstOrDefault(repair => repair.Obstacle is not null)
            ?? (agree ? first : first with { Obstacle = "its frameworks or attributes need different edits" });
    }

    private static Repair Blank(RuleContext rules, Member member, BuiltProject project) =>
        new(member.FullName, $"'{member.ShortName}'", rules.Source.Find(member)?.Name, project);

    private static Repair Count(RuleContext rules, Annotation annotation, Dictionary<Member, Repair> tables, Repair blank)
    {
        var member = annotation.Member;
        var counted = annotation.Arguments.Positional is [.., { Value: string }] ? OtherTable.Of(rules, annotation)?.Table : null;
        var count = (counted is null ? null : tables.GetValueOrDefault(counted)?.Rows) ?? CountOfRule.Counted(rules, annotation)?.Count;
        if (count is null || rules.Evaluator.Read(new(rules.Evaluator), member) is not Evaluation.Values.Number now || now.Bits == count)
            return blank;
        if (rules.Source.Find(member) is not CSharpDeclaration declaration)
            return blank with { Obstacle = "only C# is edited" };
        var value = (declaration.Node as EnumMemberDeclarationSyntax)?.EqualsValue?.Value ?? declaration.Value;
        if ((value is CastExpressionSyntax cast ? cast.Expression : value) is not LiteralExpressionSyntax { Token: var literal })
            return blank with { Obstacle = "its value is not a plain number" };
        var digits = literal.Text.TrimEnd('u', 'U', 'l', 'L');
        var written = digits is ['0', 'x' or 'X', ..] ? $"{digits[..2]}{count:X}" : count.Value.Invariant();
        return blank with
        {
            File = declaration.File.File,
            Edits = [new(literal.SpanStart, literal.SpanStart + digits.Length, written)],
            Action = $"set to {count.Value.Invariant()}",
        };
    }
}
