namespace TableCheck.Tests.Library;

/// <summary>What takes more than one library call to show: comparers, order, boxes and views.</summary>
[TestClass]
public class ModelTests
{
    private const string Types = """
        enum Level { Low, Mid, Usual = Mid, High }
        record Point(int X, int Y);
        sealed class Thing;
        """;

    [TestMethod]
    public void A_number_can_be_cast_to_object_and_back() =>
        Snippet.Members(
            """
            [TableLength(2)] static readonly object[] Boxed = new[] { 1, 2 }.Cast<object>().ToArray();
            [TableLength(3)] static readonly int[] <<TBL002 2 rows>>Back = new[] { Side.Left, Side.Right }.Cast<object>().Cast<int>().ToArray();
            [TableLength(2)] static readonly string[] <<TBL009 throws>>Text = new[] { 1, 2 }.Cast<string>().ToArray();
            """
        );

    [TestMethod]
    [DataRow(2, "return new[] { 1, 2, 3, 4, 5 }.AsSpan(^2).Length;")]
    [DataRow(2, "return new HashSet<string>(new HashSet<string>(StringComparer.OrdinalIgnoreCase) { \"a\" }) { \"A\" }.Count;")]
    [DataRow(
        1,
        "var b = ImmutableHashSet.CreateBuilder<string>(StringComparer.OrdinalIgnoreCase); b.Add(\"a\"); return b.ToImmutableHashSet().Add(\"A\").Count;"
    )]
    [DataRow(
        1,
        "var b = ImmutableDictionary.CreateBuilder<string, int>(); b.KeyComparer = StringComparer.OrdinalIgnoreCase; b[\"a\"] = 1; b[\"A\"] = 2; return b.Count;"
    )]
    [DataRow(3, "return new SortedSet<string> { \"Größe\", \"größe\", \"大\" }.Count;")]
    [DataRow(1, "return new SortedDictionary<int, int> { [3] = 0, [1] = 0 }.Keys.ToHashSet().First();")]
    [DataRow(2, "var i = 0; return ImmutableHashSet.Create(5, 6).ToDictionary(k => k, _ => i++).Count;")]
    [DataRow(
        97,
        "var d = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase) { [\"a\"] = 1 }; d[\"A\"] += 1; return d.Keys.First()[0];"
    )]
    [DataRow(
        1,
        "var d = new Dictionary<Side, int> { [Side.Left] = 1 }; ((System.Collections.IDictionary)d)[Side.Left] = 2; return d.Count;"
    )]
    [DataRow(6, "return Enum.GetValues(typeof(Suit)).Cast<Enum>().Union(Enum.GetValues(typeof(Side)).Cast<Enum>()).Count();")]
    [DataRow(3, "return Enum.GetValues<Level>().ToImmutableDictionary(l => l, l => (int)l).Count;")]
    [DataRow(1, "return ImmutableDictionary<Point, int>.Empty.Add(new(1, 2), 1).Add(new(1, 2), 1).Count;")]
    [DataRow(2, "return ImmutableDictionary<Thing, int>.Empty.Add(new(), 1).Add(new(), 1).Count;")]
    [DataRow(
        1,
        "var c = new System.Collections.Concurrent.ConcurrentDictionary<int, int> { [5] = 1 }; var keys = c.Keys; c[1] = 1; return keys.Count;"
    )]
    [DataRow(4, "var d = new Dictionary<int, int> { [1] = 1, [2] = 1 }; foreach (var k in d.Keys) d[k] = 2; return d.Values.Sum();")]
    [DataRow(2, "IList<int> l = new List<int> { 1 }; var view = new ReadOnlyCollection<int>(l); l.Add(2); return view.Count;")]
    [DataRow(1, "return Enum.GetValues<Suit>().Select(s => s == Suit.Spade ? throw new IOException() : 1).Take(1).Sum();")]
    [DataRow(
        3,
        "var b = ImmutableArray.CreateBuilder<int>(); b.Add(1); b.Add(2); b.Add(3); b.Capacity = b.Count; return b.MoveToImmutable().Length;"
    )]
    public void The_count_is_exact(int count, string body) =>
        Snippet.Members(
            $"[TableLength(0)] static readonly int[] <<TBL002 has {count} row>>Rows = new int[Count()];\nstatic int Count() {{ {body} }}",
            Types
        );

    [TestMethod]
    [DataRow("var d = new byte[3]; System.Text.Encoding.UTF8.GetBytes(\"abc\", d); return d[0];")]
    [DataRow("var d = new byte[3]; System.Text.Encoding.UTF8.GetBytes(\"abc\", 0, 3, d, 0); return d[0];")]
    [DataRow("var d = new char[3]; 123.TryFormat(d, out _); return d[0];")]
    [DataRow("var d = new[] { 2, 1 }; d.AsSpan().Replace(2, 9); return d[0];")]
    [DataRow("return new SortedSet<string> { \"\\u00e9\", \"e\\u0301\" }.Count;")]
    [DataRow("var d = new Dictionary<int, int> { [1] = 1, [2] = 2 }; d.Remove(1); d[3] = 3; return d.Keys.ToHashSet().First();")]
    [DataRow("List<int> l = [1]; var s = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(l); l.Add(2); s[0] = 5; return l[0];")]
    [DataRow("var d = new Dictionary<int, int> { [1] = 1, [2] = 2 }; var n = 0; foreach (var p in d) { d.Remove(2); n++; } return n;")]
    public void What_is_not_modelled_is_refused(string body) =>
        Snippet.Members(
            $"[TableLength(1)] static readonly int[] <<TBL009 not fixed>>Rows = new int[Count()];\nstatic int Count() {{ {body} }}",
            Types
        );

    [TestMethod]
    public void A_later_write_by_the_library_is_seen() =>
        Snippet.Members(
            """
            static readonly byte[] Filled = [1, 2], Printed = [1, 2];
            [StaticAssert] static bool <<TBL009 'T.Later'>>First => Filled[0] == 1;
            [StaticAssert] static bool Second => Printed[0] == 1;
            public static object Later() => (System.Text.Encoding.UTF8.GetBytes("ab", 0, 2, Filled, 0), Convert.ToHexString(Printed), Array.IndexOf(Printed, 2));
            """
        );
}
