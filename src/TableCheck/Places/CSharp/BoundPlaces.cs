using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Places.Compiled;
using TableCheck.Source;
using TableCheck.Source.CSharp;

namespace TableCheck.Places.CSharp;

/// <summary>The way into this folder. It finds places in the operations that Roslyn binds, where each name has its meaning.</summary>
internal sealed class BoundPlaces(SourceMap map, AssemblyCode code, List<EnumValues> enums)
{
    private readonly CSharpSource source = map.CSharp!;
    private readonly EnumConstants constants = new(map.CSharp!.Binder, enums);
    private readonly Dictionary<SyntaxNode, Reading> readings = [];

    /// <summary>In the code that the text or the IL points to. Where that does not bind, the places in IL stay.</summary>
    public List<Place> InAssembly(TextHints hints, List<CompiledPlace> inIL)
    {
        foreach (var file in hints.Files)
        {
            foreach (var declaration in source.Parse(file).DeclarationsWithCode)
            {
                if (hints.MayHavePlace(file, declaration.Span.Start, declaration.Span.End))
                    Read(declaration);
            }
        }
        var boundOrigins = inIL.Select(found => found.Origin).Distinct().Where(ReadAllOf).ToHashSet();
        var onlyInIL = inIL.FindAll(found => !boundOrigins.Contains(found.Origin) || source.Declarations.Of(found.Place.Holder) is null);
        var unbound = onlyInIL.Select(found => (found.Place.Enum, found.Place.Holder)).ToHashSet();
        var inSource = readings.Values.SelectMany(reading => reading.Places);
        return [.. inSource.Where(place => !unbound.Contains((place.Enum, place.Holder))), .. onlyInIL.Select(found => found.Place)];
    }

    /// <summary>Null if the member's source is missing or does not bind.</summary>
    public List<Place>? In(Member member)
    {
        if (source.Declarations.Of(member) is not { } declaration || !source.Binder.Compiles(declaration.Node))
            return null;
        var reading = Read(
            declaration.Node,
            Bodies.Of(declaration.Node, member),
            member is MethodDef method ? Holders.Of(code, method) : member
        );
        return reading.Binds ? reading.Places : null;
    }

    private bool ReadAllOf(Member origin) =>
        source.Declarations.WithCodeOf(origin).ConvertAll(Read) is [_, ..] all && all.TrueForAll(reading => reading.Binds);

    private Reading Read(SyntaxNode declaration)
    {
        if (readings.TryGetValue(declaration, out var known))
            return known;
        var member = source.Binder.MemberOf(declaration);
        var holder = member is MethodDef method ? Holders.Of(code, method) : member;
        var reading = holder is null ? null : map.Surviving(() => Read(declaration, Bodies.Of(declaration), holder));
        return readings[declaration] = reading ?? new([], Binds: false);
    }

    private Reading Read(SyntaxNode declaration, List<SyntaxNode> bodies, Member holder)
    {
        var file = source.FileOf(declaration);
        var model = source.Binder.ModelOf(declaration);
        var binds = !declaration.GetDiagnostics().Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Dictionary<EnumValues, HolderPlaces> holders = [];
        foreach (var syntax in bodies)
        {
            if (model.GetOperation(syntax, code.Cancellation) is not { } body)
            {
                binds = false;
                continue;
            }
            binds &= !body.Descendants().Any(HidesAPlace);
            var tests = new WrittenTests(body, constants);
            var groups = new WrittenGroups(tests, file);
            foreach (var value in tests.Values)
                HolderFor(value.Enum).AddTests(groups.Of(value));
            foreach (var (values, mention) in new WrittenMentions(tests, groups, constants, file).All())
                HolderFor(values).Mentions.Add(mention);
        }
        return new([.. holders.Values.SelectMany(places => places.ToPlaces())], binds);

        HolderPlaces HolderFor(EnumValues values) =>
            holders.GetValueOrDefault(values)
            ?? (holders[values] = new(values, holder, () => file.LocationOf(CSharpDeclaration.NameOf(declaration))));
    }

    // A name that does not bind, such as one of generated code that has left no source, matters only where it meets a test or a member.
    private bool HidesAPlace(IOperation operation)
    {
        if (operation is not IInvalidOperation && operation.Type?.TypeKind != Microsoft.CodeAnalysis.TypeKind.Error)
            return false;
        var user = operation.Parent;
        while (user is IConversionOperation)
            user = user.Parent;
        var isTested =
            user is ISwitchOperation or ISwitchExpressionOperation or ICaseClauseOperation or IIsPatternOperation or IPatternOperation;
        var neighbours = operation.ChildOperations.Concat(user?.ChildOperations ?? []);
        return isTested || operation is IPatternOperation || neighbours.Any(neighbour => constants.EnumOf(neighbour) is not null);
    }

    private sealed record Reading(List<Place> Places, bool Binds);
}
