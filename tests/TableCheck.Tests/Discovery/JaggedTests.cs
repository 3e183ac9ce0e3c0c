namespace TableCheck.Tests.Discovery;

/// <summary>Reads of a jagged table's rows, where it is not known which row is taken.</summary>
[TestClass]
public class JaggedTests
{
    [TestMethod]
    [DataRow("return Rows[i][(int)s];")]
    [DataRow("return Rows[(int)(DayOfWeek)i % 2][(int)s];")]
    [DataRow("var row = Rows[i]; return row[(int)s];")]
    [DataRow("return At(Rows[i], s); static int At(int[] row, Suit s) => row[(int)s];")]
    [DataRow("return Row(i)[(int)s]; static int[] Row(int i) => Rows[i];")]
    [DataRow("ReadOnlySpan<int> row = Rows[i]; return row[(int)s];")]
    [DataRow("return Rows[i] is { } row ? row[(int)s] : 0;")]
    [DataRow("return Rows[i][0] + Rows[i][(int)s];")]
    [DataRow("var sum = 0; for (var n = 0; n < i; n++) sum += Rows[n][(int)s]; return sum;")]
    [DataRow("return (i > 0 ? Rows[i] : new int[9])[(int)s];")]
    public void Rows_that_are_all_short(string body) =>
        Snippet.Discover(
            $$"""
            static readonly int[][] <<TBL101 Each row of 'T.Rows' has 3 rows|'Spade' has no row>>Rows = [[1, 2, 3], [4, 5, 6]];
            public static int Read(int i, Suit s) { {{body}} }
            """
        );

    [TestMethod]
    [DataRow("List<int[]>", "[[1, 2, 3], [4, 5, 6]]", "[i][(int)s]")]
    [DataRow("IReadOnlyList<IReadOnlyList<int>>", "[[1, 2, 3], [4, 5, 6]]", "[i][(int)s]")]
    [DataRow("ImmutableArray<ImmutableArray<int>>", "[[1, 2, 3], [4, 5, 6]]", "[i][(int)s]")]
    [DataRow("ImmutableArray<int>[]", "[[1, 2, 3], [4, 5, 6]]", "[i][(int)s]")]
    [DataRow("int[][]", "[[1, 2, 3], [4, 5, 6]]", ".AsSpan()[i][(int)s]")]
    [DataRow("int[,][]", "{ { [1, 2, 3] }, { [4, 5, 6] } }", "[i, 0][(int)s]")]
    [DataRow("int[][]", "[null, [4, 5, 6]]", "[i][(int)s]")]
    [DataRow("int[][,]", "[new[,] { { 1, 2, 3 } }, new[,] { { 4, 5, 6 } }]", "[i][0, (int)s]")]
    public void Other_kinds_of_rows(string type, string rows, string read) =>
        Snippet.Discover(
            $"""
            static readonly {type} <<TBL101 'Spade' has no row>>Rows = {rows};
            public static int Read(int i, Suit s) => Rows{read};
            """
        );

    [TestMethod]
    [DataRow("return (int)s < Rows[i].Length ? Rows[i][(int)s] : 0;")]
    [DataRow("var row = Rows[i]; return (int)s < row.Length ? row[(int)s] : 0;")]
    [DataRow("return (int)s < Rows[0].Length ? Rows[i][(int)s] : 0;")]
    [DataRow("var row = Rows[i]; if (row.Length < 4) row = new int[4]; return row[(int)s];")]
    [DataRow("var row = Rows[0]; if (row.Length < 4) row = new int[4]; return row[(int)s];")]
    [DataRow("var row = Rows[i]; Array.Resize(ref row, 4); return row[(int)s];")]
    [DataRow("var row = Rows[i]; return (int)s < row[0] ? row[(int)s] : 0;")]
    [DataRow("var row = Rows[i]; return row[0] > 9 ? row[(int)s] : 0;")]
    [DataRow("return (int)s < Row(i).Length ? Row(i)[(int)s] : 0; static int[] Row(int i) => Rows[i];")]
    [DataRow("return (s == Suit.Spade ? new int[i] : Rows[i])[(int)s];")]
    [DataRow("return (s == Suit.Spade ? new int[i] : Row(i))[(int)s]; static int[] Row(int i) => Rows[i];")]
    [DataRow("return s == Suit.Spade ? 0 : Rows[i][(int)s];")]
    [DataRow("try { return Rows[i][(int)s]; } catch (IndexOutOfRangeException) { return 0; }")]
    [DataRow("Rows[i] = new int[4]; return Rows[i][(int)s];")]
    public void Guarded_reads_are_silent(string body) =>
        Snippet.Discover(
            $$"""
            static readonly int[][] Rows = [[1, 2, 3], [3, 5, 6]];
            public static int Read(int i, Suit s) { {{body}} }
            """
        );

    [TestMethod]
    public void A_field_that_holds_a_row_is_not_taken_for_the_table() =>
        Snippet.Discover(
            """
            static readonly int[][] <<TBL101 'Spade' has no row>>Rows = [[1, 2, 3], [4, 5, 6]];
            static readonly int[][] Many = [[1, 2, 3], [1, 2, 3], [1, 2, 3], [1, 2, 3], [1, 2, 3]];
            public class Reader(int i)
            {
                readonly int[] row = Rows[i], guarded = Many[i];
                public int Read(Suit s) => row[(int)s] + ((int)s < guarded.Length ? guarded[(int)s] : 0);
            }
            """
        );

    [TestMethod]
    public void Rows_that_differ_or_grow_are_silent() =>
        Snippet.Discover(
            """
            static readonly int[][] Uneven = [[1, 2, 3], [1, 2, 3, 4]];
            static readonly int[][][] Deep = [[[1, 2, 3]], [[1, 2, 3, 4]]];
            static readonly List<int>[] Growing = [[1, 2, 3], [4, 5, 6]];
            public static void Add(int i) => Growing[i].Add(7);
            public static int Read(int i, Suit s) => Uneven[i][(int)s] + Deep[i][0][(int)s] + Growing[i][(int)s];
            public static int Local(int i, Suit s)
            {
                List<int>[] rows = [[1, 2, 3], [4, 5, 6]];
                rows[i].Add(7);
                return rows[i][(int)s];
            }
            """
        );

    [TestMethod]
    public void A_constant_or_a_loop_names_the_dimension() =>
        Snippet.Discover(
            """
            static readonly int[][] Rows = [[1, 2, 3], [4, 5, 6]];
            static readonly int[,] Grid = { { 1, 2, 3 }, { 4, 5, 6 } };
            public static int Last(int i) => <<TBL104 Index 3 is past the end of each row of 'T.Rows', which has 3 rows>>Rows[i][3];
            public static int Cell(int i) => <<TBL104 Index 3 is past the end of 'T.Grid', which has 3 rows in dimension 2>>Grid[i, 3];
            public static int Sum(int i)
            {
                var sum = 0;
                for (var n = 0; n < 4; n++)
                    sum += <<TBL104 up to index 3, but each row of 'T.Rows' has 3 rows>>Rows[i][n];
                return sum;
            }
            """
        );
}
