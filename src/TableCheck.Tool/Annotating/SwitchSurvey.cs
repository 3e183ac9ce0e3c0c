using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Analysis;
using TableCheck.Baselines;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Rules.Annotated;
using TableCheck.Source;
using TableCheck.Source.CSharp;
using TableCheck.Tables;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Annotating;

/// <summary>
/// What <c>annotate --methods</c> writes where <c>[TableFor]</c> does not fit: <c>[CasesFor]</c>, if each switch has every case.
/// </summary>
internal sealed class SwitchSurvey(AssemblyQueries queries, PlaceFinder finder, BuiltProject project)
{
    public List<Proposal> Proposals { get; } = [];

    /// <summary>Where the switches are that lack members.</summary>
    public List<SourceLocation> Partial { get; } = [];

    /// <param name="taken">The declarations that get another attribute.</param>
    public SwitchSurvey Run(HashSet<string> taken)
    {
        var annotated = queries.Annotations.Select(annotation => annotation.Member).ToHashSet();
        var enums = UsedEnum
            .In(queries.Code.Image, _ => project.IsCSharp)
            .Select(used => used.Info)
            .Where(info => !info.IsFlags)
            .Distinct()
            .ToList();
        var places = finder.Find(enums.ToDictionary(info => info, _ => 1));
        foreach (var info in enums)
        {
            foreach (var switches in CasesForRule.MainValuesOfSwitches(places[info]).GroupBy(place => place.Holder))
            {
                if (
                    !annotated.Contains(switches.Key)
                    && queries.Source.Find(switches.Key) is CSharpDeclaration declaration
                    && project.Sources.Contains(declaration.File.File.Path)
                    && !project.IsBuildProduct(declaration.File.File.Path)
                    && declaration.Node is BaseMethodDeclarationSyntax or BasePropertyDeclarationSyntax or VariableDeclaratorSyntax
                )
                    Consider(switches.Key, declaration, info, [.. switches], taken);
            }
        }
        return this;
    }

    // A member such as None or Max may lack its case, as no switch is expected to have it.
    private void Consider(Member holder, CSharpDeclaration declaration, EnumInfo info, List<Place> switches, HashSet<string> taken)
    {
        var real = queries.Layouts.Lenient(info).Members.FindAll(member => !member.IsNothing);
        var layout = LayoutGuess.Without(queries.Layouts.Of(info, IndexMode.Key), member =>
            !switches.TrueForAll(place => place.Follows(member.Value))
        );
        var proposal = new Proposal(holder.FullName, $"'{holder.ShortName}'", project, [layout])
        {
            Attribute = "CasesFor",
            Location = declaration.Name,
            Site = (declaration.File.File, declaration.Identifier.SpanStart),
        };
        var lacking = switches.FindAll(place => !real.TrueForAll(member => place.Follows(member.Value)));
        if (taken.Contains(proposal.Identity))
            return;
        Partial.AddRange(lacking.Select(place => place.Location()).OfType<SourceLocation>());
        if (lacking.Count == 0 && real.Count > 1 && layout.Options.Include.Length == 0 && taken.Add(proposal.Identity))
            Proposals.Add(proposal);
    }
}
