using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.Baselines;

/// <summary>An enum that an assembly declares or refers to.</summary>
/// <param name="Info">As it is now.</param>
/// <param name="Assembly">The one that declares it; null for the framework.</param>
/// <param name="Definition">Null if another assembly declares it.</param>
internal sealed record UsedEnum(EnumInfo Info, string? Assembly, TypeDef? Definition)
{
    /// <summary>As a baseline names it.</summary>
    public string Name => NameOf(Info.MetadataName);

    /// <param name="image">The assembly.</param>
    /// <param name="isWanted">Asked with each name before the enum is read, which for another assembly's means opening that.</param>
    public static List<UsedEnum> In(AssemblyImage image, Predicate<string> isWanted)
    {
        var (reader, found) = (image.Reader, new List<UsedEnum>());
        foreach (var handle in reader.TypeDefinitions)
        {
            if (TypeFacts.IsEnum(reader, handle) && image.Type(handle) is { IsGenerated: false } type && IsWanted(type.Sig))
                found.Add(new(type.Facts.Enum!, image.Name, type));
        }
        foreach (var handle in reader.TypeReferences)
        {
            if (
                image.ForeignEnums.MayInclude(MetadataTokens.GetToken(handle))
                && image.TypeOf(handle) is { Definition: null } type
                && IsWanted(type)
                && type.Enum is { } info
            )
                found.Add(new(info, IsOfFramework(type.Assembly) ? null : type.Assembly, null));
        }
        return found;

        // The package's own enum is only there once the package is.
        bool IsWanted(TypeSig type) => type.Name != "TableCheck.TableIndex" && isWanted(NameOf(type.Name));
    }

    /// <summary>
    /// The same, and the recorded enums of its references that it does not refer to. Source may use one as <c>(int)E.A</c> or
    /// <c>nameof(E.A)</c>, which leaves no trace in the assembly.
    /// </summary>
    public static List<UsedEnum> InReachOf(AssemblyImage image, Baseline? baseline, Predicate<string> isWanted)
    {
        var found = In(image, isWanted);
        HashSet<EnumInfo> seen = [.. found.ConvertAll(used => used.Info)];
        foreach (var recorded in baseline?.Enums ?? [])
        {
            var isElsewhere = recorded.Assembly != image.Name && isWanted(recorded.Name);
            if (isElsewhere && image.References.EnumIn(recorded.Assembly, recorded.Name) is { } info && seen.Add(info))
                found.Add(new(info, recorded.Assembly, null));
        }
        return found;
    }

    /// <summary>Only for an enum that is declared here.</summary>
    public Member MemberNamed(string name) => Definition!.Named(name).First();

    public RecordedEnum AsRecord() =>
        new(Name, Assembly, () => Info.Fields.Select(field => new RecordedMember(field.Name, field.Value)))
        {
            Storage = PrimitiveNames.Keyword(Info.Underlying),
        };

    private static bool IsOfFramework(string? assembly) =>
        assembly is null or "netstandard" or "mscorlib" or "System" || assembly.HasPrefix("System.");

    private static string NameOf(string metadataName) => CompilerNames.WithoutPathHash(metadataName).Replace('+', '.');
}
