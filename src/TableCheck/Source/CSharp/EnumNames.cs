using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;

namespace TableCheck.Source.CSharp;

/// <summary>
/// Tells from syntax which expressions of a file name the members of an enum. Without a compilation it goes by the rules of scope:
/// if several types share the enum's name, the enclosing types and namespaces decide, and then the <c>using</c> directives.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="globals">The global directives of its project.</param>
/// <param name="namesakes">The full names of the types that the assembly knows under one simple name.</param>
internal sealed class EnumNames(CSharpFile file, List<UsingDirectiveSyntax> globals, Func<string, IEnumerable<string>> namesakes)
{
    private readonly List<UsingDirectiveSyntax> directives =
    [
        .. file
            .Root.DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
            .OfType<UsingDirectiveSyntax>(),
        .. globals,
    ];

    private readonly Dictionary<(string Written, SyntaxNode? Scope, string Enum), bool> answers = [];

    private ILookup<string, IdentifierNameSyntax> Identifiers =>
        field ??= file.Root.DescendantNodes().OfType<IdentifierNameSyntax>().ToLookup(name => name.Identifier.ValueText);

    /// <summary>A type's name as C# writes it, without generic arguments.</summary>
    public static string Plain(string metadataName) => string.Join(".", metadataName.Split('.', '+').Select(CompilerNames.Plain));

    /// <summary>Each expression that stands for a member, with that member's value, in the order of the file.</summary>
    public List<(ExpressionSyntax Node, decimal Value)> Of(EnumInfo info)
    {
        List<(ExpressionSyntax Node, decimal Value)> found = [];
        var isImported = directives.Exists(directive => directive.StaticKeyword.RawKind != 0 && Means(directive.NamespaceOrType, info));
        foreach (var field in info.Fields)
        {
            foreach (var name in Identifiers[field.Name])
            {
                if (name.Parent is MemberAccessExpressionSyntax access && access.Name == name)
                    found.AddRange(Means(access.Expression, info) ? [(access, field.Value)] : []);
                else if (
                    name.Parent is QualifiedNameSyntax { Parent: BinaryExpressionSyntax or TypePatternSyntax } qualified
                    && qualified.Right == name
                )
                    found.AddRange(Means(qualified.Left, info) ? [(qualified, field.Value)] : []);
                else if (isImported && MayBeValue(name))
                    found.Add((name, field.Value));
            }
        }
        foreach (var name in Identifiers[info.Name])
        {
            if (
                name.Parent is CastExpressionSyntax { Expression: LiteralExpressionSyntax { Token.Value: int number } } cast
                && Means(name, info)
            )
                found.Add((cast, number));
        }
        return [.. found.OrderBy(mention => mention.Node.SpanStart)];
    }

    // Not a type, a method, a named argument or what is assigned to.
    private static bool MayBeValue(IdentifierNameSyntax name) =>
        name.Parent switch
        {
            BinaryExpressionSyntax
            or ConstantPatternSyntax
            or RelationalPatternSyntax
            or CaseSwitchLabelSyntax
            or ArgumentSyntax
            or ReturnStatementSyntax
            or ArrowExpressionClauseSyntax
            or EqualsValueClauseSyntax
            or ExpressionElementSyntax
            or InitializerExpressionSyntax
            or ConditionalExpressionSyntax
            or SwitchExpressionArmSyntax => true,
            AssignmentExpressionSyntax assignment => assignment.Right == name,
            CastExpressionSyntax cast => cast.Expression == name,
            _ => false,
        };

    // Null if it is no dotted name.
    private static string? Dotted(SyntaxNode node) =>
        node switch
        {
            SimpleNameSyntax name => name.Identifier.ValueText,
            AliasQualifiedNameSyntax qualified => Dotted(qualified.Name),
            QualifiedNameSyntax qualified when Dotted(qualified.Left) is { } left => $"{left}.{Dotted(qualified.Right)}",
            MemberAccessExpressionSyntax access when Dotted(access.Expression) is { } left => $"{left}.{Dotted(access.Name)}",
            _ => null,
        };

    // The enclosing types and namespaces, the innermost first, and then the global namespace.
    private static IEnumerable<string> ScopesOf(SyntaxNode? scope)
    {
        var parts = (scope?.AncestorsAndSelf() ?? [])
            .Reverse()
            .SelectMany(node =>
                node switch
                {
                    BaseNamespaceDeclarationSyntax space => Dotted(space.Name)?.Split('.') ?? [],
                    BaseTypeDeclarationSyntax { Identifier.ValueText: [_, ..] name } => [name],
                    _ => [],
                }
            )
            .ToList();
        return Enumerable.Range(0, parts.Count + 1).Reverse().Select(count => string.Concat(parts.Take(count).Select(part => part + ".")));
    }

    private bool Means(SyntaxNode type, EnumInfo info)
    {
        if (Dotted(type) is not { } written)
            return false;
        var scope = type.Ancestors().FirstOrDefault(node => node is BaseTypeDeclarationSyntax or BaseNamespaceDeclarationSyntax);
        var question = (written, scope, info.MetadataName);
        return answers.TryGetValue(question, out var known) ? known : answers[question] = Means(written, scope, info);
    }

    private bool Means(string written, SyntaxNode? scope, EnumInfo info)
    {
        var (wanted, first) = (Plain(info.MetadataName), written.Before('.'));
        if (directives.Find(directive => directive.Alias?.Name.Identifier.ValueText == first) is { } alias)
            written = Dotted(alias.NamespaceOrType) + written[first.Length..];
        if (!("." + wanted).HasSuffix("." + written))
            return false;
        var rivals = namesakes(info.Name).Where(name => ("." + name).HasSuffix("." + written)).ToHashSet();
        var imports = directives.Where(directive => directive.Alias is null).Select(directive => Dotted(directive.NamespaceOrType));
        var meanings = ScopesOf(scope)
            .Select(outer => outer + written)
            .Concat(imports.SelectMany(import => ScopesOf(scope).Select(outer => $"{outer}{import}.{written}")));
        // What no rule here finds is a nested type of a base class, or is imported by a directive that a generator wrote.
        return meanings.FirstOrDefault(rivals.Contains) is { } meant ? meant == wanted : rivals.Count <= 1;
    }
}
