using TableCheck.Baselines;
using TableCheck.Places;

namespace TableCheck.Tool.Accepting;

/// <summary>The enums of one compilation that belong in a baseline.</summary>
/// <param name="Assembly">Its name.</param>
/// <param name="Declared">Its own.</param>
/// <param name="Followed">Those of packages and the framework that some place in it follows, or that are recorded already.</param>
internal sealed record EnumCensus(string Assembly, List<RecordedEnum> Declared, List<RecordedEnum> Followed)
{
    /// <param name="assembly">The compilation.</param>
    /// <param name="counted">The assemblies that have a census of their own for the same baseline.</param>
    public static EnumCensus Of(CheckedAssembly assembly, HashSet<string> counted)
    {
        var queries = assembly.Queries;
        var used = UsedEnum.In(queries.Code.Image, _ => true);
        var foreign = used.FindAll(other => other.Definition is null && !counted.Contains(other.Assembly ?? ""));
        var unrecorded = foreign.Where(other => queries.Baseline?.Find(other) is null).Select(other => other.Info);
        var followers = Followers.Of(queries, assembly.Places, unrecorded, queries.Settings.Threshold);
        var followed = foreign.FindAll(other =>
            queries.Baseline?.Find(other) is not null || followers.Of(other.Info).Exists(follower => follower.MustFollow)
        );
        var declared = used.Where(own => own.Definition is not null)
            .Select(own => queries.Stored.Find(numbers => numbers.Enum == own.Info)?.Accepted() ?? own.AsRecord());
        return new(queries.Code.Image.Name, [.. declared], followed.ConvertAll(other => other.AsRecord()));
    }

    /// <summary>The records after accepting. Those of assemblies that were not counted are kept.</summary>
    public static List<RecordedEnum> Merge(List<RecordedEnum> earlier, List<EnumCensus> all)
    {
        var counted = all.Select(census => census.Assembly).ToHashSet();
        var merged = earlier.Where(recorded => !counted.Contains(recorded.Assembly ?? "")).ToDictionary(recorded => recorded.Key);
        foreach (var now in United(all.SelectMany(census => census.Declared)))
            merged[now.Key] = now;

        // A project that was not counted may use another version of the package or framework, so no name is dropped.
        foreach (var now in United(all.SelectMany(census => census.Followed)).Where(now => !counted.Contains(now.Assembly ?? "")))
        {
            var (names, before) = (now.Members.Select(member => member.Name).ToHashSet(), merged.GetValueOrDefault(now.Key));
            merged[now.Key] = before is { IsStable: true }
                ? before
                : now.With([.. now.Members, .. before?.Members.Where(member => !names.Contains(member.Name)) ?? []]);
        }
        return [.. merged.Values];
    }

    // Frameworks and configurations may each have members of their own.
    private static IEnumerable<RecordedEnum> United(IEnumerable<RecordedEnum> records) =>
        records
            .GroupBy(recorded => recorded.Key)
            .Select(builds =>
                builds
                    .MinBy(recorded => recorded.Storage, StringComparer.Ordinal)!
                    .With([
                        .. builds
                            .SelectMany(recorded => recorded.Members)
                            .OrderBy(member => member.IsRetired)
                            .DistinctBy(member => (member.Name, member.Value)),
                    ])
            );
}
