using TableCheck.Analysis;
using TableCheck.Baselines;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Rules.Changed;
using TableCheck.Source;

namespace TableCheck.Tool.Showing;

/// <summary>One place that follows an enum, as <c>show</c> prints it.</summary>
internal sealed record PlaceLine(SourceLocation? Location, string Name, MemberRatio Ratio, string Protection);

/// <summary>The places of one enum in one compilation.</summary>
internal sealed record EnumPlaces(string Enum, List<PlaceLine> Lines)
{
    public static List<EnumPlaces> Named(CheckedAssembly assembly, Predicate<string> isWanted)
    {
        var queries = assembly.Queries;
        var enums = UsedEnum.InReachOf(queries.Code.Image, queries.Baseline, isWanted);
        var followers = Followers.Of(queries, assembly.Places, enums.Select(used => used.Info), leastShare: 0);
        return enums.ConvertAll(used => new EnumPlaces(
            used.Name,
            followers
                .Of(used.Info)
                .ConvertAll(follower => new PlaceLine(
                    follower.Place.Location(),
                    follower.Place.Name,
                    follower.Ratio,
                    followers.IsExempt(follower.Place) ? "nothing: it has [PartialTable]" : ProtectionOf(queries, used, follower)
                ))
        ));
    }

    private static string ProtectionOf(AssemblyQueries queries, UsedEnum used, Follower follower)
    {
        var holder = follower.Place.Holder;
        return follower.Table?.Stated is not null ? "[TableFor]"
            : queries.StatedLayouts.GetValueOrDefault(holder)?.Exists(layout => layout.Enum == used.Info) == true
                ? holder is MethodDef method && queries.Methods.ContainsKey(method) ? "[TableFor]"
                    : "[CasesFor]"
            : queries.Baseline?.Find(used) is null ? "nothing: no baseline records the enum"
            : !follower.MustFollow ? "nothing: it follows too few members"
            : IsSilenced(queries, follower.Place) ? $"nothing: {NewMemberRule.Descriptor.Code} is silenced there"
            : "the baseline";
    }

    private static bool IsSilenced(AssemblyQueries queries, Place place) =>
        queries.Source.Silencing.Of(NewMemberRule.Descriptor.Code, place.Location(), isInCategory: false)
            is Override.Suppressed
                or Override.Off;
}
