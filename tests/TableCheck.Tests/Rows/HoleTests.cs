namespace TableCheck.Tests.Rows;

[TestClass]
public class HoleTests
{
    [TestMethod]
    public void Written_rows() =>
        Snippet.Members(
            """
            [TableFor(typeof(Suit))] static readonly string[] Two = [<<TBL003 'Club' is null>>null, "d", <<TBL003 'Heart'>>default, "s"];
            [TableFor(typeof(Side))] static readonly List<Action> List = new() { () => { }, <<TBL003 'Right'>>null };
            [TableFor(typeof(Side))] static readonly ImmutableArray<string> Created = ImmutableArray.Create("l", <<TBL003>>null);
            [TableFor(typeof(Side))] static readonly ImmutableList<string> Copied = new[] { "l", <<TBL003>>null }.ToImmutableList();
            [TableFor(typeof(Side))] static string[] Helper => Make();
            [TableFor(typeof(Side))] static readonly int?[] Nullable = [0, <<TBL003 'Right' is null>>null];
            [TableFor(typeof(Side))] static readonly Dictionary<Side, string> Keyed = new() { [Side.Right] = "r", <<TBL003 'Left'>>[Side.Left] = null };
            [TableFor(typeof(Suit), Placeholder = -1)] static readonly long[] Marked = [1, 2, <<TBL003 placeholder -1>>-1, 4];
            [TableFor(typeof(Suit), Placeholder = 0)] static readonly int[] Zero = [1, <<TBL003 'Diamond'>>0, 3, 4];
            [TableFor(typeof(Side), Placeholder = Suit.Club)] static readonly Suit[] Enum = [Suit.Heart, <<TBL003 placeholder 'Club'>>Suit.Club];
            [TableFor(typeof(Side), Placeholder = double.NaN)] static readonly float[] Real = [1, <<TBL003>>float.NaN];
            [TableLength(2, Placeholder = "")] static readonly string[] <<TBL009 MachineName>>Unsure = ["a", Environment.MachineName];
            [TableFor(typeof(Side), Stride = 2, Spare = 1)] static readonly string[] Flat = ["a", "b", "c", <<TBL003 'Right'>>null, null];
            static string[] Make() { string[] rows = ["l", <<TBL003>>null]; return rows; }
            """
        );

    [TestMethod]
    public void What_is_no_hole() =>
        Snippet.Members(
            """
            [TableFor(typeof(Suit))] static readonly int[] Zeros = { 0, 7, 0, 0 };
            [TableFor(typeof(Suit))] static readonly ImmutableArray<bool> Flags = [true, false, false, false];
            [TableFor(typeof(Suit))] static readonly int[] Spread = [.. new[] { 7, 0 }, .. new[] { 0, 1 }];
            [TableFor(typeof(Suit))] static readonly int[] Passed = Pass(0, 7, 0, 0);
            [TableFor(typeof(Side))] static readonly Guid[] Structs = [Guid.NewGuid(), default];
            [TableFor(typeof(Side))] static readonly int[,] Grid = { { 1, 0 }, { 0, 0 } };
            [TableFor(typeof(Side))] static readonly int[] Patched = { 0, 0 };
            [TableFor(typeof(Side))] static readonly string[] Buffer = new string[2];
            [TableFor(typeof(Side))] static readonly string[] Unknown = [Environment.GetEnvironmentVariable("A"), Environment.TickCount > 0 ? null : ""];
            [TableFor(typeof(Gapped))] static readonly string[] Gaps = ["a", null, "c", null, "e"];
            [TableFor(typeof(Suit), Except = Suit.Diamond)] static readonly string[] Excepted = ["c", null, "h", "s"];
            [TableLength(2, AllowNull = true)] static readonly string[] Allowed = ["a", null];
            static T() => Patched[0] = 1;
            static int[] Pass(params int[] rows) => rows;
            """,
            "enum Gapped { A, C = 2, [NoRow] D, E }"
        );

    [TestMethod]
    public void Slots() =>
        Snippet.Members(
            """
            [TableFor(typeof(Suit))] static readonly int[] <<TBL003 rows for 'Heart' and 'Spade' are never assigned>>Direct = new int[4];
            [TableFor(typeof(Suit))] static readonly double[] <<TBL003 'Club'>>Looped = new double[4];
            [TableFor(typeof(Side))] static readonly (int A, int B)[] <<TBL003 'Right'>>Fields = new (int, int)[2];
            [TableFor(typeof(Side))] static readonly ImmutableArray<int> <<TBL003 'Left'>>Copied = Make().ToImmutableArray();
            [TableFor(typeof(Side))] static readonly string[] Nulled = new string[2];
            [TableFor(typeof(Side), typeof(Side))] static readonly int[,] <<TBL003 'Right' by 'Right'>>Grid = new int[2, 2];
            [TableLength(1 << 30)] static readonly byte[] <<TBL003 index 1, index 2|1073741818 more>>Vast = new byte[1 << 30];
            [TableFor(typeof(Side))] static readonly System.Runtime.CompilerServices.InlineArray2<int> <<TBL003 'Right'>>Inline;
            static T()
            {
                Direct[0] = 0;
                Direct[1] = 1;
                for (var i = 1; i < Looped.Length; i++) Looped[i] = Math.Sin(i);
                Fields[0].A = 1;
                Nulled[0] = "l";
                <<TBL003 'Right' is null>>Nulled[1] = null;
                Grid[0, 0] = Grid[0, 1] = Grid[1, 0] = 1;
                Vast[0] = 1;
                Inline[0] = 1;
            }
            static int[] Make() { var rows = new int[2]; rows[1] = 5; return rows; }
            """
        );
}
