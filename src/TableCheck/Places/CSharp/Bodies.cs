using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;

namespace TableCheck.Places.CSharp;

/// <summary>The parts of a declaration that Roslyn gives an operation for.</summary>
internal static class Bodies
{
    public static List<SyntaxNode> Of(SyntaxNode declaration)
    {
        SyntaxNode?[] parts = declaration switch
        {
            PropertyDeclarationSyntax property => [property.ExpressionBody, .. AccessorsOf(property), property.Initializer],
            IndexerDeclarationSyntax indexer => [indexer.ExpressionBody, .. AccessorsOf(indexer)],
            VariableDeclaratorSyntax field => [field.Initializer],
            BaseMethodDeclarationSyntax { Body: null, ExpressionBody: null } => [],
            BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or LocalFunctionStatementSyntax => [declaration],
            CompilationUnitSyntax or PrimaryConstructorBaseTypeSyntax => [declaration],
            _ => [],
        };
        return [.. parts.OfType<SyntaxNode>()];
    }

    /// <summary>For an accessor only its own, although its declaration is that of the whole property.</summary>
    public static List<SyntaxNode> Of(SyntaxNode declaration, Member member)
    {
        if (member is not MethodDef || declaration is not BasePropertyDeclarationSyntax)
            return Of(declaration);
        var isGetter = member.Name.AfterLast('.').HasPrefix("get_");
        return Of(declaration).FindAll(body => body is not EqualsValueClauseSyntax && IsGetter(body) == isGetter);
    }

    private static bool IsGetter(SyntaxNode body) => body is ArrowExpressionClauseSyntax || body.IsKind(SyntaxKind.GetAccessorDeclaration);

    private static IEnumerable<AccessorDeclarationSyntax> AccessorsOf(BasePropertyDeclarationSyntax property) =>
        (property.AccessorList?.Accessors ?? []).Where(accessor => accessor.Body is not null || accessor.ExpressionBody is not null);
}
