namespace TableCheck.Tests.Lengths;

/// <summary>Each expression has three rows where four are needed, so the finding shows that it was counted.</summary>
[TestClass]
public class ContainerTests
{
    private static void AreCounted(string declarations, string more = "", string types = "")
    {
        const string Mark = "<<TBL001 has 3 rows|'Spade' has no row>>";
        var tables = declarations
            .Split('\n')
            .Select(
                (line, number) =>
                    $"[TableFor(typeof(Suit))] internal static {line.Replace("$", $"{Mark}T{number}", StringComparison.Ordinal)}\n"
            );
        Snippet.Members(string.Concat(tables) + more, types);
    }

    [TestMethod]
    public void Arrays() =>
        AreCounted(
            """
            readonly int[] $ = { 1, 2, 3 };
            readonly long[] $ = new long[] { 0, 0, 0 };
            readonly DayOfWeek[] $ = [DayOfWeek.Monday, DayOfWeek.Friday, DayOfWeek.Sunday];
            readonly int?[] $ = [1, 2, 3];
            readonly decimal[] $ = [1m, 2m, 3.5m];
            readonly Action[] $ = [() => { }, Console.WriteLine, delegate { }];
            readonly Type[] $ = [typeof(int), typeof(T), typeof(List<>)];
            readonly object[] $ = [1, "a", new object()];
            readonly delegate*<int, int>[] $ = [&Math.Abs, &Math.Sign, &Math.Abs];
            readonly Array $ = new[] { 1, 2, 3 };
            readonly int[] $ = (int[])new[] { 1, 2, 3 }.Clone();
            readonly int[] $ = new[] { 1, 2, 3, 4, 5 }[1..^1];
            readonly int[] $ = new[] { 1, 2, 3, 4 }[1..];
            readonly int[] $ = new[] { 1, 2, 3, 4 }[..3];
            readonly int[] $ = GC.AllocateArray<int>(3);
            """
        );

    [TestMethod]
    public void Spans_and_strings() =>
        AreCounted(
            """
            ReadOnlySpan<byte> $ => [1, 2, 3];
            ReadOnlySpan<byte> $ => new byte[] { 1, 2, 3 };
            ReadOnlySpan<char> $ => "abc";
            ReadOnlySpan<char> $ => "abcdef".AsSpan(3);
            ReadOnlySpan<double> $ => [1, 2, 3];
            ReadOnlySpan<Side> $ => [Side.Left, Side.Right, Side.Left];
            ReadOnlySpan<string> $ => new[] { "a", "b", "c" };
            ReadOnlySpan<byte> $ => "aé"u8;
            ReadOnlySpan<byte> $ => "abcd"u8[1..];
            readonly byte[] $ = "abc"u8.ToArray();
            readonly ReadOnlyMemory<char> $ = "abc".AsMemory();
            readonly Memory<int> $ = new([1, 2, 3, 4], 1, 3);
            readonly string $ = "ab" + 'c'.ToString();
            readonly string $ = new('-', 3);
            readonly string $ = new(['a', 'b', 'c']);
            readonly char[] $ = "abc".ToCharArray();
            readonly string[] $ = "a,b,c".Split(',');
            readonly string[] $ = "a  b c".Split(' ', StringSplitOptions.RemoveEmptyEntries);
            readonly byte[] $ = System.Text.Encoding.ASCII.GetBytes("abc");
            """
        );

    [TestMethod]
    public void Lists_and_immutable_collections() =>
        AreCounted(
            """
            readonly List<int> $ = new() { 1, 2, 3 };
            readonly List<string> $ = new(new[] { "a", "b" }) { "c" };
            readonly List<int> $ = [.. new List<int> { 1 }, .. Enumerable.Range(0, 2)];
            readonly IEnumerable<int> $ = [1, 2, 3];
            readonly IReadOnlyCollection<int> $ = [.. new[] { 1, 2 }.Where(n => n > 0), 3];
            readonly ICollection<int> $ = [1, 2, 3];
            readonly ReadOnlyCollection<int> $ = new([1, 2, 3]);
            readonly ReadOnlyCollection<int> $ = [1, 2, 3];
            readonly ReadOnlyCollection<int> $ = new List<int> { 1, 2, 3 }.AsReadOnly();
            readonly Collection<int> $ = [1, 2, 3];
            readonly ImmutableArray<int> $ = [1, 2, 3];
            readonly ImmutableArray<string> $ = ImmutableArray.Create(new[] { "a", "b", "c" });
            readonly ImmutableArray<int> $ = ImmutableArray.CreateRange(Enumerable.Repeat(7, 3));
            readonly ImmutableArray<int> $ = ImmutableArray<int>.Empty.Add(1).AddRange(2, 3);
            readonly ImmutableArray<int> $ = [.. ImmutableArray.Create(1, 2), 3];
            readonly ImmutableArray<int> $ = ImmutableArray.Create(1, 2, 3, 4).RemoveAt(0);
            readonly IReadOnlyList<int> $ = ImmutableArray.Create(1, 2, 3);
            readonly ImmutableList<int> $ = ImmutableList.Create(1).Add(2).Insert(0, 3);
            readonly IImmutableList<string> $ = ["a", "b", "c"];
            """
        );

    [TestMethod]
    public void Queries_and_enums() =>
        AreCounted(
            """
            readonly int[] $ = Enumerable.Range(0, 3).Select(n => n * Environment.TickCount).ToArray();
            readonly int[] $ = Enumerable.Range(0, 6).Where(n => n % 2 == 0).ToArray();
            readonly IEnumerable<int> $ = Enumerable.Range(0, 2).Append(5);
            readonly string[] $ = Enum.GetValues<Suit>().Skip(1).Select(suit => suit.ToString().ToUpper()).ToArray();
            readonly Suit[] $ = Enum.GetValues(typeof(Suit)).Cast<Suit>().Where(suit => suit != Suit.Club).ToArray();
            readonly Suit[] $ = Enum.GetValues(typeof(Suit)).OfType<Suit>().SkipLast(1).ToArray();
            readonly string[] $ = Enum.GetNames<Suit>().OrderBy(name => name).Take(3).ToArray();
            readonly int[] $ = new int[(int)Enum.GetValues<Suit>().Max()];
            readonly int[] $ = new int[(int)Enum.GetValues<Side>().Last() + 2];
            readonly int[] $ = new int[Enum.GetValues<Side>().Max(side => (int)side) + 2];
            readonly int[] $ = new[] { 1, 1, 2 }.Concat([2, 3]).Distinct().ToArray();
            readonly string[] $ = Array.ConvertAll(new[] { 1, 2, 3 }, n => n.ToString());
            readonly int[] $ = new Dictionary<int, int> { [1] = 1, [2] = 2, [3] = 3 }.Values.ToArray();
            readonly int[] $ = new int[Count<Side>() + 1];
            readonly int[] $ = new int[typeof(Side).GetEnumValues().Length + 1];
            readonly int[] $ = Array.FindAll([1, 2, 3, 4], n => n > 1);
            readonly ImmutableArray<string> $ = ImmutableArray.CreateRange(ImmutableArray.Create(1, 2, 3), n => n.ToString());
            readonly int[] $ = OnStack();
            readonly int[] $ = Yield(3).ToArray();
            readonly int[] $ = [.. Yield(2), 9];
            """,
            """
            static int Count<E>() where E : struct, Enum => Enum.GetValues<E>().Length;
            static int[] OnStack() { Span<int> rows = stackalloc int[3]; rows[0] = 1; return rows.ToArray(); }
            static IEnumerable<int> Yield(int count) { for (var i = 0; i < count; i++) yield return i; }
            """
        );

    [TestMethod]
    public void Getters_and_caches() =>
        AreCounted(
            """
            int[] $ { get; } = [1, 2, 3];
            int[] $ { get; private set; } = [1, 2, 3];
            int[] $ => a ??= [1, 2, 3];
            int[] $ => b ?? (b = new[] { 1, 2, 3 });
            int[] $ => field ??= [1, 2, 3];
            List<int> $ { get { if (c == null) { c = new(); c.Add(1); c.AddRange([2, 3]); } return c; } }
            int[] $ => LazyInitializer.EnsureInitialized(ref d, () => [1, 2, 3]);
            int[] $ { get { if (e is null) Interlocked.CompareExchange(ref e, [1, 2, 3], null); return e; } }
            int[] $ => f ?? Fill();
            int[] $ { get { lock (gate) return g ??= [1, 2, 3]; } }
            int[] $ => lazy.Value;
            IReadOnlyList<int> $ => Other.Rows;
            int[] $() => [1, 2, 3];
            """,
            """
            static int[] a, b, d, e, f, g;
            static List<int> c;
            static readonly object gate = new();
            static readonly Lazy<int[]> lazy = new(() => [1, 2, 3]);
            static int[] Fill() => f = [1, 2, 3];
            public static void Forget() => a = null;
            """,
            "static class Other { public static readonly List<int> Rows = [1, 2, 3]; }"
        );

    [TestMethod]
    public void Instance_tables() =>
        Snippet.Check(
            """
            using System.Runtime.CompilerServices;
            class Plain(string name)
            {
                [TableFor(typeof(Suit))] readonly int[] <<TBL001 Spade>>counts = new int[3];
                [TableFor(typeof(Suit))] public List<string> <<TBL001 Spade>>Names { get; } = [name, "b", "c"];
                [TableFor(typeof(Suit))] int[] <<TBL001 Spade>>Computed => [1, 2, 3];
                [TableFor(typeof(Suit))] int[] <<TBL001 Spade>>Cached => cache ??= [1, 2, 3];
                [TableFor(typeof(Suit))] IReadOnlyList<int> <<TBL001 Spade>>View => counts;
                int[] cache;
                void Count(Suit suit) => counts[(int)suit]++;
            }
            class Chained : Exception
            {
                [TableFor(typeof(Suit))] int[] <<TBL001 Spade>>rows;
                [TableFor(typeof(Suit))] readonly List<int> <<TBL001 Spade>>list = [1];
                public Chained() : this(3) { }
                private Chained(int count) { Init(count); Console.WriteLine(this); list.AddRange([2, 3]); }
                void Init(int count) => rows = new int[count];
            }
            record Copied { [TableFor(typeof(Suit))] readonly int[] <<TBL001 Spade>>rows = [1, 2, 3]; }
            struct Value { [TableFor(typeof(Suit))] readonly int[] <<TBL001 Spade>>rows = [1, 2, 3]; public Value() { } }
            class Differs
            {
                [TableFor(typeof(Side))] readonly int[] <<TBL009 which constructor>>rows;
                [TableFor(typeof(Side))] readonly int[] <<TBL009 an argument>>given;
                public Differs(int[] rows) { this.rows = [1, 2]; given = rows; }
                public Differs(int n) { rows = [1]; given = new int[n]; }
            }
            [InlineArray(3)] struct Three<X> { X first; }
            unsafe struct Buffers
            {
                [TableFor(typeof(Suit))] Three<string> <<TBL001 Spade>>inline;
                [TableFor(typeof(Suit))] InlineArray4<int> library;
                [TableFor(typeof(Suit))] fixed int <<TBL001 Spade>>slots[3];
                [TableLength(2)] fixed char pair[2];
            }
            """ + Snippet.Enums
        );
}
