using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;

namespace TableCheck.Source.CSharp;

/// <summary>One parsed file, with its members under the names that they have in metadata.</summary>
internal sealed class CSharpFile
{
    /// <summary>The name under which an enum's own declaration stands among its members.</summary>
    public const string Itself = "";

    private const string Operator = "operator ";
    private const string Indexer = "this[]";

    private Dictionary<string, List<SyntaxNode>>? members;
    private Dictionary<int, List<SyntaxNode>>? expressionsByLine;
    private Dictionary<string, List<AssignmentExpressionSyntax>>? assignments;

    public CSharpFile(SourceFile file, CSharpParseOptions options, CancellationToken cancellation)
    {
        File = file;
        Root = CSharpSyntaxTree
            .ParseText(file.Text ?? "", options, file.Path, cancellationToken: cancellation)
            .GetCompilationUnitRoot(cancellation);
    }

    public SourceFile File { get; }

    public CompilationUnitSyntax Root { get; }

    /// <summary>The declarations of its methods, properties and fields, and of anything else that can have code.</summary>
    public IEnumerable<SyntaxNode> DeclarationsWithCode =>
        Members
            .Values.SelectMany(nodes => nodes)
            .Where(node => node is not (EnumDeclarationSyntax or EnumMemberDeclarationSyntax or ParameterSyntax))
            .Select(DeclarationOf)
            .Distinct();

    // Most files are parsed only for the compilation, which needs no index.
    private Dictionary<string, List<SyntaxNode>> Members
    {
        get
        {
            if (members is null)
            {
                members = [];
                Index(Root.Members, "", null);
            }
            return members;
        }
    }

    /// <summary>The declaration that something which <see cref="Named"/> gave is part of.</summary>
    public static SyntaxNode DeclarationOf(SyntaxNode named) =>
        named is EqualsValueClauseSyntax or GlobalStatementSyntax ? named.Parent! : named;

    /// <summary>The last name in an expression: <c>B</c> of <c>a.B</c>.</summary>
    public static string? NameOf(SyntaxNode node) =>
        node switch
        {
            SimpleNameSyntax name => name.Identifier.ValueText,
            MemberAccessExpressionSyntax access => NameOf(access.Name),
            QualifiedNameSyntax qualified => NameOf(qualified.Right),
            AliasQualifiedNameSyntax qualified => NameOf(qualified.Name),
            InvocationExpressionSyntax call => NameOf(call.Expression),
            PostfixUnaryExpressionSyntax forgiving => NameOf(forgiving.Operand),
            _ => null,
        };

    /// <summary>
    /// The declarations that a member of this name may have. The initialisers of fields and properties also count as constructors.
    /// </summary>
    public List<SyntaxNode> Named(TypeDef type, string name)
    {
        var ownName = name is ".ctor" or ".cctor" ? name : name.AfterLast('.');
        var owner = KeyOf(type);
        return Members.GetValueOrDefault($"{owner}::{ownName}") ?? Members.GetValueOrDefault($"{owner}::{UnnamedKindOf(type, name)}") ?? [];
    }

    public SourceLocation LocationOf(SyntaxNodeOrToken syntax)
    {
        var span = Root.SyntaxTree.GetMappedLineSpan(syntax.Span);
        var path = span.HasMappedPath ? Path.GetFullPath(Path.Combine(Path.GetDirectoryName(File.Path) ?? "", span.Path)) : File.Path;
        return new(path, span.StartLinePosition.Line + 1, span.StartLinePosition.Character + 1);
    }

    /// <summary>The offset of a place, which is taken not to be moved by <c>#line</c>.</summary>
    public int PositionOf(SourceLocation location)
    {
        var lines = Root.SyntaxTree.GetText().Lines;
        var line = lines[Math.Max(0, Math.Min(location.Line, lines.Count) - 1)];
        return Math.Min(line.Start + Math.Max(0, location.Column - 1), line.End);
    }

    public Stretch StretchOf(Microsoft.CodeAnalysis.Text.TextSpan span)
    {
        var lines = Root.SyntaxTree.GetLineSpan(span);
        return new(
            span.Start,
            span.End,
            lines.StartLinePosition.Line,
            lines.EndLinePosition.Line - (lines.EndLinePosition.Character == 0 && span.Length > 0 ? 1 : 0)
        );
    }

    /// <summary>The calls, indexes, casts and arrays that start inside a statement, but not inside one of its lambdas.</summary>
    public IEnumerable<SyntaxNode> ExpressionsIn(Statement statement)
    {
        expressionsByLine ??= Root.DescendantNodes()
            .Where(IsOfInterest)
            .GroupBy(node => LocationOf(node).Line)
            .ToDictionary(line => line.Key, line => line.ToList());
        var lastLine = Math.Min(statement.EndLine, statement.Line + Root.SyntaxTree.GetText().Lines.Count);
        return Enumerable
            .Range(statement.Line, Math.Max(0, lastLine - statement.Line + 1))
            .SelectMany(line => expressionsByLine.GetValueOrDefault(line) ?? [])
            .Where(node =>
                Contains(statement, LocationOf(node))
                && !(node.FirstAncestorOrSelf<AnonymousFunctionExpressionSyntax>() is { } lambda && Contains(statement, LocationOf(lambda)))
            );
    }

    /// <summary>What is assigned to a name inside a part of the file, other than null.</summary>
    public IEnumerable<ExpressionSyntax> AssignedTo(string name, SyntaxNode scope)
    {
        assignments ??= Root.DescendantNodes()
            .OfType<AssignmentExpressionSyntax>()
            .Where(assignment =>
                assignment.Parent is not InitializerExpressionSyntax && !assignment.Right.IsKind(SyntaxKind.NullLiteralExpression)
            )
            .GroupBy(assignment => NameOf(assignment.Left) ?? "")
            .ToDictionary(group => group.Key, group => group.ToList());
        return (assignments.GetValueOrDefault(name) ?? [])
            .Where(assignment => scope.Span.Contains(assignment.Span))
            .Select(assignment => assignment.Right);
    }

    // Operators and indexers have their names only in metadata.
    private static string UnnamedKindOf(TypeDef type, string name)
    {
        if (name.AfterLast('.').HasPrefix("op_"))
            return Operator;
        var isIndexer = type.Properties.Exists(property =>
            property.Signature.Parameters.Length > 0
            && (name == property.Name || name == property.Getter?.Name || name == property.Setter?.Name)
        );
        return isIndexer ? Indexer : name;
    }

    private static bool IsOfInterest(SyntaxNode node) =>
        node
            is InvocationExpressionSyntax
                or ElementAccessExpressionSyntax
                or ArrayCreationExpressionSyntax
                or InitializerExpressionSyntax
                or CollectionExpressionSyntax
                or CastExpressionSyntax;

    private static bool Contains(Statement statement, SourceLocation location) =>
        (location.Line, location.Column).CompareTo((statement.Line, statement.Column)) >= 0
        && (location.Line, location.Column).CompareTo((statement.EndLine, statement.EndColumn)) < 0;

    /// <summary>A type's metadata name, without what the compiler adds to that of a file-local one.</summary>
    public static string KeyOf(TypeDef type)
    {
        var arity = type.Name.Contains('`') ? "`" + type.Name.AfterLast('`') : "";
        var scope = type.Outer is { } outer ? KeyOf(outer) + "+" : type.Sig.Name[..^type.Name.Length];
        return scope + CompilerNames.Plain(type.Name) + arity;
    }

    private void Index(IEnumerable<MemberDeclarationSyntax> declarations, string scope, string? type)
    {
        foreach (var declaration in declarations)
        {
            switch (declaration)
            {
                case BaseNamespaceDeclarationSyntax space:
                    Index(space.Members, scope + string.Concat(space.Name.DescendantTokens().Select(token => token.ValueText)) + ".", null);
                    break;
                // The oldest Roslyn that is supported has no class for it.
                case TypeDeclarationSyntax { Keyword.ValueText: "extension" } extension:
                    Index(extension.Members, scope, type);
                    break;
                case TypeDeclarationSyntax nested
                    when scope + nested.Identifier.ValueText + (nested.Arity > 0 ? "`" + nested.Arity.Invariant() : "") is var key:
                    foreach (var parameter in nested.ParameterList?.Parameters ?? [])
                        Add(key, parameter.Identifier.ValueText, parameter);
                    Add(key, ".ctor", nested.BaseList?.Types.OfType<PrimaryConstructorBaseTypeSyntax>().FirstOrDefault());
                    Index(nested.Members, key + "+", key);
                    break;
                case EnumDeclarationSyntax values:
                    Add(scope + values.Identifier.ValueText, Itself, values);
                    Index(values.Members, scope, scope + values.Identifier.ValueText);
                    break;
                case GlobalStatementSyntax:
                    Add("Program", "Main", declaration);
                    break;
                default:
                    IndexMember(declaration, type ?? "");
                    break;
            }
        }
    }

    private void IndexMember(MemberDeclarationSyntax declaration, string type)
    {
        var constructor = declaration.Modifiers.Any(SyntaxKind.StaticKeyword) ? ".cctor" : ".ctor";
        IEnumerable<(string, SyntaxNode?)> entries = declaration switch
        {
            BaseFieldDeclarationSyntax field => field.Declaration.Variables.SelectMany(variable =>
                new (string, SyntaxNode?)[] { (variable.Identifier.ValueText, variable), (constructor, variable.Initializer) }
            ),
            PropertyDeclarationSyntax { Identifier.ValueText: var name } property =>
            [
                (name, property),
                ("get_" + name, property),
                ("set_" + name, property),
                (constructor, property.Initializer),
            ],
            IndexerDeclarationSyntax => [(Indexer, declaration)],
            OperatorDeclarationSyntax or ConversionOperatorDeclarationSyntax => [(Operator, declaration)],
            EventDeclarationSyntax { AccessorList.Accessors: var accessors } @event => accessors.Select(accessor =>
                ($"{accessor.Keyword.ValueText}_{@event.Identifier.ValueText}", (SyntaxNode?)accessor)
            ),
            DestructorDeclarationSyntax => [("Finalize", declaration)],
            MethodDeclarationSyntax method => [(method.Identifier.ValueText, method)],
            EnumMemberDeclarationSyntax member => [(member.Identifier.ValueText, member)],
            ConstructorDeclarationSyntax => [(constructor, declaration)],
            _ => [],
        };
        foreach (var (name, node) in entries)
            Add(type, name, node);
    }

    private void Add(string type, string name, SyntaxNode? node)
    {
        if (node is not null)
            members!.Ensure(type + "::" + name).Add(node);
    }
}
