using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Source.CSharp;

/// <summary>The way into this folder. Files are parsed singly, and the <see cref="Binder"/> is asked only what syntax cannot tell.</summary>
internal sealed class CSharpSource : IDisposable
{
    private const int DeepestConstant = 4;
    private readonly SourceMap map;
    private readonly AssemblyCode code;
    private readonly CSharpParseOptions options;
    private readonly Dictionary<SourceFile, CSharpFile> parsed = [];
    private readonly Dictionary<List<SourceFile>, AnalyzerConfigurations> configurations = [];

    public CSharpSource(SourceMap map, AssemblyCode code, string? defines, string? languageVersion)
    {
        this.map = map;
        this.code = code;
        options = ParseOptions(defines, languageVersion);
        Binder = new(this, map.Files, code.Image);
        Declarations = new(this, map, code);
    }

    public CSharpBinder Binder { get; }

    public CSharpDeclarations Declarations { get; }

    public static CSharpParseOptions ParseOptions(string? defines, string? languageVersion)
    {
        // A version newer than this parser is best read as its preview.
        var version =
            languageVersion is { Length: > 0 } && LanguageVersionFacts.TryParse(languageVersion, out var known)
                ? known
                : LanguageVersion.Preview;
        return new(
            version,
            DocumentationMode.None,
            SourceCodeKind.Regular,
            (defines ?? "").Split([';', ',', ' ', '\t', '\r', '\n']).Where(SyntaxFacts.IsValidIdentifier)
        );
    }

    public void Dispose() => Binder.Dispose();

    /// <summary>The member that a name in a type's code stands for, by metadata. Labels are read in every build, and binding would parse every file.</summary>
    public CSharpDeclaration? Resolve(TypeDef scope, ExpressionSyntax name)
    {
        var qualifier = name is MemberAccessExpressionSyntax { Expression: not ThisExpressionSyntax } access
            ? CSharpFile.NameOf(access.Expression) ?? ""
            : null;
        return scope.Resolve(qualifier, CSharpFile.NameOf(name) ?? "") is { } member ? map.Find(member) as CSharpDeclaration : null;
    }

    public Expression? ExpressionAt(MethodDef method, Statement? statement, ExpressionKind kind, int ordinal)
    {
        var all = Expressions(method, statement)
            .Where(entry => statement is not null || IsInNestedFunction(entry.Node) == method.IsNestedFunction)
            .OrderBy(entry => entry.Node.Span.End)
            .ToList();
        var found = all.FindAll(entry => IsOfKind(entry.Node, kind));
        // A table may be read under a name that is not known: a variable's, a parameter's or a constant's.
        if (found.Count == 0 && !kind.IsCall)
            found = all.FindAll(entry =>
                entry.Node is ElementAccessExpressionSyntax access && !NamesATable(method.Owner.Written, access.Expression)
            );
        if (found.Count == 0)
            return null;
        var (file, node) = found[Math.Min(ordinal, found.Count - 1)];
        return new(
            file.LocationOf(node),
            (node as InvocationExpressionSyntax)?.ArgumentList.Arguments.FirstOrDefault()?.Expression.ToString()
        );
    }

    /// <summary>The local variable that a statement declares with a collection, or else the one collection that it writes out.</summary>
    public Declaration? LocalAt(MethodDef method, Statement? statement)
    {
        var made = Expressions(method, statement).Where(entry => MakesCollection(entry.Node)).ToList();
        made.RemoveAll(entry => entry.Node.Ancestors().Any(outer => made.Exists(other => other.Node == outer)));
        if (made.Count == 0 || (statement is null && made.Count > 1))
            return null;
        var (file, node) = made[0];
        var variable = node.Ancestors()
            .TakeWhile(outer => outer is not (ElementAccessExpressionSyntax or StatementSyntax or ConditionalExpressionSyntax))
            .OfType<VariableDeclaratorSyntax>()
            .FirstOrDefault();
        return variable is null && made.Count > 1 ? null : new CSharpDeclaration(this, file, method.Owner.Written, variable ?? node);
    }

    /// <summary>Of the casts to a type in some statements, the likeliest to be of a value with this name.</summary>
    public SourceLocation? CastAt(
        MethodDef method,
        List<Statement?> statements,
        TypeSig target,
        string? value,
        HashSet<SourceLocation> taken
    ) =>
        (
            from statement in statements
            from entry in Expressions(method, statement)
            where
                entry.Node is CastExpressionSyntax cast
                && CSharpFile.NameOf(cast.Type is NullableTypeSyntax nullable ? nullable.ElementType : cast.Type) == target.ShortName
            let operand = ((CastExpressionSyntax)entry.Node).Expression
            let location = entry.File.LocationOf(entry.Node)
            orderby !operand.DescendantTokens().Any(token => token.ValueText == value), operand is LiteralExpressionSyntax, taken.Contains(
                location
            )
            select location
        ).FirstOrDefault();

    public ArrayCreation? CreationAt(Member member, Statement? statement)
    {
        var found = member is MethodDef method ? Expressions(method, statement).ToList() : null;
        var nodes = found is not null
            ? found.ConvertAll(entry => entry.Node)
            : (map.Find(member) as CSharpDeclaration)?.Value?.DescendantNodesAndSelf().ToList();
        if (nodes is null || (nodes.Count == 0 && map.Find(member) is null))
            return null;
        var arrays = nodes.OfType<ArrayCreationExpressionSyntax>().ToList();
        var sizes = arrays.SelectMany(array => array.Type.RankSpecifiers.Take(1)).SelectMany(rank => rank.Sizes);
        return new(
            nodes.Exists(node => node is CollectionExpressionSyntax || node.IsKind(SyntaxKind.ArrayInitializerExpression)),
            arrays.Exists(array => array.Initializer is null),
            () => [.. sizes.Select(size => WrittenOut(member.Owner.Written, size, 0))]
        )
        {
            File =
                statement is not null && found is [var first, ..] && first.File.File == map.Files[statement.Document]
                    ? first.File.File
                    : null,
        };
    }

    /// <param name="code">A warning's code.</param>
    /// <param name="file">The file that it points at.</param>
    /// <param name="location">Where in that.</param>
    /// <param name="others">The files that may have a <c>[SuppressMessage]</c> for the code.</param>
    public bool Suppresses(string code, SourceFile file, SourceLocation location, List<SourceFile> others)
    {
        var suppressions = new CSharpSuppressions(Binder, Parse(file), location, code);
        return suppressions.ByPragma() || others.Exists(other => suppressions.ByAttributeIn(Parse(other)));
    }

    public Override SeverityOf(string code, string? path, List<SourceFile> files, bool isInCategory) =>
        (configurations.GetValueOrDefault(files) ?? (configurations[files] = new(files))).SeverityOf(code, path, isInCategory);

    private static bool IsOfKind(SyntaxNode node, ExpressionKind kind)
    {
        var target = kind.IsCall ? (node as InvocationExpressionSyntax)?.Expression : (node as ElementAccessExpressionSyntax)?.Expression;
        return target is not null && kind.Names.Contains(CSharpFile.NameOf(target));
    }

    private static bool MakesCollection(SyntaxNode node) =>
        node
            is ArrayCreationExpressionSyntax
                or CollectionExpressionSyntax
                or InitializerExpressionSyntax { RawKind: not (int)SyntaxKind.WithInitializerExpression }
        || (
            node is InvocationExpressionSyntax { Parent: EqualsValueClauseSyntax }
            && !node.DescendantNodes().OfType<ElementAccessExpressionSyntax>().Any()
        );

    private static bool NamesATable(TypeDef scope, ExpressionSyntax name) =>
        name is IdentifierNameSyntax plain
        && scope.Resolve(null, plain.Identifier.ValueText) is FieldDef { IsConstant: false } or PropertyDef;

    private static bool IsInNestedFunction(SyntaxNode node) =>
        node.Ancestors().Any(outer => outer is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax);

    private string WrittenOut(TypeDef scope, ExpressionSyntax expression, int depth) =>
        expression
        + string.Concat(
            expression
                .DescendantNodesAndSelf(node => node is not MemberAccessExpressionSyntax)
                .OfType<ExpressionSyntax>()
                .Where(name => name is IdentifierNameSyntax or MemberAccessExpressionSyntax && depth < DeepestConstant)
                .Select(name =>
                    Resolve(scope, name) is { Value: { } value } constant ? " = " + WrittenOut(constant.Owner, value, depth + 1) : ""
                )
        );

    private IEnumerable<(CSharpFile File, SyntaxNode Node)> Expressions(MethodDef method, Statement? statement)
    {
        var type = method.Owner.Written;
        if (statement is null)
        {
            return from file in map.FilesOf(type, ".ctor").Select(Parse)
                from member in file.Named(type, method.WrittenName)
                from node in member.DescendantNodes()
                select (file, node);
        }

        // Under #line, the statement's document is not the file that holds it.
        var document = map.Files[statement.Document]!;
        var isCSharp = document is { IsCompiledAsCSharp: true, Text: not null };
        return isCSharp && In(document) is [_, ..] own
            ? own
            : map.FilesOf(type, ".ctor").Where(file => file != document && file.Text!.HasPart("#line")).SelectMany(In);

        List<(CSharpFile, SyntaxNode)> In(SourceFile source) =>
            [
                .. from node in Parse(source).ExpressionsIn(statement)
                where Path.GetFileName(Parse(source).LocationOf(node).File) == Path.GetFileName(document.Path)
                select (Parse(source), node),
            ];
    }

    public CSharpFile Parse(SourceFile file) => parsed.GetValueOrDefault(file) ?? (parsed[file] = new(file, options, code.Cancellation));

    public List<CSharpFile> ParseAll(List<SourceFile> files)
    {
        var unparsed = files.Where(file => !parsed.ContainsKey(file)).ToList();
        var results = new CSharpFile[unparsed.Count];
        Parallel.For(0, unparsed.Count, new() { CancellationToken = code.Cancellation }, index =>
            results[index] = new(unparsed[index], options, CancellationToken.None)
        );
        foreach (var result in results)
            parsed[result.File] = result;
        return files.ConvertAll(Parse);
    }

    /// <summary>The file that some syntax of a compiled file is in.</summary>
    public CSharpFile FileOf(SyntaxNode node) => Parse(map.Files.At(node.SyntaxTree.FilePath)!);
}
