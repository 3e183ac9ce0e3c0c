using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Rules.Annotated;
using TableCheck.Rules.Changed;
using TableCheck.Source.CSharp;
using TableCheck.Tables;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Fixing;

/// <summary>The repairs of one compilation, and their agreement with those of the others.</summary>
internal static class Repairs
{
    public static List<Repair> In(CheckedAssembly assembly, BuiltProject project)
    {
        var queries = assembly.Queries;
        var faultySubjects = assembly.Findings.SelectMany(finding => finding.Subjects).ToHashSet();
        var faults = assembly.Findings.ToLookup(finding => finding.Member, finding => finding.Rule);
        var tablePlaces = new TablePlaces(queries);
        Dictionary<Member, Repair> tables = [];
        foreach (var (member, options) in queries.Options)
        {
            tables[member] = Blank(queries, member, project);
            if (
                faults[member.FullName]
                    .Any(rule => rule == TableForRule.RowCount || rule == KeyRule.MissingKey || rule == OrderRule.Descriptor)
                && queries.Tables.Read(member).Tables is [var table]
            )
                queries.Guard(member, () =>
                    tables[member] = new TableRepair(new(queries, member, table, TableShape.Of(member)!), options, tables[member]).Make()
                );
        }
        foreach (
            var info in queries
                .Reads.Index.Candidates.All.SelectMany(table => table.Enums)
                .Concat(queries.Changes.Select(change => change.Enum))
                .Concat(queries.Options.Values.Select(options => options.Layouts[0].Enum))
                .Distinct()
                .ToList()
        )
        {
            foreach (var table in tablePlaces.Of(info))
                queries.Guard(table.View.Member, () => Add(table, info, faultySubjects, tables, project));
        }
        var counts = queries.Annotations.Where(annotation =>
            annotation.Name == "CountOf" && faults[annotation.Member.FullName].All(rule => rule == CountOfRule.StaleCount)
        );
        var numbers = queries.Stored.Select(stored => NumberRepair.Of(queries, stored, project)).OfType<Repair>();
        return
        [
            .. numbers,
            .. tables.Values,
            .. counts.Select(annotation => Count(queries, annotation, tables, Blank(queries, annotation.Member, project))),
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
        EnumTable table,
        EnumInfo info,
        HashSet<Subject> faultySubjects,
        Dictionary<Member, Repair> tables,
        BuiltProject project
    )
    {
        var view = table.View;
        var queries = view.Queries;
        var repair = tables.GetValueOrDefault(view.Member) ?? Blank(queries, view.Member, project);
        if (faultySubjects.Contains(Subject.ChangeOf(table.Candidate, info)) && repair is { Edits: [], Obstacle: null })
        {
            var options = table.Stated
                ?? new(view.Shape, [table.Layout ?? queries.Layouts.Of(info, IndexMode.Key)], new(), allowNull: false);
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

    private static Repair Blank(AssemblyQueries queries, Member member, BuiltProject project) =>
        new(member.FullName, $"'{member.ShortName}'", queries.Source.Find(member)?.Name, project);

    private static Repair Count(AssemblyQueries queries, Annotation annotation, Dictionary<Member, Repair> tables, Repair blank)
    {
        var member = annotation.Member;
        var counted = annotation.Arguments.Positional is [.., { Value: string }] ? OtherTable.Of(queries, annotation, out _)?.Table : null;
        var count = (counted is null ? null : tables.GetValueOrDefault(counted)?.Rows)
            ?? CountOfRule.Counted(queries, annotation, out _)?.Count;
        if (
            count is null
            || queries.Evaluator.Read(new(queries.Evaluator), member) is not Evaluation.Values.Number now
            || now.Bits == count
        )
            return blank;
        if (queries.Source.Find(member) is not CSharpDeclaration declaration)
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
