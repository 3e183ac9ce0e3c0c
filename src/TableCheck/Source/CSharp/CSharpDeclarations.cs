using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Source.CSharp;

/// <summary>Leads from a member of the assembly to its syntax. A name is enough for most; overloads are told apart by their symbols.</summary>
internal sealed class CSharpDeclarations(CSharpSource source, SourceMap map, AssemblyCode code)
{
    /// <summary>For a lambda or a state machine, the declaration that it is written in. Null if the source was not found.</summary>
    public CSharpDeclaration? Of(Member member)
    {
        if (member is MethodDef generated && Holders.IsGenerated(generated))
            return OfNestedFunction(generated);
        var found = Named(member).Where(declaration => IsOfKind(declaration.Node, member));
        if (HasOverloads(member))
            found = found.Where(declaration => source.Binder.Declares(declaration.Node, member));

        // Finding a second declaration may mean parsing more files, and only the first half of a partial member needs one.
        var first = found.FirstOrDefault();
        if (first is not null && IsFirstHalf(first.Node))
            return found.FirstOrDefault(declaration => !IsFirstHalf(declaration.Node)) ?? first;
        // A constructor that the compiler wrote is made of initialisers.
        return first ?? (member is MethodDef { IsConstructor: true } ? Named(member).FirstOrDefault() : null);
    }

    /// <summary>The declarations whose code is compiled into a method or property. For a constructor, the initialisers are among them.</summary>
    public List<SyntaxNode> WithCodeOf(Member origin)
    {
        if (origin is MethodDef { IsConstructor: true })
            return [.. Named(origin).Select(declaration => CSharpFile.DeclarationOf(declaration.Node)).Distinct()];
        return Of(origin) is { } only && !IsFirstHalf(only.Node) ? [CSharpFile.DeclarationOf(only.Node)] : [];
    }

    private static bool IsFirstHalf(SyntaxNode node) =>
        node is MemberDeclarationSyntax declaration
        && declaration.Modifiers.Any(SyntaxKind.PartialKeyword)
        && !declaration.DescendantNodes().Any(part => part is BlockSyntax or ArrowExpressionClauseSyntax);

    // What syntax can tell: an initialiser is no constructor, and a record's parameter is no property if that is written out too.
    private static bool IsOfKind(SyntaxNode node, Member member) =>
        node switch
        {
            EqualsValueClauseSyntax => false,
            ParameterSyntax { Parent.Parent: TypeDeclarationSyntax type } parameter => !type.Members.Any(written =>
                Declares(written, parameter.Identifier.ValueText)
            ),
            BaseMethodDeclarationSyntax { Parent: not TypeDeclarationSyntax { Keyword.ValueText: "extension" } } method => method
                .ParameterList
                .Parameters
                .Count == (member as MethodDef)?.Signature.Parameters.Length,
            _ => true,
        };

    private static bool Declares(MemberDeclarationSyntax written, string name) =>
        (written as PropertyDeclarationSyntax)?.Identifier.ValueText == name
        || (written as FieldDeclarationSyntax)?.Declaration.Variables.Any(variable => variable.Identifier.ValueText == name) == true;

    // Namesakes with as many parameters, also those that implement an interface explicitly; or two operators or indexers of any kind.
    private static bool HasOverloads(Member member)
    {
        if (member is not (MethodDef or PropertyDef))
            return false;
        var method = member as MethodDef ?? (member as PropertyDef)?.Getter ?? (member as PropertyDef)?.Setter;
        return method is not null && member.Owner.CountOverloadsOf(method) > 1;
    }

    private CSharpDeclaration? OfNestedFunction(MethodDef function)
    {
        var holder = Holders.Of(code, function);
        if (holder == function || (holder is MethodDef method && Holders.IsGenerated(method)))
            return Named(function).FirstOrDefault();
        if (!function.Name.HasPart(">g__"))
            return Of(holder);
        var name = function.Name.AfterLast('>')[3..].Before('|');
        var namesakes = WithCodeOf(holder)
            .SelectMany(outer => outer.DescendantNodes())
            .OfType<LocalFunctionStatementSyntax>()
            .Where(local => local.Identifier.ValueText == name);
        // The compiler numbers the local functions of one name in the order in which they are written.
        var compiled = NestedFunctions
            .With(code, holder as MethodDef ?? function)
            .Where(other => other.Name.Before('|') == function.Name.Before('|'));
        var index = compiled.Count(other => NumberOf(other) < NumberOf(function));
        return (namesakes.ElementAtOrDefault(index) ?? namesakes.FirstOrDefault()) is { } node
            ? new(source, source.FileOf(node), function.Owner.Written, node)
            : null;

        static int NumberOf(MethodDef local) => int.TryParse(local.Name.AfterLast('|').AfterLast('_'), out var number) ? number : 0;
    }

    private IEnumerable<CSharpDeclaration> Named(Member member)
    {
        var owner = member.Owner.Written;
        var name = member is TypeAsMember ? CSharpFile.Itself : member.WrittenName;
        return map.FilesOf(owner, member.WrittenName)
            .Where(file => file.IsCSharp)
            .Select(source.Parse)
            .SelectMany(file => file.Named(owner, name).Select(node => new CSharpDeclaration(source, file, owner, node)));
    }
}
