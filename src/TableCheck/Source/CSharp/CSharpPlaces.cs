using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;

namespace TableCheck.Source.CSharp;

/// <summary>
/// Finds the switches, chains of tests and lists in C# source. Unlike IL, that keeps a case which does just what the default does.
/// </summary>
internal sealed class CSharpPlaces(CSharpSource source, SourceFiles files, AssemblyImage image)
{
    private readonly CSharpHolders holders = new(image);
    private readonly Dictionary<CSharpFile, EnumNames> names = [];
    private readonly Dictionary<(CSharpFile File, EnumInfo Enum), List<(ExpressionSyntax Node, decimal Value)>> mentions = [];

    private List<UsingDirectiveSyntax> Globals =>
        field ??= [
            .. files
                .InCSharp.Where(file => file.Text!.HasPart("global using"))
                .SelectMany(file => source.Parse(file).Root.Usings)
                .Where(directive => directive.GlobalKeyword.RawKind != 0),
        ];

    private ILookup<string, string> Namesakes => field ??= image.TypeNames.Select(EnumNames.Plain).ToLookup(name => name.AfterLast('.'));

    /// <summary>In every file. Only one that has the name of the enum, and of one of its members, is parsed.</summary>
    public List<Place> Of(EnumInfo info)
    {
        var isImported = Globals.Exists(directive =>
            (directive.Alias is not null || directive.StaticKeyword.RawKind != 0) && directive.ToString().HasPart(info.Name)
        );
        return
        [
            .. from file in files.InCSharp
            where (isImported || file.Text!.HasPart(info.Name)) && info.Fields.Exists(field => file.Text!.HasPart(field.Name))
            let parsed = source.Parse(file)
            from place in In(parsed, parsed.Root, info)
            select place,
        ];
    }

    public List<Place> In(CSharpDeclaration declaration, EnumInfo info) => In(declaration.File, declaration.Node, info);

    private static bool IsExempt(SyntaxNode node) =>
        node.Ancestors()
            .Any(outer =>
                outer is LocalFunctionStatementSyntax or AccessorDeclarationSyntax
                && CSharpDeclaration.AttributeOn(outer, "PartialTable") is not null
            );

    // A constant of the enum's type, or the zero that converts to any enum.
    private static decimal? ValueOfCase(ExpressionSyntax label, TypeDef scope, EnumInfo info)
    {
        var qualifier = label is MemberAccessExpressionSyntax access ? CSharpFile.NameOf(access.Expression) : null;
        return label is LiteralExpressionSyntax { Token.Value: int number } ? number
            : scope.Resolve(qualifier, CSharpFile.NameOf(label) ?? "") is FieldDef { IsConstant: true } field && field.Type.Enum == info
                ? field.Constant as decimal?
            : null;
    }

    private List<Place> In(CSharpFile file, SyntaxNode scope, EnumInfo info)
    {
        var named = names.GetValueOrDefault(file) ?? (names[file] = new(file, Globals, name => Namesakes[name]));
        var all = mentions.GetValueOrDefault((file, info)) ?? (mentions[(file, info)] = named.Of(info));
        var values = all.Where(mention => scope.Span.Contains(mention.Node.Span))
            .GroupBy(mention => (SyntaxNode)mention.Node)
            .ToDictionary(same => same.Key, same => same.First().Value);
        List<Place> places = [];
        foreach (var own in values.Keys.OrderBy(node => node.SpanStart).GroupBy(CSharpHolders.DeclarationOf))
        {
            if (own.Key is { } declaration && holders.Of(declaration) is { } holder)
                places.AddRange(new Finder(file, info, values, holder).In(declaration, [.. own]));
        }
        return places;
    }

    // The places of one member.
    private sealed class Finder(CSharpFile file, EnumInfo info, Dictionary<SyntaxNode, decimal> values, Member holder)
    {
        public List<Place> In(SyntaxNode declaration, List<SyntaxNode> own)
        {
            var bySwitch = own.ToLookup(CSharpCases.SwitchOf);
            var tests = bySwitch[null]
                .Select(mention => (Mention: mention, Use: CSharpCases.TestOf(mention)))
                .ToLookup(test => test.Use?.Subject);
            List<Place> places = [.. bySwitch.Where(cases => cases.Key is not null).Select(cases => Switch(cases.Key!, cases))];
            foreach (var ofOneValue in tests.Where(test => test.Key is not null))
            {
                places.AddRange(
                    Place.Chained(
                        ofOneValue
                            .GroupBy(test => CSharpCases.StatementOf(test.Mention))
                            .Select(group => Make(PlaceKind.Chain, group.Select(test => test.Mention), group.First().Use!.Value.Test))
                    )
                );
            }
            var listed = tests[null].Select(test => test.Mention).ToList();
            if (listed.Count > 0)
            {
                places.Add(
                    Make(PlaceKind.List, listed, CSharpHolders.NameOf(declaration)) with
                    {
                        AlsoNamed = [.. places.SelectMany(place => place.Members)],
                    }
                );
            }
            return places;
        }

        private Place Switch(SyntaxNode node, IEnumerable<SyntaxNode> cases)
        {
            var place = Make(PlaceKind.Switch, cases, CSharpCases.KeywordOf(node));
            place.Members.UnionWith(
                CSharpCases
                    .PlainCases(node)
                    .Where(label => !values.ContainsKey(label))
                    .Select(label => ValueOfCase(label, holder.Owner, info))
                    .OfType<decimal>()
            );
            return place;
        }

        private Place Make(PlaceKind kind, IEnumerable<SyntaxNode> nodes, SyntaxNodeOrToken at) =>
            new(kind, holder, [.. nodes.SelectMany(node => CSharpCases.Covered(node, info, values))], () => file.LocationOf(at))
            {
                IsExempt = nodes.All(IsExempt),
            };
    }
}
