using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;

namespace TableCheck.Source.CSharp;

/// <summary>Leads from syntax to the member of the assembly that it is written in.</summary>
internal sealed class CSharpHolders(AssemblyImage image)
{
    private ILookup<string, TypeDef> Types => field ??= image.Types.Where(type => !type.IsGenerated).ToLookup(CSharpFile.KeyOf);

    /// <summary>The member's declaration, or its variable of a field; null in an attribute or in an enum.</summary>
    public static SyntaxNode? DeclarationOf(SyntaxNode node) =>
        node.Ancestors()
            .FirstOrDefault(outer =>
                outer
                    is AttributeSyntax
                        or MemberDeclarationSyntax
                        or VariableDeclaratorSyntax { Parent.Parent: BaseFieldDeclarationSyntax }
            ) switch
        {
            AttributeSyntax or EnumMemberDeclarationSyntax => null,
            GlobalStatementSyntax statement => statement.Parent,
            var declaration => declaration,
        };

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
            CompilationUnitSyntax { Members: [var first, ..] } => first.GetFirstToken(),
            _ => declaration.GetFirstToken(),
        };

    /// <summary>Null if its type was not compiled.</summary>
    public Member? Of(SyntaxNode declaration)
    {
        var file = Path.GetFileNameWithoutExtension(declaration.SyntaxTree.FilePath);
        if (Types[KeyOf(declaration)].OrderBy(type => CompilerNames.FileOf(type.Name) != file).FirstOrDefault() is not { } owner)
            return null;
        var name = declaration switch
        {
            ConstructorDeclarationSyntax constructor => constructor.Modifiers.Any(SyntaxKind.StaticKeyword) ? ".cctor" : ".ctor",
            TypeDeclarationSyntax => ".ctor",
            IndexerDeclarationSyntax => "Item",
            CompilationUnitSyntax => "<Main>$",
            ConversionOperatorDeclarationSyntax conversion => conversion.ImplicitOrExplicitKeyword.Text == "implicit"
                ? "op_Implicit"
                : "op_Explicit",
            _ => NameOf(declaration).ValueText,
        };
        // An explicit implementation has its interface's name before its own, and an extension property is only its getter here.
        var members = owner.Named(name) is [_, ..] own
            ? own
            : owner
                .Properties.Concat<Member>(owner.Methods)
                .Where(member => member.Name.AfterLast('.') == name || member.Name == "get_" + name);
        return members
            .OrderBy(member =>
                member is MethodDef method && declaration is MemberDeclarationSyntax written ? Overloads.Distance(written, method) : 0
            )
            .FirstOrDefault()
            ?? new TypeAsMember(owner);
    }

    private static string KeyOf(SyntaxNode declaration)
    {
        var types = declaration
            .AncestorsAndSelf()
            .OfType<TypeDeclarationSyntax>()
            .Where(type => type is not ExtensionBlockDeclarationSyntax)
            .Reverse()
            .Select(type => type.Identifier.ValueText + (type.Arity > 0 ? "`" + type.Arity.Invariant() : ""));
        var spaces = declaration
            .Ancestors()
            .OfType<BaseNamespaceDeclarationSyntax>()
            .Reverse()
            .Select(space => string.Concat(space.Name.DescendantTokens().Select(token => token.ValueText)) + ".");
        return declaration is CompilationUnitSyntax ? "Program" : string.Concat(spaces) + string.Join("+", types);
    }
}
