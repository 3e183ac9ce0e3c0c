using System.Text;

namespace TableCheck.Tests.Lengths;

[TestClass]
public class PlaceTests
{
    private const string Awkward = """
        namespace A.@event
        {
            partial class Outer<X> { static readonly int[] Rows = []; }
            partial class Outer<X>
            {
                class Inner { [TableLength(1)] static readonly int[] <<TBL002>>Rows = []; }
                class Inner<Y> { [TableLength(1)] static readonly int[] Fine = [1], <<TBL002>>Rows = [], <<TBL002>>@class = []; }
                [TableLength(1)] static readonly int[] <<TBL002>>Esc\u0061ped = [];
        #if SNIPPET
        		[TableLength(1)]	static readonly int[] <<TBL002>>Conditional = [];
        #else
                [TableLength(1)] static readonly int[] Conditional = [];
        #endif
                [field: TableLength(1)] static int[] <<TBL002>>Backed { get; } = [];
            }
            class Outer : IRows { [TableLength(1)] int[] IRows.<<TBL002>>Rows => []; }
            interface IRows { int[] Rows { get; } }
            file static class Local { [TableLength(1)] static readonly int[] <<TBL002>>Rows = []; }
            static class Extensions
            {
                extension(string) { [TableLength(1)] public static int[] <<TBL002>>Inside => []; }
                [TableLength(1)] static readonly int[] <<TBL002>>After = [];
                static int[] Overloaded(int n) { [TableLength(1)] static int[] <<TBL002>>Nested() => []; return Nested(); }
                [TableLength(1)] static int[] <<TBL002>>Overloaded() => [];
                static readonly int[] Pair = [7, 8];
                [TableLength(2)] static readonly int[] Zero = [7, 0];
                [TableLength(2)] static readonly int[] <<TBL003>>Slots = Make();
                static int[] Make() { var rows = new int[2]; rows[0] = 7; return rows; }
                static int Read(int n)
                {
                    StaticAssert.That(true); <<TBL008>>StaticAssert.That(Pair.Length == 1);
                    Func<int> late = () => StaticAssert.Value(true, 1) + <<TBL008>>StaticAssert.Value(false, 2);
                    return Pair[1] + <<TBL104>>Pair[2];
                }
            }
        }
        """;

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void Awkward_declarations(bool withSymbols) => Snippet.Check(Awkward, withSymbols, []);

    [TestMethod]
    public void The_symbols_alone_lead_to_the_source()
    {
        var compiled = new Compiled(Snippet.Unmarked(Awkward));
        Snippet.Compare(Awkward, Compiled.Check(compiled.Request() with { Source = new() }).Diagnostics, "from the PDB");
    }

    [TestMethod]
    public void Source_that_has_changed_since_the_build_is_not_trusted()
    {
        var compiled = new Compiled(
            "static class T { [TableFor(typeof(Side), Labels = true)] static readonly int[] Rows = [/* Right */ 1, /* Left */ 2]; }"
                + Snippet.Enums
        );
        File.WriteAllText(
            compiled.SourcePath,
            File.ReadAllText(compiled.SourcePath).Replace("Right */ 1, /* Left", "Left */ 1, /* Right", StringComparison.Ordinal)
        );
        Assert.AreEqual("TBL009", Compiled.Check(compiled.Request() with { Source = new() }).Diagnostics.Single().Finding.Code);
    }

    [TestMethod]
    public void Line_directives_are_followed()
    {
        var compiled = new Compiled(
            "static class T\n{\n#line 40 \"Model.tt\"\n  [TableLength(1)] static int[] Rows = [];\n  static void M() { int n = 0; StaticAssert.That(false); }\n}"
        );
        var template = Path.Combine(compiled.Folder, "Model.tt");
        CollectionAssert.AreEqual(
            new Source.SourceLocation[] { new(template, 40, 33), new(template, 41, 32) },
            compiled.Check().Diagnostics.ConvertAll(found => found.Location)
        );
    }

    [TestMethod]
    [DataRow("utf-8", true, "\r\n")]
    [DataRow("utf-8", false, "\r")]
    [DataRow("utf-16", true, "\n")]
    [DataRow("utf-16BE", true, "\u2028")]
    [DataRow("latin1", false, "\n")]
    public void Any_encoding_and_line_ending(string encoding, bool withMark, string newLine)
    {
        const string Marked = "static class T // é\n{\n\t/* é ü */ [TableLength(1)] static int[] <<TBL002>>Rows = [];\n}";
        var compiled = new Compiled(Snippet.Unmarked(Marked));
        var saved = Encoding.GetEncoding(encoding);
        var text = Snippet.Unmarked(Marked).Replace("\n", newLine, StringComparison.Ordinal);
        File.WriteAllBytes(compiled.SourcePath, [.. withMark ? saved.GetPreamble() : [], .. saved.GetBytes(text)]);
        Snippet.Compare(Marked, compiled.Check().Diagnostics, encoding);
    }
}
