namespace TableCheck.Tests.Discovery;

[TestClass]
public class FoundTests
{
    [TestMethod]
    [DataRow("int Read(Suit s) => Rows[(int)s];")]
    [DataRow("int Read(Suit? s) => Rows[(byte)s.Value];")]
    [DataRow("int Read(object s) => Rows[(int)(Suit)s];")]
    [DataRow("int Read(Suit s) => Rows[Convert.ToInt32(s)];")]
    [DataRow("int Read(in Suit s) => Rows[checked((int)s)];")]
    [DataRow("int Read(Suit[] all) => Rows[(int)all[0]];")]
    [DataRow("int Read(List<Suit> all) => all.Sum(s => Rows[(int)s]);")]
    [DataRow("int Read(Card card) => Rows[(int)card.Suit];")]
    [DataRow("int Read(Card card) => Rows[card.Index];")]
    [DataRow("int Read(Card card) => Rows[card.Slot];")]
    [DataRow("int Read(Suit s) { var rows = Rows; var i = (int)s; Console.WriteLine(); return rows[i]; }")]
    [DataRow("int Read(Suit s) => Rows.AsSpan()[(int)s];")]
    [DataRow("int Read(Suit s) => View[(int)s];")]
    [DataRow("int Read(Suit s) { if (s == Suit.Club) Console.WriteLine(); return Rows[(int)s]; }")]
    [DataRow("int Read(Suit s, bool flag) => flag && Rows[(int)s] > 0 ? 1 : 0;")]
    [DataRow("Func<int> Read(Suit s) { var i = (int)s; return () => Rows[i]; }")]
    [DataRow("async Task<int> Read(Suit s) { var i = (int)s; var rows = Rows; await Task.Yield(); return rows[i]; }")]
    [DataRow("IEnumerable<int> Read() { foreach (var s in Enum.GetValues<Suit>()) yield return Rows[(int)s]; }")]
    public void An_enum_is_followed_into_the_index(string method) =>
        Snippet.Discover(
            $"""
            static readonly int[] <<TBL101 has 3 rows|'Spade' has no row|read in 'T.Read' at Snippet.cs(|[TableFor(typeof(Suit))]|[PartialTable(>>Rows = [1, 2, 3];
            static IReadOnlyList<int> View => Rows;
            public static {method}
            """,
            "public class Card(Suit suit) { public Suit Suit { get; } = suit; public int Index => (int)Suit; public readonly int Slot = (int)suit; }"
        );

    [TestMethod]
    public void Other_containers_and_offsets() =>
        Snippet.Discover(
            """
            static List<string> <<TBL101>>List { get; } = ["c", "d", "h"];
            static readonly string <<TBL101>>Text = "cdh";
            static readonly int[,] <<TBL101 'Spade'>>Grid = new int[2, 3];
            static readonly int[] <<TBL101 [TableFor(typeof(Level), First = Level.Low, Last = Level.Top)]>>Levels = [1, 2, 3];
            static readonly FrozenDictionary<Suit, int> <<TBL103 3 of the 4 keys|'Club'>>Map = new Dictionary<Suit, int> { [Suit.Spade] = 1, [Suit.Heart] = 2, [Suit.Diamond] = 3 }.ToFrozenDictionary();
            public static object Read(Suit s, Side side, Level level) => (List[(int)s], Text[(int)s], Grid[(int)side, (int)s], Levels[level - Level.Low], Map[s]);
            """,
            """
            public enum Level { Low = 10, Mid, High, Top, Max }
            public class Tally { readonly int[] <<TBL101>>counts = new int[3]; public void Count(Suit s) => counts[(int)s]++; }
            """
        );

    [TestMethod]
    public void Slots_reads_and_repeats() =>
        Snippet.Discover(
            """
            const int N = 4;
            static readonly string[] <<TBL102 only 3 of its 4 rows|'Spade'>>Names = new string[N];
            [PartialTable("short")] static readonly int[] Three = [1, 2, 3];
            static ReadOnlySpan<byte> Bytes => [1, 2, 3];
            static readonly Dictionary<string, int> Words = new() { ["a"] = 1, <<TBL105 "a" twice>>["a"] = 2 };
            static readonly FrozenDictionary<string, int> Copy = Words.ToFrozenDictionary();
            static T() { Names[0] = "c"; Names[1] = "d"; Names[2] = "h"; }
            public static string Name(Suit s) => Names[(int)s];
            public static async Task<int> Read()
            {
                var sum = Three[2] + <<TBL104 Index 3|3 rows>>Three[(int)Suit.Spade] + <<TBL104>>Bytes[N];
                for (var i = 0; i <= 3; i++) sum += <<TBL104 up to index 3>>Three[i];
                for (var i = N - 1; i >= 0; i--) sum += <<TBL104>>Three[i];
                for (var i = 0; i < 3; i++) { await Task.Yield(); sum += <<TBL104>>Three[i + 1]; }
                for (var i = 0; i < 4; i += 2) sum += Three[i];
                return sum;
            }
            """,
            "public class Own { readonly Dictionary<int, int> map = new() { { 1, 1 }, <<TBL105 throws>>{ 1, 2 } }; }"
        );

    [TestMethod]
    public void An_enum_can_require_full_tables() =>
        Snippet.Check(
            """
            [RequiresFullTables] enum Axis { X, Y, Z, Count }
            static class T
            {
                static readonly int[] <<TBL001 'Y' and 'Z'>>Guarded = [1];
                static readonly int[] Longer = [1, 2, 3, 4];
                static readonly int[] <<TBL009 ProcessorCount>>Open = new int[Environment.ProcessorCount];
                static readonly Dictionary<Axis, int> <<TBL004 'Z'>>Unread = new() { [Axis.X] = 1, [Axis.Y] = 2 };
                static readonly Dictionary<Axis, int> Cache = [];
                [PartialTable("flat")] static readonly HashSet<Axis> Plane = [Axis.X, Axis.Y];
                [TableFor(typeof(Axis), Last = Axis.X)] static readonly int[] Own = [1];
                static int Read(Axis a) => (int)a < Guarded.Length ? Guarded[(int)a] : Cache[a] = Longer[(int)a] + Own[(int)a] + Open[(int)a];
            }
            """,
            "Discovery=off"
        );
}
