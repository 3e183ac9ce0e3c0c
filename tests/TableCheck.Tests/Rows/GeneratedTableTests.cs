using System.Globalization;
using CsCheck;

namespace TableCheck.Tests.Rows;

/// <summary>Generated enums and tables: a correct one gives no finding, and one fault in one row gives exactly its own.</summary>
[TestClass]
[TestCategory("Slow")]
public class GeneratedTableTests
{
    // Each takes the type of a row, the name of the table and its rows.
    private static readonly string[] Lists =
    [
        "readonly {0}[] {1} = {{\n{2}}};",
        "readonly {0}[] {1} = [\n{2}];",
        "readonly List<{0}> {1} = new() {{\n{2}}};",
        "readonly List<{0}> {1} = [\n{2}];",
        "readonly ImmutableArray<{0}> {1} = [\n{2}];",
        "readonly ImmutableList<{0}> {1} = [\n{2}];",
        "readonly IReadOnlyList<{0}> {1} = [\n{2}];",
        "readonly ReadOnlyCollection<{0}> {1} = Array.AsReadOnly(new {0}[] {{\n{2}}});",
        "readonly ReadOnlyMemory<{0}> {1} = new {0}[] {{\n{2}}};",
        "ReadOnlySpan<{0}> {1} => new {0}[] {{\n{2}}};",
        "{0}[] {1} => field ??= [\n{2}];",
        "{0}[] {1}() => [\n{2}];",
    ];

    private static readonly string[] Dictionaries =
    [
        "readonly Dictionary<E, {0}> {1} = new() {{\n{2}}};",
        "readonly SortedDictionary<E, {0}> {1} = new() {{\n{2}}};",
        "readonly FrozenDictionary<E, {0}> {1} = new Dictionary<E, {0}> {{\n{2}}}.ToFrozenDictionary();",
        "readonly ImmutableDictionary<E, {0}> {1} = new Dictionary<E, {0}> {{\n{2}}}.ToImmutableDictionary();",
        "readonly IReadOnlyDictionary<E, {0}> {1} = new Dictionary<E, {0}> {{\n{2}}}.AsReadOnly();",
    ];

    private static readonly string[] Sets =
    [
        "readonly HashSet<{0}> {1} = [\n{2}];",
        "readonly FrozenSet<{0}> {1} = [\n{2}];",
        "readonly ImmutableSortedSet<{0}> {1} = [\n{2}];",
    ];

    private enum Layout
    {
        Value,
        Ordinal,
        Bit,
        Key,
        Dictionary,
        Set,
    }

    private enum Evidence
    {
        Key,
        Names,
        Labels,
    }

    private enum Fault
    {
        None,
        Drop,
        Add,
        Swap,
        Repeat,
        Null,
    }

    [TestMethod]
    public void One_fault_gives_one_finding()
    {
        var cases = Gen.Select(
            Gen.Enum<Layout>(),
            Gen.Enum<Evidence>(),
            Gen.Int[1, 3].Array[3, 8],
            Gen.Int[0, 999],
            Gen.Int[0, 999],
            Gen.OneOfConst("byte", "short", "int", "ulong")
        );
        // CsCheck's own seed fixes only its first case, so each case gets a stream of its own.
        for (var seed = 1u; seed <= Workspace.Cases("TABLECHECK_TABLES", 150); seed++)
        {
            var (layout, evidence, steps, container, victim, underlying) = cases.Generate(new PCG(1, seed), null, out _);
            var values = steps.Select((_, index) => layout == Layout.Bit ? 1 << index : steps[..index].Sum()).ToList();
            var tables = Enum.GetValues<Fault>()
                .Select(fault => Table(layout, evidence, values, container, victim % (values.Count - 1), fault));
            var members = string.Join(", ", values.Select((value, index) => $"M{index} = {value}"));
            Snippet.Members(string.Join("\n", tables), $"record Row(E Id); enum E : {underlying} {{ {members} }}");
        }
    }

    private static string Table(Layout layout, Evidence evidence, List<int> values, int container, int victim, Fault fault)
    {
        var isKeyed = layout >= Layout.Key;
        evidence = layout switch
        {
            Layout.Set => Evidence.Labels,
            Layout.Key when evidence == Evidence.Labels => Evidence.Key,
            _ => evidence,
        };
        string Row(int member, string mark = "", bool isNull = false)
        {
            var value = evidence switch
            {
                _ when isNull => "null",
                _ when layout == Layout.Set => $"E.M{member}",
                Evidence.Key => $"new Row(E.M{member})",
                Evidence.Names => $"\"M{member}\"",
                _ => "\"text\"",
            };
            var key = layout == Layout.Dictionary ? $"[E.M{member}] = " : "";
            return $"{mark}{key}{value},{(evidence == Evidence.Labels ? $" // M{member}" : "")}\n";
        }

        var rows = values.Select((_, member) => Row(member)).ToList();
        var atName = "";
        switch (fault)
        {
            case Fault.Drop:
                (rows[victim], atName) = ("", $"<<{(isKeyed ? "TBL004" : "TBL001")} 'M{victim}' has no row>>");
                break;
            case Fault.Add:
                (rows[victim], atName) = (rows[victim] + Row(victim, isKeyed ? "<<TBL005>>" : ""), isKeyed ? "" : "<<TBL001>>");
                break;
            case Fault.Swap:
                (rows[victim], rows[victim + 1]) = (Row(victim + 1, isKeyed ? "" : $"<<TBL006 belongs to 'M{victim}'>>"), rows[victim]);
                break;
            case Fault.Repeat:
                rows[victim + 1] = Row(victim, $"<<{(isKeyed ? "TBL005" : "TBL006")} 'M{victim + 1}'>>");
                break;
            case Fault.Null when layout != Layout.Set:
                rows[victim] = Row(victim, $"<<TBL003 'M{victim}'>>", isNull: true);
                break;
        }

        var gaps = values.Select(
            (value, index) =>
                layout == Layout.Value && index > 0 ? string.Concat(Enumerable.Repeat("null,\n", value - values[index - 1] - 1)) : ""
        );
        var forms = layout switch
        {
            Layout.Dictionary => Dictionaries,
            Layout.Set => Sets,
            _ => Lists,
        };
        var options =
            (layout <= Layout.Key ? $", Index = TableIndex.{layout}" : "")
            + (evidence == Evidence.Key ? ", Key = nameof(Row.Id)" : $", {evidence} = true");
        var rowType =
            layout == Layout.Set ? "E"
            : evidence == Evidence.Key ? "Row"
            : "string";
        var written = string.Concat(gaps.Zip(rows, (gap, row) => gap + row));
        return $"[TableFor(typeof(E){options})] static "
            + string.Format(CultureInfo.InvariantCulture, forms[container % forms.Length], rowType, atName + fault, written);
    }
}
