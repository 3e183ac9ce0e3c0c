using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Annotating;

/// <summary>A constant, or a member of an enum, that keeps an index below it.</summary>
/// <param name="Type">The metadata name of the type that declares it.</param>
/// <param name="Name">Its name.</param>
/// <param name="Value">Its value.</param>
/// <param name="IsOfEnum">It is a member of an enum.</param>
internal sealed record NamedBound(string Type, string Name, decimal Value, bool IsOfEnum);

/// <summary>
/// Finds the constant that bounds a table's reads, as in <c>for (i = 0; i &lt; N; i++) T[i]</c> and <c>T[x % N]</c>.
/// Only the source has it: the compiler leaves a number.
/// </summary>
internal sealed class NamedBounds(BuiltProject project)
{
    private CSharpCompilation Compilation => field ??= new Compilations().Of(project);

    private ILookup<string?, ElementAccessExpressionSyntax> Reads =>
        field ??= Compilation
            .SyntaxTrees.SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<ElementAccessExpressionSyntax>())
            .ToLookup(read =>
                (((read.Expression as MemberAccessExpressionSyntax)?.Name ?? read.Expression) as SimpleNameSyntax)?.Identifier.ValueText
            );

    /// <summary>Null if no read has one, or two differ.</summary>
    public NamedBound? Of(Member table)
    {
        var bounds =
            from read in project.IsCSharp ? Reads[table.WrittenName] : []
            let limit = LimitOf(read)
            where limit is not null
            let model = Compilation.GetSemanticModel(read.SyntaxTree)
            where model.GetSymbolInfo(read.Expression).Symbol?.ContainingType is { } owner && NameOf(owner) == table.Owner.Sig.Name
            select model.GetSymbolInfo(Bare(limit)).Symbol
                is IFieldSymbol { ConstantValue: int or byte or short or ushort or uint } constant
                ? new NamedBound(
                    NameOf(constant.ContainingType),
                    constant.Name,
                    Convert.ToDecimal(constant.ConstantValue, CultureInfo.InvariantCulture),
                    constant.ContainingType.EnumUnderlyingType is not null
                )
                : null;
        return bounds.OfType<NamedBound>().Distinct().ToList() is [var only] ? only : null;
    }

    private static string NameOf(INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? $"{NameOf(outer)}+{type.MetadataName}"
        : type.ContainingNamespace.IsGlobalNamespace ? type.MetadataName
        : $"{type.ContainingNamespace.ToDisplayString()}.{type.MetadataName}";

    private static ExpressionSyntax Bare(ExpressionSyntax expression) =>
        expression switch
        {
            CastExpressionSyntax cast => Bare(cast.Expression),
            ParenthesizedExpressionSyntax group => Bare(group.Expression),
            _ => expression,
        };

    private static ExpressionSyntax? LimitOf(ElementAccessExpressionSyntax read) =>
        read.ArgumentList.Arguments is not [var argument]
            ? null
            : Bare(argument.Expression) switch
            {
                BinaryExpressionSyntax remainder when remainder.IsKind(SyntaxKind.ModuloExpression) => remainder.Right,
                IdentifierNameSyntax counter => read.Ancestors()
                    .OfType<ForStatementSyntax>()
                    .Select(loop => loop.Condition)
                    .OfType<BinaryExpressionSyntax>()
                    .FirstOrDefault(test =>
                        test.IsKind(SyntaxKind.LessThanExpression) && Bare(test.Left).IsEquivalentTo(counter, topLevel: false)
                    )
                    ?.Right,
                _ => null,
            };
}
