using System.Reflection;
using System.Runtime.Loader;

namespace TableCheck.Tests.Discovery;

/// <summary>Random readers are run for real with every member, and the warnings are compared with what threw.</summary>
[TestClass]
[TestCategory("Slow")]
public class GeneratedReaderTests
{
    private const int ReadersPerAssembly = 200;
    private const double LeastShareReported = 0.95;

    public TestContext TestContext { get; set; } = null!;

    [TestMethod]
    public void A_warning_means_that_a_member_fails()
    {
        var (failing, reported) = (0, 0);
        for (var first = 0; first < Workspace.Cases("TABLECHECK_READERS", 600); first += ReadersPerAssembly)
        {
            var sources = Enumerable
                .Range(first, ReadersPerAssembly)
                .ToDictionary(seed => $"R{seed}", seed => new RandomReader(seed).Source());
            foreach (var level in Compiled.Levels)
            {
                var compiled = new Compiled(string.Concat(sources.Values) + RandomReader.Enum, level);
                var findings = compiled.Check().Diagnostics;
                CollectionAssert.AreEqual(Compiled.Check(NaivePrefilter.In(compiled.Request())).Diagnostics, findings);
                var warned = findings.Select(found => found.Finding.Member!.Before('.')).ToHashSet();
                var failed = Failing(compiled, sources.Keys);
                Assert.IsEmpty(
                    warned.Except(failed).ToList(),
                    $"{level}:\n{string.Concat(warned.Except(failed).Take(5).Select(name => sources[name]))}"
                );
                (failing, reported) = (failing + failed.Count, reported + warned.Count);
            }
        }
        TestContext.WriteLine($"{reported} of {failing} failing readers were reported.");
        Assert.IsGreaterThanOrEqualTo(LeastShareReported * failing, reported);
    }

    private static List<string> Failing(Compiled compiled, IEnumerable<string> readers)
    {
        var context = new AssemblyLoadContext(null, isCollectible: true);
        var assembly = context.LoadFromStream(new MemoryStream(compiled.Bytes));
        var members = Enum.GetValues(assembly.GetType("E")!).Cast<object>().ToList();
        var failing = readers
            .Where(name =>
                assembly.GetType(name)!.GetMethod("Read") is { } read
                && members.Exists(member => Throws(read, member, true) || Throws(read, member, false))
            )
            .ToList();
        context.Unload();
        return failing;
    }

    private static bool Throws(MethodInfo read, object member, bool flag)
    {
        try
        {
            read.Invoke(null, [member, flag]);
            return false;
        }
        catch (TargetInvocationException exception)
            when (exception.InnerException is IndexOutOfRangeException or ArgumentOutOfRangeException)
        {
            return true;
        }
    }
}
