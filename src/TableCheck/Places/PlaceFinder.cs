using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Places.Compiled;
using TableCheck.Places.CSharp;
using TableCheck.Source;

namespace TableCheck.Places;

/// <summary>
/// Finds the switches, chains and lists that deal with enums. C# is read as the compiler binds it, and all else from IL.
/// Binding costs seconds, so it is done only where the text or the IL shows that there may be a place.
/// </summary>
internal sealed class PlaceFinder(AssemblyCode code, SourceMap source)
{
    private readonly Dictionary<EnumInfo, EnumValues> values = [];
    private readonly Dictionary<EnumInfo, CompiledPlaces> compiledByEnum = [];
    private readonly Dictionary<EnumInfo, CaseProof> proofs = [];

    public EnumValues ValuesOf(EnumInfo info) => values.GetValueOrDefault(info) ?? (values[info] = new(info));

    /// <summary>In the whole assembly.</summary>
    /// <param name="fewestMembers">For each enum, how many members a place must follow not to be left out.</param>
    public ILookup<EnumInfo, Place> Find(Dictionary<EnumInfo, int> fewestMembers)
    {
        var enums = fewestMembers.Keys.Select(ValuesOf).ToList();
        var inIL = new CompiledPlaces(code, source, enums)
            .InAssembly()
            .FindAll(found => found.Place.Members.Count >= fewestMembers[found.Place.Enum.Enum]);
        var hints = new TextHints(code.Image, source.Files.InCSharp, fewestMembers);
        var needsBinding = hints.Files.Count > 0 || (inIL.Count > 0 && source.Files.InCSharp.Count > 0);
        var bound = needsBinding ? Bind(enums, places => places.InAssembly(hints, inIL)) : null;
        return (bound ?? inIL.ConvertAll(found => found.Place)).ToLookup(place => place.Enum.Enum);
    }

    /// <summary>In one member, with its lambdas and local functions.</summary>
    public List<Place> In(Member member, EnumInfo info)
    {
        var bound = source.Files.InCSharp.Count > 0 ? Bind([ValuesOf(info)], places => places.In(member)) : null;
        return bound ?? CompiledFor(info).In(member);
    }

    /// <summary>Whether IL alone proves that a member has a case for each of these values, wherever <c>[CasesFor]</c> asks for one.</summary>
    public bool ProvesCases(Member member, EnumInfo info, MemberSet needed) =>
        (proofs.GetValueOrDefault(info) ?? (proofs[info] = new(code, source, ValuesOf(info)))).Holds(member, needed);

    private T? Bind<T>(List<EnumValues> enums, Func<BoundPlaces, T?> ask)
        where T : class => source.CSharp is null ? null : source.Surviving(() => ask(new(source, code, enums)));

    private CompiledPlaces CompiledFor(EnumInfo info) =>
        compiledByEnum.GetValueOrDefault(info) ?? (compiledByEnum[info] = new(code, source, [ValuesOf(info)]));
}
