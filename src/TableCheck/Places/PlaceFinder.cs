using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Source;
using TableCheck.Source.CSharp;

namespace TableCheck.Places;

/// <summary>
/// The way into this folder: the switches, chains and lists that deal with some enums. C# is read as it is written, and all else from IL.
/// </summary>
internal sealed class PlaceFinder(AssemblyCode code, SourceMap source, List<EnumInfo> enums)
{
    private CompiledPlaces Compiled => field ??= Compile();

    /// <summary>In the whole assembly, for one of the enums.</summary>
    public List<Place> Of(EnumInfo info) =>
        [
            .. source.Files.InCSharp.Count > 0 ? InSource(info) : [],
            .. source.IsAllCSharp ? [] : Compiled.Of(info).Where(place => place.Members.Count > 0),
        ];

    /// <summary>In one member, with its lambdas and local functions.</summary>
    public List<Place> In(Member member, EnumInfo info)
    {
        if (source.Files.InCSharp.Count > 0 && InSource(member, info) is { } written)
            return written;
        var holder = member is MethodDef method ? Holders.Of(code, method) : member;
        return Compiled.Of(info).FindAll(place => place.Holder == holder && place.Members.Count > 0);
    }

    // Apart, so that the parser is not loaded for an assembly that has no C# source.
    private List<Place> InSource(EnumInfo info) => source.CSharp.Places.Of(info);

    private List<Place>? InSource(Member member, EnumInfo info) =>
        source.Find(member) is CSharpDeclaration declaration ? source.CSharp.Places.In(declaration, info) : null;

    private CompiledPlaces Compile()
    {
        var places = new CompiledPlaces(code, source, enums);
        foreach (
            var method in code.Image.Types.SelectMany(type => type.Methods).Where(method => method.HasBody && !source.HasCSharpOf(method))
        )
            places.Add(method);
        return places;
    }
}
