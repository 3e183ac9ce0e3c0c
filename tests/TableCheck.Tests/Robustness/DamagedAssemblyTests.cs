using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Tests.Robustness;

/// <summary>Mutated assemblies may give any finding, but never a fault in TableCheck, a crash or a hang.</summary>
[TestClass]
[TestCategory("Slow")]
public class DamagedAssemblyTests
{
    private const int MostShown = 25;
    private static readonly byte[] Extremes = [0x00, 0x01, 0x7F, 0x80, 0xFE, 0xFF];

    public TestContext TestContext { get; set; } = null!;

    [TestMethod]
    public void Mutations_are_survived()
    {
        var originals = Originals();
        var (count, refused) = (Workspace.Cases("TABLECHECK_MUTATIONS", 2000), 0);
        HashSet<string> faults = [];
        for (var seed = 0; seed < count; seed++)
        {
            var original = originals[seed % originals.Count];
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
            var request = original.Request() with { Content = new MemoryStream(Mutate(original.Bytes, new(seed))), ListsTables = true };
            var findings = Checker.Check(request, patience.Token).Findings;
            refused += findings.Exists(finding => finding.Code == "TBL902") ? 1 : 0;
            if (faults.Count < MostShown && findings.Find(finding => finding.Code == "TBL903") is { } fault)
                faults.Add($"{seed}: {fault.Message}");
        }
        TestContext.WriteLine($"{refused} of {count} mutations were refused as unreadable.");
        Assert.IsEmpty(faults, string.Join("\n", faults));
        Assert.IsGreaterThan(count / 10, refused, "The mutations miss the parts that are read.");
    }

    [TestMethod]
    public void A_static_method_that_is_flagged_as_an_instance_one_is_refused()
    {
        var compiled = new Compiled("enum E { A } static class T { [TableFor(typeof(E))] static int Size(E e) => 1; }");
        const int FlagsColumn = 6;
        var flags =
            RowOffset(compiled, MetadataTable.MethodDef, reader =>
                reader.MethodDefinitions.Single(method => reader.StringComparer.Equals(reader.GetMethodDefinition(method).Name, "Size"))
            ) + FlagsColumn;
        AssertRefused(compiled, bytes => bytes[flags] ^= (byte)MethodAttributes.Static, "whether it is static");
    }

    [TestMethod]
    public void An_enum_whose_fields_end_before_they_start_is_refused()
    {
        var compiled = new Compiled("enum E { A } static class T { [TableFor(typeof(E))] static int[] Rows = [1]; }");
        const int FieldListColumn = 10;
        var firstField =
            RowOffset(compiled, MetadataTable.TypeDef, reader =>
                reader.TypeDefinitions.Single(type => reader.StringComparer.Equals(reader.GetTypeDefinition(type).Name, "E"))
            ) + FieldListColumn;
        AssertRefused(compiled, bytes => bytes[firstField] += 4, "out of order");
    }

    [TestMethod]
    public void An_assembly_that_is_cut_short_is_refused()
    {
        var compiled = new Compiled("static class T { [TableLength(1)] static int[] Rows = [1]; }");
        for (var length = 0; length < compiled.Bytes.Length; length += 97)
        {
            var report = Compiled.Check(compiled.Request() with { Content = new MemoryStream(compiled.Bytes[..length]) });
            Assert.AreEqual("TBL902", report.Diagnostics.Single().Finding.Code, $"{length} bytes");
        }
    }

    [TestMethod]
    public void A_file_that_shrinks_while_it_is_read_is_not_completed_from_an_earlier_one()
    {
        var compiled = new Compiled("static class T { [TableLength(1)] static int[] Rows = [1]; }");
        Assert.IsEmpty(compiled.Check().Diagnostics);
        var report = Compiled.Check(compiled.Request() with { Content = new ShrunkStream(compiled.Bytes) });
        Assert.Contains("became shorter", report.Diagnostics.Single(found => found.Finding.Code == "TBL902").Finding.Message);
    }

    private static int RowOffset(Compiled compiled, MetadataTable table, Func<MetadataReader, EntityHandle> find)
    {
        using var image = new PEReader(new MemoryStream(compiled.Bytes));
        var reader = image.GetMetadataReader();
        var rowsBefore = MetadataTokens.GetRowNumber(find(reader)) - 1;
        return image.PEHeaders.MetadataStartOffset + reader.GetTableMetadataOffset(table) + (rowsBefore * reader.GetTableRowSize(table));
    }

    private static void AssertRefused(Compiled compiled, Action<byte[]> damage, string reason)
    {
        var bytes = (byte[])compiled.Bytes.Clone();
        damage(bytes);
        var finding = Compiled.Check(compiled.Request() with { Content = new MemoryStream(bytes) }).Diagnostics.Single().Finding;
        Assert.AreEqual("TBL902", finding.Code, finding.Message);
        Assert.Contains(reason, finding.Message);
    }

    private static List<Compiled> Originals()
    {
        var outside = new Compiled(RandomProgram.Outside, name: "Outside").Save();
        var sample = string.Concat(
            Directory
                .GetFiles(Path.Combine(Workspace.Repository, "samples/Vm"), "*.cs")
                .Order()
                .Where(file => !file.HasSuffix("Program.cs"))
                .Select(file => $"namespace Vm {{ {File.ReadAllText(file).Replace("namespace Vm;", "", StringComparison.Ordinal)} }}")
        );
        const string Field = "public static int[] Array2";
        var program = new RandomProgram(7).Source().Replace(Field, "[TableLength(4)] " + Field, StringComparison.Ordinal);
        return [.. Compiled.Levels.SelectMany(level => new Compiled[] { new(sample, level), new(program, level, libraries: outside) })];
    }

    // Most changes go to the IL and the metadata, which come first in the file.
    private static byte[] Mutate(byte[] original, Random random)
    {
        var headers = new PEHeaders(new MemoryStream(original));
        var bytes = (byte[])original.Clone();
        for (var changes = random.Next(1, 5); changes > 0; changes--)
        {
            var at = random.Next(10) switch
            {
                0 => random.Next(bytes.Length),
                < 5 => random.Next(headers.MetadataStartOffset),
                _ => headers.MetadataStartOffset + random.Next(headers.MetadataSize),
            };
            bytes[at] = random.Next(4) switch
            {
                0 => Extremes[random.Next(Extremes.Length)],
                1 => (byte)(bytes[at] ^ (1 << random.Next(8))),
                2 => (byte)(bytes[at] + 1),
                _ => (byte)random.Next(256),
            };
        }
        return bytes;
    }

    private sealed class ShrunkStream(byte[] whole) : MemoryStream(whole[..(whole.Length / 2)])
    {
        public override long Length => whole.Length;
    }
}
