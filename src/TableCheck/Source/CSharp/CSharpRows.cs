using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TableCheck.Source.CSharp;

/// <summary>Finds the list of rows behind an expression, through names, helper methods and copies that keep their order.</summary>
internal static class CSharpRows
{
    private const int Deepest = 12;

    public static List<WrittenRow>? Of(CSharpDeclaration context, SyntaxNode? node, int depth = 0) =>
        depth++ > Deepest
            ? null
            : node switch
            {
                ParenthesizedExpressionSyntax inner => Of(context, inner.Expression, depth),
                CastExpressionSyntax cast => Of(context, cast.Expression, depth),
                PostfixUnaryExpressionSyntax forgiving => Of(context, forgiving.Operand, depth),
                AssignmentExpressionSyntax assignment => Of(context, assignment.Right, depth),
                BinaryExpressionSyntax coalesce when coalesce.IsKind(SyntaxKind.CoalesceExpression) => Of(context, coalesce.Right, depth),
                LambdaExpressionSyntax factory => Of(context, factory.ExpressionBody, depth),
                MemberAccessExpressionSyntax { Name.Identifier.Text: "Value" } lazy when Of(context, lazy.Expression, depth) is { } rows =>
                    rows,
                ExpressionElementSyntax element => Of(context, element.Expression, depth),
                ArgumentSyntax argument => Of(context, argument.Expression, depth),
                ArrayCreationExpressionSyntax array => Of(context, array.Initializer, depth),
                ImplicitArrayCreationExpressionSyntax array => Of(context, array.Initializer, depth),
                BaseObjectCreationExpressionSyntax { Initializer: { } rows } => Of(context, rows, depth),
                BaseObjectCreationExpressionSyntax creation => Of(context, creation.ArgumentList?.Arguments.FirstOrDefault(), depth),
                InitializerExpressionSyntax { RawKind: (int)SyntaxKind.ComplexElementInitializerExpression } pair => Of(
                    context,
                    pair.Expressions.LastOrDefault(),
                    depth
                ),
                InitializerExpressionSyntax rows => List(context, rows, rows.Expressions, depth),
                CollectionExpressionSyntax rows => List(context, rows, rows.Elements, depth),
                InvocationExpressionSyntax call => OfCall(context, call, depth),
                IdentifierNameSyntax name when Local(name) is { } local => Of(context, local.Initializer?.Value, depth),
                IdentifierNameSyntax or MemberAccessExpressionSyntax => OfMember(context, (ExpressionSyntax)node, depth),
                _ => null,
            };

    private static List<WrittenRow>? OfMember(CSharpDeclaration context, ExpressionSyntax name, int depth)
    {
        context.HasLookedUpNames = true;
        return context.Source.Resolve(context.Owner, name) is { } member ? Of(member, member.Value, depth) : null;
    }

    private static List<WrittenRow>? OfCall(CSharpDeclaration context, InvocationExpressionSyntax call, int depth)
    {
        var (name, arguments) = (CSharpFile.NameOf(call) ?? "", call.ArgumentList.Arguments);
        var receiver = (call.Expression as MemberAccessExpressionSyntax)?.Expression;
        if (
            name == "Create"
            && receiver is not null
            && CSharpFile.NameOf(receiver) is { } factory
            && (factory.HasPrefix("Immutable") || factory.HasPrefix("Frozen"))
        )
            return (arguments is [var only] ? Of(context, only, depth) : null) ?? List(context, call.ArgumentList, arguments, depth);
        if (KeepsOrder(name))
            return Of(context, receiver, depth) ?? Of(context, arguments.FirstOrDefault(), depth);
        return OfMember(context, call.Expression, depth);
    }

    private static bool KeepsOrder(string method) =>
        method.HasPrefix("ToImmutable")
        || method.HasPrefix("ToFrozen")
        || method is "ToArray" or "ToList" or "ToHashSet" or "ToDictionary" or "CreateRange" or "Clone"
        || method is "AsReadOnly" or "AsSpan" or "AsMemory" or "AsImmutableArray";

    private static VariableDeclaratorSyntax? Local(IdentifierNameSyntax name) =>
        name.Ancestors()
            .OfType<BlockSyntax>()
            .SelectMany(block => block.Statements.OfType<LocalDeclarationStatementSyntax>())
            .SelectMany(statement => statement.Declaration.Variables)
            .FirstOrDefault(variable => variable.Identifier.ValueText == name.Identifier.ValueText);

    private static List<WrittenRow>? List(CSharpDeclaration context, SyntaxNode list, IEnumerable<SyntaxNode> elements, int depth)
    {
        var (file, nodes) = (context.File, elements.ToList());
        var own = nodes.ConvertAll(element => new WrittenRow(
            file.File,
            file.StretchOf(element.Span),
            () => file.LocationOf(element),
            () => Of(context, element)
        ));
        LabelAssignment.Assign(file.File.Text!, own, [.. CommentsOf(list).Select(comment => file.StretchOf(comment.Span))]);

        List<WrittenRow> rows = [];
        for (var i = 0; i < nodes.Count; i++)
        {
            if (
                (nodes[i] is SpreadElementSyntax spread ? Of(context, spread.Expression, depth) : [own[i]]) is not { } more
                || rows.Count > Limits.Rows
            )
                return null;
            rows.AddRange(more);
        }
        return rows;
    }

    // The last row's comment may stand after the closing bracket and semicolon.
    private static IEnumerable<SyntaxTrivia> CommentsOf(SyntaxNode list)
    {
        var trivia = list.DescendantTrivia().Where(inner => inner.SpanStart > list.SpanStart);
        for (
            var token = list.GetLastToken();
            !token.TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia) && (token = token.GetNextToken()).Text is ";" or ")";

        )
            trivia = trivia.Concat(token.TrailingTrivia);
        return trivia.Where(inner => inner.Kind() is SyntaxKind.SingleLineCommentTrivia or SyntaxKind.MultiLineCommentTrivia);
    }
}
