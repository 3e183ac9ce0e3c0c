using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using TableCheck.Baselines;

namespace TableCheck.Tests.Places;

/// <summary>Switches, patterns and chains are run for real with each member. Both finders must say that they follow the same ones.</summary>
[TestClass]
public class GeneratedPlaceTests
{
    private const int PerAssembly = 200;

    [TestMethod]
    public void Both_finders_follow_the_members_that_a_run_matches()
    {
        List<string> faults = [];
        foreach (var seeds in Enumerable.Range(0, Workspace.Cases("TABLECHECK_PLACES", 400)).Chunk(PerAssembly))
        {
            var places = Array.ConvertAll(seeds, seed => new RandomPlace(seed));
            foreach (var level in Compiled.Levels)
                faults.AddRange(
                    Compare(places, new(string.Join("\n", places.Select(place => place.Source)), level)).Select(fault => $"{level} {fault}")
                );
        }
        Assert.IsEmpty(faults, $"{faults.Count} faults:\n{string.Join("\n", faults.Take(12))}");
    }

    private static IEnumerable<string> Compare(RandomPlace[] places, Compiled compiled)
    {
        var context = new AssemblyLoadContext(null, isCollectible: true);
        var assembly = context.LoadFromStream(new MemoryStream(compiled.Bytes));
        var inSource = Followed(compiled.Request());
        var inIL = Followed(Finders.WithoutRoslyn(compiled.Request()));
        foreach (var place in places)
        {
            var matched = Matched(assembly, place.Namespace);
            if (inSource[place.Namespace] != matched)
                yield return $"source follows {inSource[place.Namespace]}, a run {matched}:\n{place.Source}";
            if (inIL[place.Namespace] != matched && !place.IsAmbiguousInIL)
                yield return $"IL follows {inIL[place.Namespace]}, a run {matched}:\n{place.Source}";
        }
        context.Unload();
    }

    private static string Matched(Assembly assembly, string space)
    {
        var method = assembly.GetType($"{space}.T")!.GetMethod("Of")!;
        var members = Enum.GetValues(assembly.GetType($"{space}.E")!).Cast<object>();
        return Listed(members.Where(IsMatched).Select(member => Convert.ToDecimal(member, CultureInfo.InvariantCulture)));

        bool IsMatched(object member) =>
            (int)method.Invoke(null, [member, Activator.CreateInstance(assembly.GetType($"{space}.Box")!, member), 1])! != 0;
    }

    // By namespace. If a method has come out as several places, the one that follows most stands for it.
    private static Dictionary<string, string> Followed(CheckRequest request)
    {
        Dictionary<string, string> followed = [];
        var result = Checker.Check(request with { Afterwards = Find }, CancellationToken.None);
        Assert.IsEmpty(result.Findings.FindAll(finding => finding.Code == "TBL903"));
        return followed;

        void Find(CheckedAssembly assembly)
        {
            var enums = UsedEnum.In(assembly.Queries.Code.Image, name => name.HasSuffix(".E")).ConvertAll(used => used.Info);
            var places = assembly.Places.Find(enums.ToDictionary(info => info, _ => 1));
            foreach (var info in enums)
            {
                var main = places[info].Where(place => place.IsOfTests).MaxBy(place => place.Members.Count);
                followed[info.FullName.Before('.')] = Listed(
                    info.Fields.Select(field => field.Value).Where(value => main?.Follows(value) == true)
                );
            }
        }
    }

    private static string Listed(IEnumerable<decimal> members) => $"[{string.Join(" ", members.Order())}]";
}
