namespace TableCheck.Tests.Lengths;

[TestClass]
public class EnumLayoutTests
{
    [TestMethod]
    [DataRow("enum E { A, B, Count }", "", 2)]
    [DataRow("enum E { A, B, ITEM_COUNT }", "", 2)]
    [DataRow("enum E { A, B, n_items }", "", 2)]
    [DataRow("enum E { A, Count, B }", "", 3)]
    [DataRow("enum E { A, B, Count = B }", "", 2)]
    [DataRow("enum E { A, B, Max }", "", 3)]
    [DataRow("enum E { A, Count, [EndMarker] End }", "", 2)]
    [DataRow("enum E { A, Count, [NoRow] Later }", "", 1)]
    [DataRow("enum E { A, [NoRow] B, C }", "", 3)]
    [DataRow("enum E { A, [NoRow] B, C }", ", Index = TableIndex.Ordinal", 2)]
    [DataRow("enum E { A, B, Count }", ", Include = E.Count", 3)]
    [DataRow("enum E { A, B, Count }", ", Last = E.Count", 3)]
    [DataRow("enum E { A, Count, Other }", ", Except = E.Other", 1)]
    [DataRow("enum E { A, B, C }", ", Except = new object[] { E.A, E.C }", 2)]
    [DataRow("enum E { A, B, C }", ", Except = E.A, Index = TableIndex.Ordinal", 2)]
    [DataRow("enum E { B = 5, A = 2 }", "", 6)]
    [DataRow("enum E { B = 5, A = 2 }", ", First = E.A", 4)]
    [DataRow("enum E : sbyte { A = -128, B = 127 }", ", First = E.A", 256)]
    [DataRow("enum E : long { A = long.MinValue, B = long.MaxValue }", ", Index = TableIndex.Ordinal", 2)]
    [DataRow("enum E : uint { A = uint.MaxValue - 1, B }", ", First = E.A", 2)]
    [DataRow("enum E { A = -2, B = -1 }", "", 0)]
    [DataRow("enum E { }", "", 0)]
    [DataRow("enum E { A, B, C }", ", Stride = 3, Spare = 2", 11)]
    [DataRow("[Flags] enum E { None, A = 1, C = 4 }", "", 6)]
    [DataRow("[Flags] enum E { None, A = 1, B = 2, All = ~0 }", "", 4)]
    [DataRow("[Flags] enum E { None, A = 1, C = 4, Both = 5 }", ", Index = TableIndex.Bit", 3)]
    [DataRow("[Flags] enum E { A = 1, Sign = 1 << 31 }", ", Index = TableIndex.Bit", 32)]
    [DataRow("[Flags] enum E : ulong { A = 1, B = 16, Top = 1UL << 63 }", ", Index = TableIndex.Bit, First = E.B", 60)]
    public void A_layout_needs_exactly_its_rows(string declaration, string options, int rows) =>
        Snippet.Members(
            $"""
            [TableFor(typeof(E){options})] static readonly byte[] Right = new byte[{rows}];
            [TableFor(typeof(E){options})] static readonly byte[] <<TBL001 needs {rows}>>Long = new byte[{rows + 1}];
            {(
                rows > 0
                    ? $"[TableFor(typeof(E){options})] static readonly byte[] <<TBL001 needs {rows}>>Short = new byte[{rows - 1}];"
                    : ""
            )}
            """,
            declaration
        );

    [TestMethod]
    public void Messages_say_what_to_write() =>
        Snippet.Members(
            """
            [TableFor(typeof(Suit))] static readonly int[] <<TBL001 'T.A' has 3 rows but 'Suit' needs 4: 'Spade' has no row. Add one, or write Except = Suit.Spade.>>A = [1, 2, 3];
            [TableFor(typeof(Suit), Except = Suit.Spade)] static readonly int[] <<TBL001 Except = new[] { Suit.Spade, Suit.Heart }>>B = [1, 2];
            [TableFor(typeof(Suit))] static readonly int[] <<TBL001 Spare = 1>>C = [1, 2, 3, 4, 5];
            [TableFor(typeof(Side))] static readonly int[] <<TBL001 Stride = 3>>D = new int[6];
            [TableFor(typeof(High))] static readonly int[] <<TBL001 First = High.A>>F = [1, 2];
            [TableFor(typeof(Bits))] static readonly int[] <<TBL001 TableIndex.Bit>>G = [1, 2, 3];
            [TableFor(typeof(Bits))] static readonly int[] <<TBL001 every combination>>H = new int[5];
            [TableFor(typeof(Ends))] static readonly int[] <<TBL001 put [EndMarker] on it>>I = [1];
            [TableFor(typeof(Wide))] static readonly int[] <<TBL001 needs 18446744073709551616>>J = [1, 2, 3];
            [TableFor(typeof(ConsoleColor))] static readonly int[] <<TBL001 'DarkMagenta' and 10 more have no row>>K = [1];
            """,
            "enum High { A = 10, B } [Flags] enum Bits { A = 1, B = 2, C = 4 } enum Ends { A, NumEnds } enum Wide : ulong { A = ulong.MaxValue }"
        );

    [TestMethod]
    public void Several_dimensions() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side), typeof(Suit))] static readonly int[,] Grid = new int[2, 4];
            [TableFor(typeof(Side))] static readonly int[,] FirstOnly = new int[2, 9];
            [TableFor(typeof(Side), typeof(Side), typeof(Suit))] static readonly int[,,] <<TBL001 dimension 3|Spade>>Cube = new int[2, 2, 3];
            [TableFor(typeof(Side), typeof(Suit))] static readonly string[] <<TBL001 row for 'Right'|Spade>>Strings = ["cdhs", "cdh"];
            [TableFor(typeof(Side), typeof(Side))] static readonly List<ImmutableArray<int>> <<TBL001 row for 'Left'>>Nested = [[1], [1]];
            [TableFor(typeof(Side), typeof(Side))] static readonly Dictionary<Side, int[]> <<TBL001 row for 'Right'>>Keyed = new() { [Side.Right] = [1], [Side.Left] = [1, 2] };
            [TableFor(typeof(Side), typeof(Side))] static readonly HashSet<Side>[] <<TBL004 row for 'Right'|'Left'>>Sets = [[Side.Left, Side.Right], [Side.Right]];
            [TableFor(typeof(Side), typeof(Side))] static readonly int[][] <<TBL009 row for 'Right'|TickCount>>Open = [[1, 2], new int[Environment.TickCount]];
            [TableFor(typeof(Side), typeof(Side))] static readonly int[][] Null = [[1, 2], <<TBL003 'Right'>>null];
            [TableFor(typeof(Side), typeof(Side))] static readonly string[,] Cell = { { "a", "b" }, { <<TBL003 'Right' by 'Left'>>null, "d" } };
            [TableFor(typeof(Side), typeof(Side))] static readonly string[][] Inner = [["a", <<TBL003 'Right'>>null], ["c", "d"]];
            [TableLength(2, 2)] static readonly int[][] <<TBL002 row for index 1>>Lengths = [[1, 2], [3]];
            """
        );

    [TestMethod]
    public void Enums_and_tables_of_other_assemblies()
    {
        var library = new Compiled(
            """
            namespace Lib;
            public class Outer<X> { public enum Kind : byte { A, B, [NoRow] Skipped, [EndMarker] End } }
            [RequiresFullTables] public enum Axis { X, Y }
            public static class Tables { public static readonly int[] Weights = [1, 2, 3]; }
            """,
            name: "Lib"
        ).Save();
        const string Source = """
            using Lib;
            static class T
            {
                [TableFor(typeof(Outer<int>.Kind), Except = Outer<int>.Kind.A)] static readonly int[] <<TBL001 needs 2>>Kinds = [1];
                [SameLengthAs(typeof(Tables), nameof(Tables.Weights))] static readonly int[] <<TBL002 'Tables.Weights' has 3>>Same = [1];
                static readonly int[] <<TBL001 RequiresFullTables|'Y'>>Scale = [1];
                static int Read(Axis axis) => Scale[(int)axis];
            }
            """;
        Snippet.Check(Source, withSymbols: true, [library]);

        var compiled = new Compiled(Snippet.Unmarked(Source), libraries: library);
        var unresolved = Compiled.Check(compiled.Request() with { References = Compiled.ReferencesWith() }).Diagnostics;
        Assert.HasCount(2, unresolved);
        Assert.IsTrue(
            unresolved.TrueForAll(found =>
                found.Finding.Code == "TBL009" && found.Finding.Message.Contains("not found in 'Lib'", StringComparison.Ordinal)
            )
        );
    }

    [TestMethod]
    public void A_reference_whose_file_has_another_name()
    {
        var library = new Compiled("public enum Far { A, B, C }", name: "Lib").Save();
        var renamed = Path.Combine(Path.GetDirectoryName(library)!, "System.Other.dll");
        File.Move(library, renamed);
        const string Source = "static class T { [TableFor(typeof(Far))] static readonly int[] <<TBL001 'C'>>Rows = [1, 2]; }";
        var compiled = new Compiled(Snippet.Unmarked(Source), libraries: renamed);
        var request = compiled.Request() with { References = new(compiled.References, new(), areExact: true) };
        Snippet.Compare(Source, Compiled.Check(request).Diagnostics, "renamed");
    }
}
