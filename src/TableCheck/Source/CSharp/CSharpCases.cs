using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;

namespace TableCheck.Source.CSharp;

/// <summary>What the code around one mention of an enum's member does with it.</summary>
internal static class CSharpCases
{
    /// <summary>The switch that has it in one of its cases; null if it is in none.</summary>
    public static SyntaxNode? SwitchOf(SyntaxNode mention)
    {
        for (
            var (inner, outer) = (mention, mention.Parent);
            outer is not (null or StatementSyntax or LambdaExpressionSyntax);
            outer = outer.Parent
        )
        {
            if (outer is SwitchLabelSyntax)
                return outer.Parent!.Parent;
            if (outer is SwitchExpressionArmSyntax arm)
                return arm.Expression == inner ? null : arm.Parent;
            inner = outer;
        }
        return null;
    }

    /// <summary>The test that it is part of, and the value that is tested, as text; null if it is in no test.</summary>
    public static (SyntaxNode Test, string Subject)? TestOf(SyntaxNode mention)
    {
        var (node, path) = (mention, "");
        for (
            ;
            node.Parent
                is ParenthesizedExpressionSyntax
                    or CastExpressionSyntax
                    or PatternSyntax
                    or SubpatternSyntax
                    or PropertyPatternClauseSyntax
                    or PositionalPatternClauseSyntax;
            node = node.Parent
        )
            path = node.Parent is SubpatternSyntax { ExpressionColon.Expression: var part } ? $".{part}{path}" : path;
        return node.Parent switch
        {
            IsPatternExpressionSyntax test => (test, TextOf(test.Expression) + path),
            BinaryExpressionSyntax test
                when test.Kind()
                    is SyntaxKind.EqualsExpression
                        or SyntaxKind.NotEqualsExpression
                        or SyntaxKind.IsExpression
                        or SyntaxKind.BitwiseAndExpression => (test, TextOf(test.Left == node ? test.Right : test.Left)),
            ArgumentSyntax { Parent.Parent: InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax callee } test }
                when callee.Name.Identifier.Text is "HasFlag" or "Equals" && test.ArgumentList.Arguments.Count == 1 => (
                test,
                TextOf(callee.Expression)
            ),
            _ => null,
        };
    }

    /// <summary>The members that a mention stands for: itself, or all that pass a pattern such as <c>&gt;= A and &lt;= C</c>.</summary>
    public static IEnumerable<decimal> Covered(SyntaxNode mention, EnumInfo info, Dictionary<SyntaxNode, decimal> values)
    {
        if (mention.Parent is not RelationalPatternSyntax relation)
            return [values[mention]];
        SyntaxNode range = relation;
        while (range.Parent.IsKind(SyntaxKind.AndPattern))
            range = range.Parent!;
        var bounds = range
            .DescendantNodesAndSelf()
            .OfType<RelationalPatternSyntax>()
            .Where(bound => values.ContainsKey(bound.Expression))
            .ToList();
        return info
            .Fields.Select(field => field.Value)
            .Where(value =>
                bounds.TrueForAll(bound =>
                    bound.OperatorToken.Text switch
                    {
                        "<" => value < values[bound.Expression],
                        "<=" => value <= values[bound.Expression],
                        ">" => value > values[bound.Expression],
                        _ => value >= values[bound.Expression],
                    }
                )
            );
    }

    /// <summary>The whole ladder of <c>if</c> and <c>else if</c>, or the one statement, that a test stands in.</summary>
    public static SyntaxNode? StatementOf(SyntaxNode test)
    {
        var statement = test.Ancestors().FirstOrDefault(node => node is StatementSyntax or MemberDeclarationSyntax);
        while (statement?.Parent is ElseClauseSyntax otherwise)
            statement = otherwise.Parent;
        return statement;
    }

    public static SyntaxToken KeywordOf(SyntaxNode @switch) =>
        @switch is SwitchStatementSyntax statement ? statement.SwitchKeyword : ((SwitchExpressionSyntax)@switch).SwitchKeyword;

    /// <summary>The cases of a switch that are plain expressions, such as a constant's name or a number.</summary>
    public static IEnumerable<ExpressionSyntax> PlainCases(SyntaxNode @switch) =>
        @switch is SwitchStatementSyntax statement
            ? statement.Sections.SelectMany(section => section.Labels).OfType<CaseSwitchLabelSyntax>().Select(label => label.Value)
            : ((SwitchExpressionSyntax)@switch)
                .Arms.Select(arm => arm.Pattern)
                .OfType<ConstantPatternSyntax>()
                .Select(pattern => pattern.Expression);

    private static string TextOf(ExpressionSyntax subject) =>
        subject switch
        {
            ParenthesizedExpressionSyntax inner => TextOf(inner.Expression),
            CastExpressionSyntax cast => TextOf(cast.Expression),
            BinaryExpressionSyntax masked when masked.IsKind(SyntaxKind.BitwiseAndExpression) => TextOf(masked.Left),
            MemberAccessExpressionSyntax { Name.Identifier.Text: "Value" } nullable => TextOf(nullable.Expression),
            _ => string.Concat(subject.DescendantTokens().Select(token => token.ValueText).Where(token => token is not ("?" or "!")))
                .Replace("this.", ""),
        };
}
