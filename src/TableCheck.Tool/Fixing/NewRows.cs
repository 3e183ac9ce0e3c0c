using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Tables;
using TableCheck.Tool.Annotating;

namespace TableCheck.Tool.Fixing;

/// <summary>Writes the row of a new member in the style of a row that is there. What cannot be known is <c>TODO</c>.</summary>
/// <param name="list">The rows that there are.</param>
/// <param name="syntax">Their syntax.</param>
/// <param name="layout">The enum.</param>
internal sealed class NewRows(RowList list, SyntaxNode syntax, EnumLayout layout)
{
    /// <param name="member">Null for a slot that lies between two members.</param>
    /// <param name="evidence">What the table's rows say about their members.</param>
    public Unit AtPosition(EnumMember? member, RowEvidence evidence)
    {
        var value = evidence.Names && member is not null ? NameOf(member) : Repair.Placeholder;
        var core = string.Join(", ", Enumerable.Repeat(Repair.Placeholder, layout.Options.Stride - 1).Prepend(value));
        return member is null || (evidence.Names && !evidence.Labels) ? new("", core, "") : Labelled(core, member);
    }

    /// <param name="member">The key, or the value of a map that leads to the enum.</param>
    /// <param name="shape">The table's shape.</param>
    /// <param name="options">Its attribute.</param>
    public Unit ByKey(EnumMember member, TableShape shape, TableForOptions options)
    {
        var key = shape.Key?.Primitive == System.Reflection.Metadata.PrimitiveTypeCode.String ? NameOf(member) : Reference(member);
        var value =
            options.Names && shape.Key?.Primitive != System.Reflection.Metadata.PrimitiveTypeCode.String
                ? NameOf(member)
                : Repair.Placeholder;
        if (options.IsByValue)
            (key, value) = (Repair.Placeholder, Reference(member));
        var core = syntax.ChildNodes().Last() switch
        {
            AssignmentExpressionSyntax { Left: ImplicitElementAccessSyntax } => $"[{key}] = {value}",
            InitializerExpressionSyntax { Expressions.Count: 2 } pair => pair.ToString() is [_, ' ', ..]
                ? $"{{ {key}, {value} }}"
                : $"{{{key}, {value}}}",
            _ when shape.Kind == Metadata.CollectionKind.Set || (!shape.IsKeyed && shape.Row.Enum is not null) => key,
            _ => null,
        };
        return core is null || options.Labels ? Labelled(core ?? Repair.Placeholder, member) : new("", core, "");
    }

    private Unit Labelled(string core, EnumMember member)
    {
        var model = list.Units.Find(unit => unit.Trail.Length > 0) ?? list.Units.Find(unit => unit.Lead.Length > 0);
        if (!list.IsVertical || model is { Trail: "", Lead: ['/', '*', ..] })
            return new($"/* {member.Name} */ ", core, "");
        if (model is { Trail: "" })
            return new($"// {member.Name}{model.Lead[model.Lead.TrimEnd().Length..]}", core, "");
        // Comments that stand in one column stay so.
        var columns = list
            .Units.Where(unit => unit.Trail.Length > 0)
            .Select(unit => unit.Core.Length + unit.Trail.Length - unit.Trail.TrimStart(' ').Length)
            .Distinct()
            .ToList();
        return new("", core, $"{new string(' ', columns is [var column] ? Math.Max(1, column - core.Length) : 1)}// {member.Name}");
    }

    private string NameOf(EnumMember member) =>
        syntax.DescendantNodes().OfType<InvocationExpressionSyntax>().Any(call => call.Expression.ToString() == "nameof")
            ? $"nameof({Reference(member)})"
            : $"\"{member.Name}\"";

    // As the other rows name their members.
    private string Reference(EnumMember member)
    {
        var name = AttributeText.Identifier(member.Name);
        var other = syntax
            .DescendantNodes()
            .OfType<IdentifierNameSyntax>()
            .FirstOrDefault(used =>
                layout.Enum.ValueOf(used.Identifier.ValueText) is not null
                && (used.Parent is not MemberAccessExpressionSyntax access || access.Name == used)
            );
        return other is null ? $"{layout.Enum.Name}.{name}"
            : other.Parent is MemberAccessExpressionSyntax qualified ? $"{qualified.Expression}.{name}"
            : name;
    }
}
