using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Tool.Editing;

namespace TableCheck.Tool.Annotating;

/// <summary>Puts attributes on the declarations of one file, touching no character that it need not.</summary>
internal sealed class AttributeWriter(string text, bool addsUsings)
{
    private readonly List<(SemanticModel Model, SyntaxNode Node, string Attribute)> wanted = [];

    /// <summary>Why an attribute cannot go on a declaration; null if it can.</summary>
    public static string? ObstacleTo(SyntaxNode node)
    {
        if (MemberOf(node) is not { } member)
            return "it is not declared as a field, property or method";
        var (start, end) = member is FieldDeclarationSyntax { Declaration.Variables: [_, _, ..] }
            ? (member.SpanStart, member.Span.End)
            : (Start(member), node is VariableDeclaratorSyntax ? node.SpanStart : node.ChildTokens().LastOrDefault(IsName).SpanStart);
        return member.DescendantTrivia().Any(trivia => trivia.IsDirective && trivia.SpanStart > start && trivia.SpanStart < end)
            ? "a directive stands inside its declaration"
            : null;
    }

    /// <param name="model">A compilation that has the declaration.</param>
    /// <param name="node">The member, or one variable of a field.</param>
    /// <param name="attribute">Without brackets or namespace.</param>
    public void Add(SemanticModel model, SyntaxNode node, string attribute) => wanted.Add((model, node, attribute));

    public List<TextEdit> Edits()
    {
        List<TextEdit> edits = [];
        foreach (var compiled in wanted.GroupBy(entry => entry.Model.SyntaxTree))
        {
            var (prefix, directive) = new Usings(compiled.First().Model, text).For(
                [.. compiled.Select(entry => entry.Node.SpanStart)],
                addsUsings
            );
            edits.AddRange(directive is null || edits.Exists(edit => edit.Text.HasPart("using ")) ? [] : [directive]);
            foreach (var member in compiled.GroupBy(entry => MemberOf(entry.Node)!))
                edits.AddRange(On(member.Key, member.ToDictionary(entry => entry.Node, entry => $"[{prefix}{entry.Attribute}]")));
        }
        return edits;
    }

    private static bool IsName(SyntaxToken token) => token.IsKind(Microsoft.CodeAnalysis.CSharp.SyntaxKind.IdentifierToken);

    private static MemberDeclarationSyntax? MemberOf(SyntaxNode node) =>
        (node is VariableDeclaratorSyntax ? node.Parent!.Parent : node) as MemberDeclarationSyntax;

    // After the attributes that it has.
    private static int Start(MemberDeclarationSyntax member) =>
        (member.AttributeLists is [.., var last] ? last.GetLastToken().GetNextToken() : member.GetFirstToken()).SpanStart;

    private string After(int at) => text.StartsLine(at) ? text.LineBreak(at) + text.Indentation(at) : " ";

    // An attribute on a field is on each of its variables, so the field is split where two of them need different ones.
    private IEnumerable<TextEdit> On(MemberDeclarationSyntax member, Dictionary<SyntaxNode, string> attributes)
    {
        var field = member as FieldDeclarationSyntax;
        if (attributes.GetValueOrDefault(field?.Declaration.Variables[0] ?? (SyntaxNode)member) is { } first)
            yield return TextEdit.Insert(Start(member), first + After(Start(member)));
        for (var i = 1; i < field?.Declaration.Variables.Count; i++)
        {
            var (variables, gap) = (field.Declaration.Variables, After(field.SpanStart));
            if (attributes.GetValueOrDefault(variables[i]) is var own && own == attributes.GetValueOrDefault(variables[i - 1]))
                continue;
            var (comma, start) = (variables.GetSeparator(i - 1), variables[i].SpanStart);
            var between = text[comma.Span.End..start].TrimEnd();
            var head =
                Documentation(field)
                + text[field.SpanStart..Start(field)]
                + (own is null ? "" : own + gap)
                + text[Start(field)..field.Declaration.Type.Span.End];
            yield return new(
                comma.SpanStart,
                start,
                $";{between}{(between.Length > 0 && gap == " " ? text.LineBreak(start) : gap)}{head} "
            );
        }
    }

    // Each part keeps the documentation comment, which a project may require.
    private string Documentation(FieldDeclarationSyntax field) =>
        !text.StartsLine(field.SpanStart)
            ? ""
            : string.Concat(
                text[field.FullSpan.Start..field.SpanStart]
                    .Split('\r', '\n')
                    .Select(line => line.Trim())
                    .Where(line => line.HasPrefix("///"))
                    .Select(line => line + After(field.SpanStart))
            );
}
