namespace TableCheck.Tests.Rows;

[TestClass]
public class KeyTests
{
    [TestMethod]
    public void Every_keyed_container_names_its_missing_key() =>
        Snippet.Members(
            string.Join(
                "\n",
                """
                Dictionary<Side, int> $ = new(4) { [Side.Left] = 1 };
                Dictionary<int, int> $ = new() { [0] = 1 };
                SortedList<Side, int> $ = new() { { Side.Left, 1 } };
                IDictionary<Side, int> $ = new System.Collections.Concurrent.ConcurrentDictionary<Side, int> { [Side.Left] = 1 };
                ReadOnlyDictionary<Side, int> $ = new(Left);
                IReadOnlyDictionary<Side, int> $ = Left.AsReadOnly();
                IEnumerable<KeyValuePair<Side, int>> $ = Left;
                Dictionary<Side, int> $ = new(Left);
                Dictionary<Side, int> $ = new([KeyValuePair.Create(Side.Left, 1)]);
                Dictionary<Side, int> $ = new(new Same()) { { Side.Left, 1 } };
                Dictionary<Side, int> $ = new(EqualityComparer<Side>.Default) { [Side.Left] = 1 };
                Dictionary<Side, string> $ = Enum.GetValues<Side>().Take(1).ToDictionary(side => side, side => $"{side}");
                Dictionary<Side, int> $ = new[] { (Side.Left, 1) }.ToDictionary();
                Dictionary<Side, string> $ = new Dictionary<string, Side> { ["l"] = Side.Left }.ToDictionary(pair => pair.Value, pair => pair.Key);
                FrozenDictionary<Side, int> $ = Left.ToFrozenDictionary();
                ImmutableDictionary<Side, int> $ = ImmutableDictionary<Side, int>.Empty.Add(Side.Left, 1);
                ImmutableDictionary<Side, int> $ = ImmutableDictionary.CreateRange([new KeyValuePair<Side, int>(Side.Left, 1)]);
                ImmutableDictionary<Side, int> $ = Left.ToImmutableDictionary().SetItem(Side.Right, 1).Remove(Side.Right);
                ImmutableSortedDictionary<Side, int> $ = Build();
                HashSet<Side> $ = [.. Left.Keys];
                SortedSet<Side> $ = new() { Side.Left };
                IReadOnlySet<Side> $ = new[] { Side.Left }.ToHashSet();
                ReadOnlySet<Side> $ = new(new HashSet<Side> { Side.Left });
                FrozenSet<Side> $ = [Side.Left];
                ImmutableHashSet<Side> $ = ImmutableHashSet.Create(Side.Left);
                ImmutableSortedSet<Side> $ = [Side.Left];
                """.Split('\n').Select(
                    (line, number) =>
                        $"[TableFor(typeof(Side))] static readonly {line.Replace(" $ ", $" <<TBL004 'Right' has no row>>T{number} ", StringComparison.Ordinal)}"
                )
            )
                + """

                static Dictionary<Side, int> Left => new() { [Side.Left] = 1 };
                static ImmutableSortedDictionary<Side, int> Build() { var b = ImmutableSortedDictionary.CreateBuilder<Side, int>(); b.Add(Side.Left, 1); return b.ToImmutable(); }
                """,
            "class Same : IEqualityComparer<Side> { public bool Equals(Side a, Side b) => a == b; public int GetHashCode(Side a) => (int)a; }"
        );

    [TestMethod]
    public void Repeats_are_reported_at_the_second_row() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side))] static readonly Dictionary<Side, int> Pasted = new() { { Side.Left, 1 }, <<TBL005 'Left' twice, which throws|'Right' has no row>>{ Side.Left, 2 } };
            [TableFor(typeof(Alias))] static readonly FrozenDictionary<Alias, int> Frozen = new Dictionary<Alias, int> { [Alias.A] = 1, <<TBL005 also named 'B'>>[Alias.B] = 2 }.ToFrozenDictionary();
            [TableFor(typeof(Side))] static readonly HashSet<Side> Set = [Side.Left, Side.Right, <<TBL005>>Side.Left];
            [TableFor(typeof(Side))] static readonly FrozenSet<Side> Created = [Side.Left, Side.Right, <<TBL005>>Side.Right];
            [TableFor(typeof(Side), Index = TableIndex.Key)] static readonly Side[] Array = [Side.Right, Side.Left, <<TBL005>>Side.Right];
            [TableFor(typeof(Side), Key = nameof(Row.Id))] static readonly Dictionary<Side, Row> FromRows = new Row[] { new(Side.Left), new(Side.Right), <<TBL005>>new(Side.Left) }.ToDictionary(row => row.Id);
            [TableFor(typeof(Suit))] static readonly Dictionary<Suit, int> <<TBL004 'Diamond', 'Heart' and 'Spade'>>Both = new() { [Suit.Club] = 1, <<TBL005>>[Suit.Club] = 2 };
            [TableFor(typeof(Side))] static readonly Dictionary<Side, int> Registered = [];
            static T()
            {
                Register(Side.Left);
                Register(Side.Right);
                <<TBL005>>Register(Side.Left);
            }
            static void Register(Side side) => Registered[side] = 1;
            """,
            "enum Alias { A, B = A } record Row(Side Id);"
        );

    [TestMethod]
    public void Overrides_on_purpose_are_no_repeats() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side))] static readonly Dictionary<Side, int> Base = new() { [Side.Left] = 1, [Side.Right] = 2 };
            [TableFor(typeof(Side))] static readonly Dictionary<Side, int> Derived = new(Base) { [Side.Left] = 3 };
            [TableFor(typeof(Alias))] static readonly Dictionary<Alias, int> Defaults = [];
            [TableFor(typeof(Alias))] static readonly HashSet<Alias> All = Enum.GetValues<Alias>().ToHashSet();
            static T()
            {
                foreach (var alias in Enum.GetValues<Alias>()) Defaults[alias] = 0;
                Defaults[Alias.A] = 1;
                Base[Side.Left]++;
                Base.TryAdd(Side.Right, 5);
                if (Environment.TickCount > 0) Base[Side.Right] = 9;
            }
            public static void Count(Side side) => Base[side]++;
            """,
            "enum Alias { A, B = A }"
        );

    [TestMethod]
    public void A_key_that_one_branch_moves_is_still_found_in_the_other() =>
        Snippet.Members(
            """
            [TableLength(1)] static readonly int[] <<TBL002 has 7 rows>>Rows = new int[Count()];
            static int Count()
            {
                var counts = new Dictionary<int, int> { [1] = 1, [2] = 2, [3] = 7 };
                int count;
                if (Environment.TickCount > 0) { counts.Remove(1); count = counts[3]; }
                else if (Environment.TickCount < 0) { counts.Remove(1); counts.Remove(2); count = counts[3]; }
                else count = counts.GetValueOrDefault(3);
                return count;
            }
            """
        );

    [TestMethod]
    public void Keys_that_are_not_fixed() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side))] static readonly Dictionary<Side, int> <<TBL009 TickCount>>Open = new() { { Side.Left, 1 }, { (Side)Environment.TickCount, 2 } };
            [TableFor(typeof(Side))] static readonly Dictionary<Side, int> <<TBL009 'T.Run'>>Removed = new() { [Side.Left] = 1, [Side.Right] = 2 };
            [TableFor(typeof(Side))] static readonly Dictionary<Side, int> <<TBL009 'T.Run'>>Registry = [];
            [TableFor(typeof(Side))] static readonly HashSet<Side> <<TBL009 TickCount>>Either = [Environment.TickCount > 0 ? Side.Left : Side.Right, Side.Left];
            [TableLength(2)] static readonly Dictionary<Guid, int> Counted = new() { { Guid.NewGuid(), 1 }, { Guid.NewGuid(), 2 } };
            [TableLength(2)] static readonly HashSet<string> <<TBL002 has 1 row>>Cased = new(StringComparer.OrdinalIgnoreCase) { "a", "A" };
            [TableLength(2)] static readonly Dictionary<(Side, Type), int> Tuples = new() { [(Side.Left, typeof(int))] = 1, [(Side.Left, typeof(long))] = 2 };
            public static void Run(Side side) { Removed.Remove(side); Registry[side] = 1; }
            """
        );
}
