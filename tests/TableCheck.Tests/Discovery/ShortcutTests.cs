namespace TableCheck.Tests.Discovery;

/// <summary>Faults that stand right beside code which discovery passes over to save time.</summary>
[TestClass]
public class ShortcutTests
{
    [TestMethod]
    public void An_index_that_is_stepped_without_a_loop() => Snippet.Discover("""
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
        """);

    [TestMethod]
    public void A_counter_that_is_stepped_before_the_read() => Snippet.Discover("""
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
        """);

    [TestMethod]
    public void A_constant_inside_a_loop_without_a_constant_bound() => Snippet.Discover("""
        static readonly int[] Three = [1, 2, 3];
        public static int Sum(int count)
        {
            var sum = 0;
            for (var i = 7; i < count; i++)
                sum += Three[i];
            for (var n = 0; n < count; n++) { var k = 3; sum += <<TBL104 Index 3>>Three[k]; k++; sum += k; }
            return sum;
        }
        """);

    [TestMethod]
    public void A_long_loop_keeps_the_length_of_its_array() => Snippet.Discover("""
        static readonly int[] <<TBL101 'Spade'>>Rows = Count();
        static int[] Count()
        {
            var rows = new int[3];
            for (var i = 0; i < 1_000_000; i++)
                rows[i % 3]++;
            return rows;
        }
        public static int Read(Suit s) => Rows[(int)s];
        """);

    [TestMethod]
    public void A_loop_that_only_looks_long_is_counted_through() => Snippet.Discover("""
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
        """);

    [TestMethod]
    public void A_table_that_is_filled_after_a_loop_which_makes_objects() => Snippet.Discover("""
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
        """);

    [TestMethod]
    public void A_length_that_a_loop_changes_only_in_its_second_pass_is_not_fixed() => Snippet.Discover("", """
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
        """);

    [TestMethod]
    public void Jagged_rows_are_judged_only_if_they_are_all_as_long() => Snippet.Discover("""
        static readonly int[][] Even = [[1, 2], Pair()];
        static readonly int[][] Uneven = [[1, 2], [1, 2, 3]];
        static int[] Pair() => [3, 4];
        public static int Read() => <<TBL104 Index 2>>Even[1][2] + Uneven[1][2];
        """);

    [TestMethod]
    public void A_costly_call_on_an_undecided_way_hides_no_table() => Snippet.Discover("""
        static readonly int[] <<TBL101 'Spade'>>Rows = Environment.Is64BitProcess ? Three(Hash(Environment.TickCount)) : Three(Hash(Environment.ProcessId));
        static int[] Three(int seed) => [seed, 1, 2];
        static int Hash(int seed)
        {
            for (var i = 0; i < 100; i++)
                seed = (seed * 31) + i;
            return seed;
        }
        public static int Read(Suit s) => Rows[(int)s];
        """);
}
