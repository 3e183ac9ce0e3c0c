using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Tests.Robustness;

/// <summary>Random initialisers are run for real. The evaluator may say unknown, but what it does say must hold in every run.</summary>
[TestClass]
[TestCategory("Slow")]
public class SoundnessTests
{
    private const int ProgramsPerAssembly = 50;
    private const int Runs = 6;
    private static readonly string[] TypeNames = ["A", "B"];

    public TestContext TestContext { get; set; } = null!;

    [TestMethod]
    public void What_is_established_holds_at_run_time()
    {
        var outside = new Compiled(RandomProgram.Outside, name: "Outside").Save();
        var (compared, established) = (0, 0);
        for (var first = 0; first < Workspace.Cases("TABLECHECK_PROGRAMS", 100); first += ProgramsPerAssembly)
        {
            var sources = Enumerable.Range(first, ProgramsPerAssembly).ToDictionary(seed => seed, seed => new RandomProgram(seed).Source());
            foreach (var level in Compiled.Levels)
            {
                var compiled = new Compiled(string.Concat(sources.Values), level, libraries: outside);
                using var image = AssemblyImage.Read(
                    new MemoryStream(compiled.Bytes),
                    compiled.AssemblyPath,
                    Compiled.ReferencesWith(outside)
                );
                var reader = new TableReader(new(new(image, CancellationToken.None)));
                for (var run = 0; run < Runs; run++)
                {
                    foreach (var (seed, field, actual) in Execute(compiled, outside, sources.Keys, run))
                    {
                        var value = reader.Read(image.FindType(field.DeclaringType!.FullName!)!.FindField(field.Name)!);
                        (compared, established) = (compared + 1, established + (value.Tables.Count > 0 ? 1 : 0));
                        Assert.IsFalse(
                            value.WhyUnknown is Thrown || value.Tables.Exists(table => table.Thrown is not null),
                            $"{level}, run {run}: {field.DeclaringType.FullName}.{field.Name} is initialised, but {value.WhyUnknown?.Reason}.\n{sources[seed]}"
                        );
                        Assert.IsTrue(
                            value.Tables.Count == 0 || value.Tables.Exists(table => Agrees(table, actual)),
                            $"{level}, run {run}: {field.DeclaringType.FullName}.{field.Name} has {actual?.Count} rows, "
                                + $"not as evaluated ({value.Rows}).\n{sources[seed]}"
                        );
                    }
                }
            }
        }
        TestContext.WriteLine($"{established} of {compared} tables were established.");
        Assert.IsGreaterThan(compared / 3, established, "An evaluator that knows nothing would be sound too.");
    }

    private static List<(int Seed, FieldInfo Field, ICollection? Value)> Execute(
        Compiled compiled,
        string outside,
        IEnumerable<int> seeds,
        int run
    )
    {
        var context = new AssemblyLoadContext(null, isCollectible: true);
        var reset = context.LoadFromStream(new MemoryStream(File.ReadAllBytes(outside))).GetType("Outside")!.GetMethod("Reset")!;
        var assembly = context.LoadFromStream(new MemoryStream(compiled.Bytes));
        List<(int, FieldInfo, ICollection?)> tables = [];
        foreach (var seed in seeds)
        {
            var types = (run % 2 == 0 ? TypeNames : TypeNames.Reverse()).Select(name => assembly.GetType($"P{seed}.{name}")!).ToList();
            try
            {
                reset.Invoke(null, [(seed * Runs) + run]);
                types.ForEach(type => RuntimeHelpers.RunClassConstructor(type.TypeHandle));
                if (run >= Runs / 2)
                    types.ForEach(type => type.GetMethod("Later")!.Invoke(null, null));
                tables.AddRange(
                    types
                        .SelectMany(type => type.GetFields())
                        .Where(field => field.FieldType != typeof(int))
                        .Select(field => (seed, field, (ICollection?)field.GetValue(null)))
                );
            }
            catch (Exception exception) when (exception is TypeInitializationException or TargetInvocationException)
            {
                // A type that fails to initialise has no tables to be wrong about.
            }
        }
        context.Unload();
        return tables;
    }

    private static bool Agrees(Table table, ICollection? actual) =>
        actual switch
        {
            Dictionary<int, int> map => (table.Growing is not null || table.Count == map.Count)
                && table.Entries!.TrueForAll(entry =>
                    entry.Key is not Number key || (map.TryGetValue((int)key.Bits, out var value) && Agrees(table, entry, value))
                ),
            IList<int> rows => table.Count == rows.Count
                && Enumerable.Range(0, rows.Count).All(index => Agrees(table, table.RowAt(index), rows[index])),
            _ => false,
        };

    private static bool Agrees(Table table, Row row, int actual) =>
        table.Changing is not null || row.Content is not Number number || number.Bits == actual;
}
