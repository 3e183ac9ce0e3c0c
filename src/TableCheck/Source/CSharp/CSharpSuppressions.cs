using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TableCheck.Source.CSharp;

/// <summary><c>#pragma warning</c> and <c>[SuppressMessage]</c>, read from syntax. The compiler leaves neither in the assembly.</summary>
internal sealed class CSharpSuppressions(CSharpBinder binder, CSharpFile file, SourceLocation location, string code)
{
    private readonly int position = file.PositionOf(location);

    public bool ByPragma() =>
        file.Root.DescendantTrivia(inner => inner.ContainsDirectives)
            .Where(trivia => trivia.SpanStart < position)
            .Select(trivia => trivia.GetStructure())
            .OfType<PragmaWarningDirectiveTriviaSyntax>()
            .LastOrDefault(pragma =>
                pragma.IsActive && (pragma.ErrorCodes.Count == 0 || pragma.ErrorCodes.Any(named => named.ToString() == code))
            )
            ?.DisableOrRestoreKeyword.IsKind(SyntaxKind.DisableKeyword) == true;

    /// <summary>
    /// Whether an attribute in some file stands around the place, on another part of its type, or on the assembly and names it.
    /// </summary>
    public bool ByAttributeIn(CSharpFile other) =>
        other
            .Root.DescendantNodes()
            .OfType<AttributeSyntax>()
            .Where(IsForTheCode)
            .Any(attribute =>
                attribute.Parent!.Parent switch
                {
                    CompilationUnitSyntax => Argument(attribute, "Target") is not { } target
                        || IsTarget(target, Argument(attribute, "Scope")),
                    TypeDeclarationSyntax type when type.Modifiers.Any(SyntaxKind.PartialKeyword) => Enclosing()
                        .Any(node => NameOf(node) == NameOf(type)),
                    MethodDeclarationSyntax { Body: null, ExpressionBody: null } method
                        when method.Modifiers.Any(SyntaxKind.PartialKeyword) => Enclosing().Any(node => IsImplementationOf(method, node)),
                    var owner => other == file && owner!.Span.Contains(position),
                }
            );

    private static bool IsImplementationOf(MethodDeclarationSyntax definition, SyntaxNode node) =>
        node is MethodDeclarationSyntax method
        && method.Modifiers.Any(SyntaxKind.PartialKeyword)
        && NameOf(method) == NameOf(definition)
        && method.ParameterList.IsEquivalentTo(definition.ParameterList, topLevel: false);

    private static string? Argument(AttributeSyntax attribute, string name) =>
        TextOf(
            attribute.ArgumentList!.Arguments.FirstOrDefault(argument =>
                (argument.NameEquals?.Name ?? argument.NameColon?.Name)?.Identifier.Text == name
            )
        );

    private static string? TextOf(AttributeArgumentSyntax? argument) => (argument?.Expression as LiteralExpressionSyntax)?.Token.ValueText;

    // As a documentation comment's ID has it, without parameters.
    private static string NameOf(SyntaxNode node) => string.Join(".", node.AncestorsAndSelf().Reverse().Select(OwnName).OfType<string>());

    private static string? OwnName(SyntaxNode node) =>
        node switch
        {
            BaseNamespaceDeclarationSyntax space => space.Name.ToString(),
            TypeDeclarationSyntax { Arity: > 0 } type => $"{type.Identifier.ValueText}`{type.Arity}",
            BaseTypeDeclarationSyntax type => type.Identifier.ValueText,
            MethodDeclarationSyntax { Arity: > 0 } method => $"{method.Identifier.ValueText}``{method.Arity}",
            MethodDeclarationSyntax method => method.Identifier.ValueText,
            IndexerDeclarationSyntax => "Item",
            PropertyDeclarationSyntax property => property.Identifier.ValueText,
            ConstructorDeclarationSyntax constructor => constructor.Modifiers.Any(SyntaxKind.StaticKeyword) ? "#cctor" : "#ctor",
            VariableDeclaratorSyntax { Parent.Parent: BaseFieldDeclarationSyntax } variable => variable.Identifier.ValueText,
            _ => null,
        };

    private IEnumerable<SyntaxNode> Enclosing() =>
        file.Root.FindToken(position).Parent!.AncestorsAndSelf().Where(node => OwnName(node) is not null);

    private bool IsForTheCode(AttributeSyntax attribute) =>
        CSharpFile.NameOf(attribute.Name)?.HasPart("SuppressMessage") == true
        && attribute.ArgumentList is { Arguments: [_, var second, ..] }
        && (Argument(attribute, "checkId") ?? TextOf(second))?.Before(':').Trim() == code;

    private bool IsTarget(string target, string? scope)
    {
        if ("namespace".Equals(scope, StringComparison.OrdinalIgnoreCase))
            return false;
        var name = target.AfterLast(':').Before('(').Before('~');
        return Enclosing().Any(node => NameOf(node).HasPrefix(name + ".") || (NameOf(node) == name && HasParametersOf(target, node)));
    }

    // Binding parses every file, so it is left to the members that may have overloads.
    private bool HasParametersOf(string target, SyntaxNode declaration)
    {
        if (
            declaration is not (BaseMethodDeclarationSyntax or IndexerDeclarationSyntax)
            || declaration.Parent is not TypeDeclarationSyntax type
        )
            return true;
        var mayHaveOverloads =
            type.Modifiers.Any(SyntaxKind.PartialKeyword) || type.Members.Count(member => OwnName(member) == OwnName(declaration)) > 1;
        return !mayHaveOverloads || binder.MayBeNamedBy(declaration, target.TrimStart('~'));
    }
}
