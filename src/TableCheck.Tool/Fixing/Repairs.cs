using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;
using TableCheck.Rules;
using TableCheck.Rules.Annotated;
using TableCheck.Source.CSharp;
using TableCheck.Tables;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Fixing;

/// <summary>The repairs of one compilation, and their agreement with those of the others.</summary>
internal static class Repairs
{
    public static List<Repair> In(RuleContext rules, BuiltProject project)
    {
        var faults = rules.Findings.ToLookup(finding => finding.Member, finding => finding.Rule);
        Dictionary<Member, Repair> tables = [];
        foreach (var (member, options) in rules.Options)
        {
            tables[member] = Blank(rules, member, project);
            if (faults[member.FullName].Any(rule => rule == TableForRule.RowCount || rule == KeyRule.MissingKey || rule == OrderRule.Descriptor)
                && rules.Tables.Read(member).Tables is [var table])
                rules.Guard(member, () => tables[member] = new TableRepair(new(rules, member, table, TableShape.Of(member)!), options, tables[member]).Make());
        }
        var counts = rules.Annotations.Where(annotation =>
            annotation.Name == "CountOf" && faults[annotation.Member.FullName].All(rule => rule == CountOfRule.StaleCount));
        return [.. tables.Values, .. counts.Select(annotation => Count(rules, annotation, tables, Blank(rules, annotation.Member, project)))];
    }

    /// <summary>A declaration that several frameworks compile is only edited if they all want the same.</summary>
    public static List<Repair> Agreed(IEnumerable<Repair> repairs) =>
    [
        .. repairs.OrderBy(repair => repair.Member + repair.Project.Assembly, StringComparer.Ordinal)
            .GroupBy(repair => Leftovers.IdentityOf(repair.Member, repair.Location))
            .Select(OneFor)
            .Where(repair => repair.Obstacle is not null || repair.Edits.Count > 0),
    ];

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
            Action = $"set to {count.Value.Invariant()}"
        };
    }
}
