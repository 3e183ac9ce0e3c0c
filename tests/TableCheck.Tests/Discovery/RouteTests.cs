namespace TableCheck.Tests.Discovery;

/// <summary>The ways that a table or an index takes to a read. The finding is at the table whose rows are written, once.</summary>
[TestClass]
public class RouteTests
{
    [TestMethod]
    [DataRow("int Read(Suit s, bool day) => (day ? Rows : Full)[(int)s];")]
    [DataRow("int Read(Suit s) => Pick(Rows, s) + Pick(Full, s); static int Pick(int[] rows, Suit s) => rows[(int)s];")]
    [DataRow("int Read(Suit s) => At(Rows, (int)s); static X At<X>(IReadOnlyList<X> rows, int at) => rows[at];")]
    [DataRow("int Read(Suit s) => At((int)s); static int At(int at) => Rows[at];")]
    [DataRow("int Read(Suit s) => Chosen(0)[(int)s]; static int[] Chosen(int n) => n == 0 ? Rows : Full;")]
    [DataRow("int Read(Suit s, bool day, int[] other) => (day ? Rows : other)[(int)s];")]
    [DataRow("int Read(Suit s, int n) => Chosen(n)[(int)s]; static int[] Chosen(int n) => n == 0 ? Rows : Full;")]
    [DataRow("int Read(Suit s) => For(s)[(int)s]; static int[] For(Suit s) => s == Suit.Club ? Full : Rows;")]
    [DataRow("class Own(bool day) { readonly int[] rows = day ? Full : Rows; public int Read(Suit s) => rows[(int)s]; }", "public ")]
    [DataRow("async Task<int> Read(Suit s) { var rows = Rows; await Task.Yield(); return s == Suit.Club ? 0 : rows[(int)s]; }")]
    [DataRow(
        "int Read(Suit s, int[] other) => For(s, other)[(int)s]; static int[] For(Suit s, int[] other) => Console.Read() > 0 ? other : Rows;"
    )]
    [DataRow("int Read(Suit s) => Copy[(int)s]; static readonly int[] Copy = Rows;")]
    [DataRow("class Own { readonly int[] rows = Rows; public int Read(Suit s) => rows[(int)s]; }", "public ")]
    [DataRow("class Own(int[] rows) { public static Own Make() => new(Rows); public int Read(Suit s) => rows[(int)s]; }", "public ")]
    [DataRow("int Read(Suit s) { ReadOnlySpan<int> rows = Rows; return rows[(int)s]; }")]
    [DataRow("int Read(Suit s) => Rows.ElementAt((int)s);")]
    [DataRow("int Read(Suit s) => Rows[Slot(s)]; static int Slot(Suit s) => (int)s;")]
    [DataRow("int Read(Suit s) { return Inner(); int Inner() => Rows[(int)s]; }")]
    [DataRow(
        "int Read(BinaryReader reader) => Rows[(int)Next(reader)]; static Suit Next(BinaryReader reader) => (Suit)(reader.ReadByte() & 15);"
    )]
    [DataRow("int Read() { var sum = 0; for (var s = Suit.Club; s <= Suit.Spade; s++) sum += Rows[(int)s]; return sum; }")]
    [DataRow("async IAsyncEnumerable<int> Read(Suit s) { yield return 0; await Task.Yield(); yield return Rows[(int)s]; }")]
    public void A_table_is_followed(string reader, string modifiers = "public static ") =>
        Snippet.Discover(
            $"""
            static readonly int[] <<TBL101 has 3 rows|'Spade' has no row>>Rows = [1, 2, 3], Full = [1, 2, 3, 4];
            {modifiers}{reader}
            """
        );

    [TestMethod]
    [DataRow("int Read(Suit s, int[] other) => (s == Suit.Spade ? other : Rows)[(int)s];")]
    [DataRow("int Read(Suit s, int[] other) { var rows = s == Suit.Spade ? other : Rows; return rows[(int)s]; }")]
    [DataRow(
        "int Read(Suit s) => (s < Suit.Spade ? Rows : Sized)[(int)s]; static readonly int[] Sized = new int[Environment.ProcessorCount];"
    )]
    [DataRow("int Read(Suit s) => For(s)[(int)s]; static int[] For(Suit s) => s == Suit.Spade ? Full : Rows;")]
    [DataRow(
        "int Read(Suit s) => For(s)[(int)s]; static int[] For(Suit s) => s == Suit.Spade ? new int[Environment.ProcessorCount] : Rows;"
    )]
    [DataRow("int Read(Suit s) => Chosen(1)[(int)s]; static int[] Chosen(int n) => n == 0 ? Rows : Full;")]
    [DataRow(
        "class Own { public Suit Kind; int[] Table => Kind == Suit.Spade ? Full : Rows; public int Read() => Table[(int)Kind]; }",
        "public "
    )]
    [DataRow("class Own(Suit s) { readonly int[] rows = s == Suit.Spade ? Full : Rows; public int Read() => rows[(int)s]; }", "public ")]
    [DataRow(
        "class Own { int[] rows; public Own(Suit s) { if (s == Suit.Spade) rows = Full; else rows = Rows; } public int Read(Suit s) => rows[(int)s]; }",
        "public "
    )]
    [DataRow("Func<int> Read(Suit s) { var rows = s switch { Suit.Spade => Full, _ => Rows }; return () => rows[(int)s]; }")]
    [DataRow(
        "Func<int> Read(Suit s) { var rows = For(s); return () => rows[(int)s]; } "
            + "static int[] For(Suit s) { if (s > Suit.Heart) return Full; return Rows; }"
    )]
    [DataRow(
        "async Task<int> Read(Suit s, int[] other) { var rows = s == Suit.Spade ? other : Rows; await Task.Yield(); return rows[(int)s]; }"
    )]
    [DataRow("int Read(Suit s, int[] other) { var rows = s == Suit.Spade ? other : Rows; return Inner(); int Inner() => rows[(int)s]; }")]
    [DataRow("int Read(Suit s, int n, int[] other) => ((int)s >= n ? other : Rows)[(int)s];")]
    [DataRow("int Read(Suit s, int n) => ((int)s >= n ? Full : Rows)[(int)s];")]
    [DataRow("int Read(Suit s, int n) => For(s, n)[(int)s]; static int[] For(Suit s, int n) => (int)s >= n ? new int[n + 9] : Rows;")]
    public void A_member_that_is_sent_to_another_collection_needs_no_row(string reader, string modifiers = "public static ") =>
        Snippet.Discover(
            $"""
            static readonly int[] Rows = [1, 2, 3], Full = [1, 2, 3, 4];
            {modifiers}{reader}
            """
        );

    [TestMethod]
    [DataRow("=> cache ??= [1, 2, 3];")]
    [DataRow("=> cache ?? (cache = Build()); static int[] Build() => [1, 2, 3];")]
    [DataRow("{ get { if (cache is null) cache = [1, 2, 3]; return cache; } }")]
    [DataRow("{ get { if (cache is null) cache = Build(); return cache; } } static int[] Build() => [1, 2, 3];")]
    [DataRow("{ get { lock (typeof(T)) { if (cache is null) { cache = new int[3]; cache[0] = Environment.TickCount; } } return cache; } }")]
    public void A_getter_and_its_cache_are_one_table(string getter) =>
        Snippet.Discover(
            $"""
            static int[]? cache;
            static int[] <<TBL101 'Spade' has no row>>Rows {getter}
            public static int Read(Suit s) => Rows[(int)s];
            """
        );

    [TestMethod]
    [DataRow("Pairs[(int)s * 2 + 1]")]
    [DataRow("Pairs[(int)s << 1 | (flag ? 1 : 0)]")]
    [DataRow("Pairs.AsSpan((int)s * 2, 2)[0]")]
    public void A_stride_is_followed(string read) =>
        Snippet.Discover(
            $"""
            static readonly int[] <<TBL101 has 6 rows|needs 8|'Spade'|Stride = 2>>Pairs = [1, 2, 3, 4, 5, 6];
            public static int Read(Suit s, bool flag) => {read};
            """
        );

    [TestMethod]
    public void Local_tables() =>
        Snippet.Discover(
            """
            const string Letters = "cdh";
            public static char Letter(Suit s) => <<TBL101 'Spade'|on 'T.Letter'>>Letters[(int)s];
            public static string Name(Suit s) { string[] <<TBL101 'names' in 'T.Name'>>names = ["c", "d", "h"]; return names[(int)s]; }
            public static int Span(Suit s) { ReadOnlySpan<byte> <<TBL101>>widths = [1, 2, 3]; return widths[(int)s]; }
            public static int Inline(Suit s) => <<TBL101>>new[] { 1, 2, 3 }[(int)s];
            public static int Map(Suit s)
            {
                var <<TBL103 'Spade'>>map = new Dictionary<Suit, int> { [Suit.Club] = 1, [Suit.Diamond] = 2, [Suit.Heart] = 3 };
                return map[s];
            }
            public static string Slots(Suit s) { var <<TBL102 'Spade'>>slots = new string[4]; slots[0] = "c"; slots[1] = "d"; slots[2] = "h"; return slots[(int)s]; }
            public static string Lines(string text) { var lines = new string[2]; lines[0] = text; lines[1] = text; <<TBL104>>lines[2] = text; return string.Concat(lines); }
            public static object Twice() { var map = new Dictionary<string, int> { ["a"] = 1, <<TBL105>>["a"] = 2 }; return map; }
            public static int Filled(Suit s)
            {
                var map = new Dictionary<Suit, int> { [Suit.Club] = 1, [Suit.Diamond] = 2, [Suit.Heart] = 3 };
                map[s] = 4;
                return map[s];
            }
            public static int Either(int[] given) { var values = given ?? [1]; Console.WriteLine(values); return values.Length > 1 ? values[1] : 0; }
            [PartialTable("spades have no share")] public static int Share(Suit s) => new[] { 1, 2, 3 }[(int)s];
            """
        );

    [TestMethod]
    public void An_expensive_neighbour_hides_no_table() =>
        Snippet.Discover(
            """
            static readonly Dictionary<Suit, int> <<TBL103 'Spade'>>Sums = new();
            static T() { Load(Suit.Club); Load(Suit.Diamond); Load(Suit.Heart); }
            static void Load(Suit s) => Sums[s] = Walk(File.ReadAllBytes("rows"), 20);
            static int Walk(byte[] bytes, int depth) => depth == 0 ? bytes[0] : Walk(bytes, depth - 1) + Walk(bytes, depth - 1);
            public static int Read(Suit s) => Sums[s];
            """
        );

    [TestMethod]
    public void A_read_may_contradict_the_attribute() =>
        Snippet.Discover(
            """
            [TableFor(typeof(Suit), First = Suit.Diamond)] static readonly int[] Costs = [1, 2, 3];
            public static int Right(Suit s) => Costs[(int)s - 1];
            public static int Wrong(Suit s) => <<TBL104 'Spade' is read past the end|reads row 3>>Costs[(int)s];
            """
        );

    [TestMethod]
    public void Rows_that_say_whose_they_are() =>
        Snippet.Discover(
            """
            record Row(Suit Id, int Worth);
            static readonly string[] Names = ["Club", <<TBL106 'Diamond'|Names = true>>"Heart", "Diamond", "Spade"], Spoken = ["Club", "Diamond", "Heart", "Heart"];
            static readonly Row[] Rows = [new(Suit.Club, 1), new(Suit.Diamond, 2), <<TBL106 Key = "Id">>new(Suit.Spade, 3), new(Suit.Heart, 4)];
            static readonly Suit[] Partners = [Suit.Club, Suit.Diamond, Suit.Spade, Suit.Heart];
            public static object Read(Suit s) => (Names[(int)s], Spoken[(int)s], Rows[(int)s], Partners[(int)s]);
            """
        );

    [TestMethod]
    public void Full_tables_are_required_on_every_route() =>
        Snippet.Check(
            """
            [RequiresFullTables] public enum Axis { X, Y, Z }
            public static class T
            {
                static readonly int[] <<TBL001 'Z'>>Passed = [1, 2];
                public static int Read(Axis a) => Pick(Passed, a);
                public static int Local(Axis a) { int[] <<TBL001 'Y' and 'Z'>>rows = [1]; return a == Axis.X ? rows[(int)a] : 0; }
                static int Pick(int[] rows, Axis a) => rows[(int)a];
            }
            """,
            "Discovery=off"
        );
}
