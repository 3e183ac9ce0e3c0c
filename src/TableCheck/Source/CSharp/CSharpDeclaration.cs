using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;

namespace TableCheck.Source.CSharp;

/// <summary>A member's syntax.</summary>
internal sealed class CSharpDeclaration(CSharpSource source, CSharpFile file, TypeDef owner, SyntaxNode node) : Declaration
{
    public CSharpSource Source => source;

    public CSharpFile File => file;

    public TypeDef Owner => owner;

    public SyntaxNode Node => node;

    public override SourceLocation Name => file.LocationOf(Identifier);

    public override List<WrittenRow>? Rows => field ??= CSharpRows.Of(this, Value);

    public override SourceFile? FileOfRows => HasLookedUpNames ? null : file.File;

    /// <summary>Its rows were looked for behind a name, whose meaning other files have a say in.</summary>
    public bool HasLookedUpNames { get; set; }

    public override string? Variable =>
        node is VariableDeclaratorSyntax { Parent.Parent: not BaseFieldDeclarationSyntax } local ? local.Identifier.ValueText : null;

    public override string? Expression => Value?.ToString();

    /// <summary>The one expression that gives the member its value; null if there are several.</summary>
    public ExpressionSyntax? Value =>
        node switch
        {
            VariableDeclaratorSyntax variable => variable.Initializer?.Value ?? Assigned(),
            PropertyDeclarationSyntax property => property.Initializer?.Value
                ?? property.ExpressionBody?.Expression
                ?? (
                    property.AccessorList?.Accessors.FirstOrDefault(accessor => accessor.Keyword.Text == "get") is { } getter
                        ? Result(getter.ExpressionBody, getter.Body)
                        : null
                )
                ?? Assigned(),
            MethodDeclarationSyntax method => Result(method.ExpressionBody, method.Body),
            LocalFunctionStatementSyntax local => Result(local.ExpressionBody, local.Body),
            _ => node as ExpressionSyntax,
        };

    public SyntaxToken Identifier => NameOf(node);

    /// <summary>Where a finding about a declaration points.</summary>
    public static SyntaxToken NameOf(SyntaxNode declaration) =>
        declaration switch
        {
            VariableDeclaratorSyntax variable => variable.Identifier,
            PropertyDeclarationSyntax property => property.Identifier,
            MethodDeclarationSyntax method => method.Identifier,
            LocalFunctionStatementSyntax local => local.Identifier,
            EnumMemberDeclarationSyntax member => member.Identifier,
            BaseTypeDeclarationSyntax type => type.Identifier,
            ConstructorDeclarationSyntax constructor => constructor.Identifier,
            ParameterSyntax parameter => parameter.Identifier,
            IndexerDeclarationSyntax indexer => indexer.ThisKeyword,
            OperatorDeclarationSyntax @operator => @operator.OperatorKeyword,
            ConversionOperatorDeclarationSyntax conversion => conversion.OperatorKeyword,
            CompilationUnitSyntax { Members: [var first, ..] } => first.GetFirstToken(),
            _ => declaration.GetFirstToken(),
        };

    public override SourceLocation? Attribute(string name) => AttributeOn(node, name) is { } attribute ? file.LocationOf(attribute) : null;

    public override string? AttributeArgument(string name, int position) =>
        AttributeOn(node, name)?.ArgumentList?.Arguments.ElementAtOrDefault(position) is { NameEquals: null } argument
            ? argument.Expression.ToString()
            : null;

    private static ExpressionSyntax? Result(ArrowExpressionClauseSyntax? arrow, BlockSyntax? body) =>
        arrow?.Expression
        ?? (
            body
                ?.DescendantNodes(inner => inner is not (AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax))
                .OfType<ReturnStatementSyntax>()
                .ToList()
                is [var only]
                ? only.Expression
                : null
        );

    private ExpressionSyntax? Assigned() =>
        node.FirstAncestorOrSelf<TypeDeclarationSyntax>() is { } type && file.AssignedTo(Identifier.ValueText, type).ToList() is [var only]
            ? only
            : null;

    public static AttributeSyntax? AttributeOn(SyntaxNode node, string name) =>
        (node is VariableDeclaratorSyntax ? node.Parent!.Parent! : node)
            .ChildNodes()
            .OfType<AttributeListSyntax>()
            .SelectMany(list => list.Attributes)
            .FirstOrDefault(attribute =>
                CSharpFile.NameOf(attribute.Name) is var written && (written == name || written == name + "Attribute")
            );
}
