using System.Collections;
using System.Reflection;

namespace TableCheck.Tests.Robustness;

/// <summary>The runtime's own libraries are real code whose true row counts reflection can give.</summary>
[TestClass]
[TestCategory("Slow")]
public class RuntimeLibraryTests
{
    private const BindingFlags Statics = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private delegate ReadOnlySpan<T> SpanGetter<T>();

    [TestMethod]
    [DataRow("System.Private.CoreLib")]
    [DataRow("System.Private.Xml", "TBL101 System.Xml.Schema.XsdDateTime.s_typeCodes")]
    [DataRow("System.Data.Common", "TBL106 System.Data.Function.s_functionName")]
    [DataRow("System.Text.RegularExpressions")]
    [DataRow("System.Reflection.Metadata")]
    [DataRow("Microsoft.CSharp")]
    [DataRow("Microsoft.VisualBasic.Core", "TBL107 Microsoft.VisualBasic.FileSystem.SetAttr")]
    public void Row_counts_equal_the_runtimes(string name, string known = "")
    {
        var assembly = Assembly.Load(name);
        var request = new CheckRequest(assembly.Location, Compiled.ReferencesWith(), Compiled.Settings()) { ListsTables = true };
        var result = Checker.Check(request, CancellationToken.None);
        var listed = result.Tables.ToLookup(table => table.Name, table => table.Rows);
        var actual = assembly
            .GetTypes()
            .Where(type => !type.ContainsGenericParameters && !type.FullName!.Contains('<', StringComparison.Ordinal))
            .SelectMany(TablesOf)
            .ToList();
        var counted = actual.FindAll(table => listed[table.Name].Any(rows => rows is not null));

        Assert.IsEmpty(
            counted.Where(table => !listed[table.Name].Contains(table.Rows)).Select(table => $"{table.Name} has {table.Rows} rows").ToList()
        );
        Assert.IsGreaterThanOrEqualTo(0.85 * actual.Count, counted.Count);
        // The known ones are in the libraries as they ship, and a later runtime may have mended them.
        Assert.IsEmpty(result.Findings.Select(finding => $"{finding.Code} {finding.Member}").Where(found => found != known).ToList());
    }

    // With the lowest thresholds, so that there are findings to lose.
    [TestMethod]
    public void The_scan_loses_no_finding()
    {
        List<string> FindingsOf(bool isNaive) =>
            [
                .. Compiled
                    .Framework.Select(path => new CheckRequest(
                        path,
                        Compiled.ReferencesWith(),
                        Compiled.Settings("MinRows=1", "Threshold=0.01")
                    ))
                    .SelectMany(request => Checker.Check(isNaive ? NaivePrefilter.In(request) : request, CancellationToken.None).Findings)
                    .Select(finding => $"{finding.Code} {finding.Member} {finding.Message}")
                    .Order(StringComparer.Ordinal),
            ];

        var all = FindingsOf(isNaive: true);
        Assert.IsNotEmpty(all);
        Assert.AreEqual(string.Join("\n", all), string.Join("\n", FindingsOf(isNaive: false)));
    }

    private static IEnumerable<(string Name, int Rows)> TablesOf(Type type)
    {
        var prefix = type.FullName!.Replace('+', '.') + ".";
        foreach (
            var field in type.GetFields(Statics)
                .Where(field => field.IsInitOnly && field.FieldType.IsSZArray && !field.Name.StartsWith('<'))
        )
        {
            if (Attempt(() => ((ICollection?)field.GetValue(null))?.Count) is { } rows)
                yield return (prefix + field.Name, rows);
        }
        foreach (
            var property in type.GetProperties(Statics)
                .Where(property => property.PropertyType.Name == typeof(ReadOnlySpan<>).Name && !property.CanWrite)
        )
        {
            var measure = typeof(RuntimeLibraryTests)
                .GetMethod(nameof(Measure), Statics)!
                .MakeGenericMethod(property.PropertyType.GenericTypeArguments);
            if (Attempt(() => (int?)measure.Invoke(null, [property.GetMethod])) is { } rows)
                yield return (prefix + property.Name, rows);
        }
    }

    private static int Measure<T>(MethodInfo getter) => getter.CreateDelegate<SpanGetter<T>>()().Length;

    // Some types initialise only on another operating system.
    private static int? Attempt(Func<int?> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is TargetInvocationException or TypeInitializationException)
        {
            return null;
        }
    }
}
