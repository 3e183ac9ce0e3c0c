using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Tool.Editing;

namespace TableCheck.Tool.Annotating;

/// <summary>How one file gets to name TableCheck's attributes: as it can already, with a <c>using</c>, or in full.</summary>
internal sealed class Usings(SemanticModel model, string text)
{
    private const string Namespace = "TableCheck";

    private static readonly string[] OwnNames =
    [
        "TableFor",
        "TableLength",
        "TableIndex",
        "SameLengthAs",
        "SameValuesAs",
        "CountOf",
        "EndMarker",
        "NoRow",
        "PartialTable",
        "RequiresFullTables",
        "StaticAssert",
        "CasesFor",
        "StableValues",
    ];

    private readonly CompilationUnitSyntax root = model.SyntaxTree.GetCompilationUnitRoot();

    /// <summary>What stands before an attribute's name at each of these places, and the directive to add, if any.</summary>
    public (string Prefix, TextEdit? Directive) For(List<int> locations, bool mayAdd)
    {
        if (
            locations.TrueForAll(at =>
                Attributes(at).Count > 0 && Attributes(at).TrueForAll(type => type.ContainingNamespace.ToDisplayString() == Namespace)
            )
        )
            return ("", null);
        var isHidden = locations.Exists(at =>
            model
                .LookupNamespacesAndTypes(at, name: Namespace)
                .Any(symbol => symbol is not INamespaceSymbol { ContainingNamespace.IsGlobalNamespace: true })
        );
        // A directive that only code under #if needs would be an unused one elsewhere.
        var isWanted = mayAdd && locations.Exists(at => Depth(at) == 0) && !locations.Exists(at => Attributes(at).Count > 0);
        var directive = isWanted && !MayClash() ? Directive(isHidden) : null;
        return directive is not null ? ("", directive) : (isHidden ? $"global::{Namespace}." : $"{Namespace}.", null);
    }

    private static bool ComesBefore(UsingDirectiveSyntax directive) =>
        directive is { Alias: null, StaticKeyword.RawKind: 0 }
        && directive.Name?.ToString() is { } name
        && (name.Before('.') == "System" || string.Compare(name, Namespace, StringComparison.OrdinalIgnoreCase) < 0);

    private List<ISymbol> Attributes(int at) =>
        [
            .. OwnNames
                .SelectMany(name => new[] { name, name + "Attribute" })
                .SelectMany(name => model.LookupNamespacesAndTypes(at, name: name))
                .Where(symbol =>
                    symbol.Name.Replace("Attribute", "", StringComparison.Ordinal)
                        is "TableFor"
                            or "TableLength"
                            or "CasesFor"
                            or "NoRow"
                            or "EndMarker"
                ),
        ];

    // The file names a type like one of TableCheck's, such as the TableIndex of System.Reflection.Metadata, which would become ambiguous.
    private bool MayClash() =>
        root.DescendantNodes()
            .OfType<IdentifierNameSyntax>()
            .Where(name => OwnNames.Contains(name.Identifier.ValueText.Replace("Attribute", "", StringComparison.Ordinal)))
            .Where(name => name.Parent is not QualifiedNameSyntax)
            .Any(name =>
                model.GetSymbolInfo(name).Symbol is null or INamedTypeSymbol or IMethodSymbol { MethodKind: MethodKind.Constructor }
            );

    private int Depth(int at) =>
        root.DescendantTrivia(node => node.ContainsDirectives)
            .TakeWhile(trivia => trivia.SpanStart < at)
            .Sum(trivia =>
                trivia.Kind() switch
                {
                    SyntaxKind.IfDirectiveTrivia => 1,
                    SyntaxKind.EndIfDirectiveTrivia => -1,
                    _ => 0,
                }
            );

    private TextEdit? Directive(bool isHidden)
    {
        var isInNamespace = root is { Usings: [], Members: [BaseNamespaceDeclarationSyntax { Usings: [_, ..] }] };
        var all = isInNamespace ? ((BaseNamespaceDeclarationSyntax)root.Members[0]).Usings : root.Usings;
        var line = $"using {(isInNamespace && isHidden ? "global::" : "")}{Namespace};";
        var plain = all.Where(directive => directive.GlobalKeyword.RawKind == 0 && Depth(directive.SpanStart) == 0).ToList();
        if (plain.FindLast(ComesBefore) is { } before)
        {
            var (start, end) = (before.SpanStart, before.FullSpan.End);
            return text.LineStart(end) == end
                ? TextEdit.Insert(end, text.Indentation(start) + line + text.LineBreak(start))
                : TextEdit.Insert(before.Span.End, " " + line);
        }
        return plain is [{ SpanStart: var first }, ..]
                ? TextEdit.Insert(first, line + (text.StartsLine(first) ? text.LineBreak(first) + text.Indentation(first) : " "))
            : Top() is { } top ? TextEdit.Insert(top, line + text.LineBreak(top) + text.LineBreak(top))
            : null;
    }

    // Before the first declaration and what belongs to it, but after a header comment and #define.
    private int? Top()
    {
        var first = root.AttributeLists.FirstOrDefault() ?? (SyntaxNode)root.Members[0];
        var (top, isBlank) = (first.FullSpan.Start, true);
        int? best = Depth(top) == 0 ? top : null;
        foreach (var trivia in first.GetLeadingTrivia())
        {
            var endsLine = trivia.IsKind(SyntaxKind.EndOfLineTrivia);
            var isHeader =
                trivia.Kind()
                    is SyntaxKind.DefineDirectiveTrivia
                        or SyntaxKind.UndefDirectiveTrivia
                        or SyntaxKind.EndIfDirectiveTrivia
                        or SyntaxKind.NullableDirectiveTrivia
                || (endsLine && (isBlank || first is BaseNamespaceDeclarationSyntax));
            if (text.AsSpan(trivia.FullSpan.Start).StartsWith("///") && first is not BaseNamespaceDeclarationSyntax)
                break;
            best = isHeader && Depth(trivia.FullSpan.End) == 0 ? trivia.FullSpan.End : best;
            isBlank = endsLine || trivia.IsDirective || (isBlank && trivia.IsKind(SyntaxKind.WhitespaceTrivia));
        }
        return best;
    }
}
