namespace TableCheck.Tests.Discovery;

/// <summary>Faults that stand right beside code which discovery passes over to save time.</summary>
[TestClass]
public class ShortcutTests
{
    [TestMethod]
    public void An_index_that_is_stepped_without_a_loop() =>
        Snippet.Discover(
            """
            static readonly int[] Three = [1, 2, 3];
            public static int Sum()
            {
                var i = 0;
                var sum = Three[i];
                i++;
                sum += Three[i];
                i += 2;
                return sum + <<TBL104 Index 3|3 rows>>Three[i];
            }
            """
        );

    [TestMethod]
    public void A_counter_that_is_stepped_before_the_read() =>
        Snippet.Discover(
            """
            static readonly int[] Three = [1, 2, 3];
            public static int Unguarded()
            {
                var sum = 0;
                for (var i = 0; i < 3;) { i++; sum += <<TBL104 up to index 3>>Three[i]; }
                return sum;
            }
            public static int Guarded()
            {
                var sum = 0;
                for (var i = 0; i < 3;) { i++; if (i < 3) sum += Three[i]; }
                return sum;
            }
            """
        );

    [TestMethod]
    public void A_constant_inside_a_loop_without_a_constant_bound() =>
        Snippet.Discover(
            """
            static readonly int[] Three = [1, 2, 3];
            public static int Sum(int count)
            {
                var sum = 0;
                for (var i = 7; i < count; i++)
                    sum += Three[i];
                for (var n = 0; n < count; n++) { var k = 3; sum += <<TBL104 Index 3>>Three[k]; k++; sum += k; }
                return sum;
            }
            """
        );

    [TestMethod]
    public void A_long_loop_keeps_the_length_of_its_array() =>
        Snippet.Discover(
            """
            static readonly int[] <<TBL101 'Spade'>>Rows = Count();
            static int[] Count()
            {
                var rows = new int[3];
                for (var i = 0; i < 1_000_000; i++)
                    rows[i % 3]++;
                return rows;
            }
            public static int Read(Suit s) => Rows[(int)s];
            """
        );

    [TestMethod]
    public void A_loop_that_only_looks_long_is_counted_through() =>
        Snippet.Discover(
            """
            static readonly List<int> <<TBL101 'Spade'>>Rows = Every500th();
            static List<int> Every500th()
            {
                List<int> rows = [];
                for (var i = 1; i < int.MaxValue; i++)
                {
                    if (i % 500 == 0) rows.Add(i);
                    if (rows.Count == 3) break;
                }
                return rows;
            }
            public static int Read(Suit s) => Rows[(int)s];
            """
        );

    [TestMethod]
    public void A_table_that_is_filled_after_a_loop_which_makes_objects() =>
        Snippet.Discover(
            """
            [TableLength(2)] static readonly List<int> Checked = Fill(2);
            static readonly List<int> <<TBL101 'Spade'>>Rows = Fill(3);
            static List<int> Fill(int count)
            {
                foreach (var argument in Environment.GetCommandLineArgs()) { var parts = new List<string>(); parts.Add(argument); }
                List<int> rows = [];
                for (var i = 0; i < count; i++)
                    rows.Add(i);
                return rows;
            }
            public static int Read(Suit s) => Rows[(int)s];
            """
        );

    [TestMethod]
    public void A_length_that_a_loop_changes_only_in_its_second_pass_is_not_fixed() =>
        Snippet.Discover(
            "",
            """
            public class Late
            {
                readonly int[] rows;
                public Late(int passes)
                {
                    var (length, next) = (2, 2);
                    for (var i = 0; i < passes; i++) { length = next; next = 9; }
                    rows = new int[length];
                }
                public int Read() => rows[5];
            }
            """
        );

    [TestMethod]
    public void Jagged_rows_are_judged_only_if_they_are_all_as_long() =>
        Snippet.Discover(
            """
            static readonly int[][] Even = [[1, 2], Pair()];
            static readonly int[][] Uneven = [[1, 2], [1, 2, 3]];
            static int[] Pair() => [3, 4];
            public static int Read() => <<TBL104 Index 2>>Even[1][2] + Uneven[1][2];
            """
        );

    [TestMethod]
    public void A_costly_call_on_an_undecided_way_hides_no_table() =>
        Snippet.Discover(
            """
            static readonly int[] <<TBL101 'Spade'>>Rows = Environment.Is64BitProcess ? Three(Hash(Environment.TickCount)) : Three(Hash(Environment.ProcessId));
            static int[] Three(int seed) => [seed, 1, 2];
            static int Hash(int seed)
            {
                for (var i = 0; i < 100; i++)
                    seed = (seed * 31) + i;
                return seed;
            }
            public static int Read(Suit s) => Rows[(int)s];
            """
        );

    [TestMethod]
    public void A_shared_helper_gives_an_enum_back_only_to_the_call_that_passed_it() =>
        Snippet.Discover(
            """
            static readonly int[] <<TBL101 'Spade'>>Direct = [1, 2, 3];
            static readonly int[] <<TBL101 'Spade'>>Nested = [1, 2, 3];
            static readonly int[] <<TBL101 'Spade'>>Replaced = [1, 2, 3];
            static readonly int[] Plain = [1, 2, 3];
            static int Same(int n) => n;
            static int Twice(int n) => Same(Same(n));
            static int Instead(int n, Suit s) { n = (int)s; return n; }
            public static int A(Suit s) => Direct[Same((int)s)];
            public static int B(Suit s) { var n = (int)s; return Nested[Twice(n)]; }
            public static int C(Suit s) => Replaced[Instead(0, s)];
            public static int D(int n) => Plain[Same(n)];
            """
        );

    [TestMethod]
    public void An_enum_that_was_passed_as_a_number_is_followed_out_of_a_field() =>
        Snippet.Discover(
            "",
            """
            public sealed class Hand
            {
                static readonly int[] <<TBL101 'Spade'>>Ranks = [1, 2, 3];
                readonly int suit;
                Hand(int suit) => this.suit = suit;
                public static Hand Of(Suit s) => new((int)s);
                int Position() => suit;
                public int Rank() => Ranks[Position()];
            }
            """
        );

    [TestMethod]
    public void One_caller_among_many_passes_an_enum() =>
        Snippet.Discover(
            """
            static readonly int[] <<TBL101 'Spade'>>Rows = [1, 2, 3];
            static int Read(int other, int row) => Rows[row] + other;
            public static int A(int n) => Read(n, 0) + Read(1, n);
            public static int B(Side side) => Read((int)side, 1);
            public static int C(Suit s, bool first) => Read(0, first ? 0 : (int)s);
            """
        );

    [TestMethod]
    public void A_field_that_a_constructor_is_given_is_known_where_another_constructor_gives_it() =>
        Snippet.Discover(
            "",
            """
            public class Given
            {
                readonly int[] rows, sized;
                public Given(int[] rows, int count) { this.rows = rows; sized = new int[count + 1]; }
                public int Read() => rows[5] + sized[5];
            }
            public class Chained
            {
                readonly int[] rows, sized;
                public Chained() : this([1, 2], 2) { }
                Chained(int[] rows, int count) { this.rows = rows; sized = new int[count + 1]; }
                public int Read() => <<TBL104 Index 5|2 rows>>rows[5] + <<TBL104 Index 5|3 rows>>sized[5];
            }
            public class Overwritten
            {
                readonly int[] rows;
                public Overwritten(int[] rows) { rows = [1, 2]; this.rows = rows; }
                public int Read() => <<TBL104 Index 5|2 rows>>rows[5];
            }
            """
        );

    [TestMethod]
    public void A_dictionary_that_is_made_with_what_a_constructor_is_given_keeps_its_initialiser() =>
        Snippet.Discover(
            "",
            """
            public class Sized
            {
                readonly Dictionary<string, int> map;
                public Sized(int capacity) => map = new(capacity) { ["a"] = 1, <<TBL105 "a" twice>>["a"] = 2 };
            }
            """
        );

    [TestMethod]
    public void Each_index_of_a_rectangular_array_is_held_against_its_own_side() =>
        Snippet.Discover(
            """
            static readonly int[,] Wide = new int[2, 5];
            static readonly int[,] Square = new int[3, 3];
            public static int InRange() => Wide[1, 4] + Square[2, 2];
            public static int Past() => <<TBL104 Index 2>>Wide[2, 0];
            public static void Store() => <<TBL104 Index 3>>Square[0, 3] = 1;
            public static int BesideACounter()
            {
                var sum = 0;
                for (var i = 0; i < Square.GetLength(0); i++)
                    sum += <<TBL104 Index 3>>Square[i, 3];
                return sum;
            }
            """
        );

    [TestMethod]
    public void A_row_is_judged_through_a_variable_that_holds_its_table() =>
        Snippet.Discover(
            """
            static readonly int[][] Grid = [[1, 2], [3, 4]];
            public static int Read(int[][] given)
            {
                var grid = Grid;
                var first = given[0][2];
                return first + <<TBL104 Index 2>>grid[0][2];
            }
            """
        );

    [TestMethod]
    public void Jagged_rows_keep_their_length_through_a_long_loop_that_fills_them() =>
        Snippet.Discover(
            """
            static readonly int[][] Grid = Make();
            static int[][] Make()
            {
                int[][] grid = [new int[2], new int[2]];
                for (var i = 0; i < 500; i++)
                    grid[i % 2][1] += i;
                return grid;
            }
            public static int Read() => <<TBL104 Index 2>>Grid[0][2];
            """
        );

    [TestMethod]
    public void A_loop_of_some_thousand_steps_is_counted_through() =>
        Snippet.Discover(
            """
            static readonly List<Card> <<TBL101 'Spade'>>Rows = Deal();
            static List<Card> Deal()
            {
                List<Card> rows = [];
                for (var i = 0; i < 1_500; i++)
                {
                    var card = new Card(i);
                    if (i % 500 == 0) rows.Add(card);
                }
                return rows;
            }
            public static Card Read(Suit s) => Rows[(int)s];
            """,
            "public class Card(int rank) { public int Rank { get; } = (rank % 13) + 1; }"
        );

    [TestMethod]
    public void A_key_is_repeated_beside_keys_that_cannot_be_compared() =>
        Snippet.Discover(
            """
            static readonly Dictionary<string, Dictionary<Key, int>> Maps = new()
            {
                ["a"] = new() { { Key.Of(1), 1 }, { Key.Of(1), 2 } },
                <<TBL105 "a" twice>>["a"] = [],
            };
            """,
            """
            public struct Key
            {
                public static Key Of(int n) => default;
                public override bool Equals(object? other) => false;
                public override int GetHashCode() => 0;
            }
            """
        );

    [TestMethod]
    public void An_array_is_filled_through_any_alias() =>
        Snippet.Discover(
            """
            static readonly string[] <<TBL102>>BySpan = Spanned();
            static readonly string[] <<TBL102>>ByOuter = Nested();
            static readonly string[] <<TBL102>>ByTuple = Paired();
            static readonly string[] <<TBL102>>ByCopy = Copied();
            static readonly string[] <<TBL102>>Allocated = Pinned();
            static string[] Spanned() { var a = new string[4]; Span<string> s = a; s[0] = "c"; s[1] = "d"; s[2] = "h"; return a; }
            static string[] Nested() { var a = new string[4]; string[][] o = [a]; o[0][0] = "c"; o[0][1] = "d"; o[0][2] = "h"; return a; }
            static string[] Paired() { var a = new string[4]; var p = (a, 1); p.a[0] = "c"; p.a[1] = "d"; p.a[2] = "h"; return a; }
            static string[] Copied() { var a = new string[4]; new[] { "c", "d", "h" }.CopyTo(a, 0); return a; }
            static string[] Pinned() { var a = GC.AllocateArray<string>(4); a[0] = "c"; a[1] = "d"; a[2] = "h"; return a; }
            """,
            """
            public class Deck
            {
                public string[] <<TBL102 'Spade'>>Names { get; } = new string[4];
                public Deck() { Names[0] = "c"; Names[1] = "d"; Names[2] = "h"; }
                public string Of(Suit s) => Names[(int)s];
            }
            """
        );

    [TestMethod]
    public void A_key_of_any_width_is_repeated() =>
        Snippet.Discover(
            """
            public static int Of(long key) => new Dictionary<long, int> { [1L << 40] = 1, [2L << 40] = 2, <<TBL105>>[1L << 40] = 3 }[key];
            """
        );

    [TestMethod]
    public void A_method_of_another_assembly_is_not_judged_by_its_name()
    {
        var library = new Compiled(
            """
            [RequiresFullTables] public enum Span { Day, Week, Year }
            public static class Convert { public static Span ToInt32(int days) => (Span)days; public static Span Get(int days) => 0; }
            public static class Spans { public static Span ToInterval(this string text) => 0; public static Span get_Length(int[] a) => 0; }
            """,
            name: "Library"
        ).Save();
        Snippet.Check(
            """
            public static class T
            {
                static readonly int[] <<TBL001 'Year'>>A = [1, 7], <<TBL001>>B = [1, 7], <<TBL001>>C = [1, 7], <<TBL001>>D = [1, 7];
                public static int Of(string text, int n) =>
                    A[(int)text.ToInterval()] + B[(int)Convert.ToInt32(n)] + C[(int)Convert.Get(n)] + D[(int)Spans.get_Length(null)];
            }
            """,
            withSymbols: true,
            [library],
            "Discovery=off"
        );
    }

    [TestMethod]
    public void A_switch_that_chooses_between_enums_links_each() =>
        Snippet.Discover(
            """
            static readonly int[] <<TBL101 'Spade'>>Rows = [1, 2, 3];
            public static int Read(int kind, Side side, Suit suit) => Rows[kind switch { 0 => (int)side, 1 => (int)suit, _ => 0 }];
            """
        );
}
