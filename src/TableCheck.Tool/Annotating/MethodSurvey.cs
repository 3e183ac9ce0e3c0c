using System.Reflection.Metadata;
using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Reads.Methods;
using TableCheck.Rules.Annotated;
using TableCheck.Source.CSharp;
using TableCheck.Tables;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Annotating;

/// <summary>
/// What <c>annotate --methods</c> could write: an attribute on each method that handles every member and throws for any other value.
/// </summary>
internal sealed class MethodSurvey(AssemblyQueries queries, PlaceFinder places, BuiltProject project)
{
    public List<Proposal> Proposals { get; } = [];

    /// <summary>The methods that must get no attribute, whatever holds for another framework.</summary>
    public List<string> Refused { get; } = [];

    public MethodSurvey Run()
    {
        var annotated = queries
            .Annotations.Where(annotation => annotation.Name is "TableFor" or "CasesFor" or "PartialTable")
            .Select(annotation => annotation.Member)
            .ToHashSet();
        foreach (var method in queries.Code.Image.Types.Where(type => !type.IsGenerated).SelectMany(type => type.Methods))
        {
            if (method is { HasBody: true, IsSpecial: false } && !CompilerNames.IsGenerated(method.Name) && !annotated.Contains(method))
                queries.Guard(method, () => Consider(method));
        }
        return this;
    }

    // An attribute would only repeat the one on the table or helper that such a method hands its member to.
    private bool ChoosesByMember(MethodDef method, EnumInfo info)
    {
        var tests = places.In(method, info).Where(place => place.Kind is PlaceKind.Switch or PlaceKind.Chain);
        var tested = MemberSet.Union(tests.Select(place => place.Members));
        return tested.Count >= Math.Max(1, queries.Settings.Threshold * (queries.Layouts.Lenient(info).Members.Count - 1))
            || queries.Reads.Index.Candidates.All.Exists(table => table.Member == method && table.Enums.Contains(info));
    }

    private void Consider(MethodDef method)
    {
        if (MethodTable.EnumParameters(method) is not [var (position, info)] || !ChoosesByMember(method, info))
            return;
        var layout = queries.Layouts.Of(info, IndexMode.Key);
        var table = new MethodTable(queries.Evaluator, method, position, info, needsResults: false);
        if (layout.Members.Count == 0 || table.OfNewMember is not { Throws: true })
            return;
        var declaration = queries.Source.Find(method);
        var proposal = new Proposal(method.FullName, $"'{method.ShortName}'", project, [layout])
        {
            Location = declaration?.Name,
            Site = declaration is CSharpDeclaration written ? (written.File.File, written.Identifier.SpanStart) : null,
        };
        if (Attempts(proposal, method, table).FirstOrDefault(attempt => Holds(method, position, attempt)) is { } holding)
            Proposals.Add(holding);
        else
            Refused.Add(proposal.Identity);
    }

    // From the strictest to the most lenient. A member such as None or Max may throw, as no table is expected to have it.
    private IEnumerable<Proposal> Attempts(Proposal proposal, MethodDef method, MethodTable table)
    {
        var layout = proposal.Layouts[0];
        var real = queries
            .Layouts.Lenient(layout.Enum)
            .Members.Where(member => !member.IsNothing)
            .Select(member => member.Value)
            .ToHashSet();
        var left = layout.Members.Select(member => member.Value).Where(value => !real.Contains(value) && table.Of(value).Throws).ToArray();
        if (left.Length < layout.Members.Count && left.Length > 0)
            proposal = proposal with { Layouts = [LayoutGuess.Without(layout, member => left.Contains(member.Value))] };
        if (method.Type.Primitive == PrimitiveTypeCode.String)
            yield return proposal with
            {
                Evidence = new(Names: true),
            };
        yield return proposal;
        if (method.Type.Primitive != PrimitiveTypeCode.Void)
            yield return proposal with
            {
                AllowNull = true,
            };
    }

    private bool Holds(MethodDef method, int position, Proposal proposal)
    {
        var options = new MethodOptions(method, position, proposal.Layouts[0], proposal.Evidence.Names, proposal.AllowNull);
        return MethodRule.Holds(queries, method, options);
    }
}
