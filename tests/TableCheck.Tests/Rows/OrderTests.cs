namespace TableCheck.Tests.Rows;

[TestClass]
public class OrderTests
{
    [TestMethod]
    public void By_key() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side), Key = "Id")] static readonly Record[] A = [<<TBL006 belongs to 'Left' but has the key 'Right'|row for 'Right'>>new(Side.Right), new(Side.Left)];
            [TableFor(typeof(Side), Key = "Id")] static readonly Settable[] B = [new() { Id = Side.Left }, <<TBL006>>new()];
            [TableFor(typeof(Side), Key = "Id")] static readonly List<Value> C = [new(Side.Left), <<TBL006>>new(Side.Left)];
            [TableFor(typeof(Side), Key = "Id")] static readonly (string Name, Side Id)[] D = [<<TBL006>>("r", Side.Right), ("l", Side.Left)];
            [TableFor(typeof(Side), Key = "Item1")] static readonly Tuple<Side, int>[] E = [Tuple.Create(Side.Left, 1), <<TBL006>>new(Side.Left, 2)];
            [TableFor(typeof(Side), Key = "Key")] static readonly KeyValuePair<Side, int>[] F = [new(Side.Left, 1), <<TBL006>>new(Side.Left, 2)];
            [TableFor(typeof(Side), Key = "Id")] static readonly IHas[] G = [new Left(), <<TBL006>>new Left()];
            [TableFor(typeof(Side), Key = "Id")] static (Side Id, int N)[] H() => [(Side.Left, 1), <<TBL006>>(Side.Left, 2)];
            [TableFor(typeof(Side), Key = "Id")] static readonly Record[] I = [Record.First, Record.First with { Id = Side.Right }];
            [TableFor(typeof(Side), Key = "Id")] static readonly Dictionary<Side, Record> J = new() { [Side.Left] = new(Side.Left), <<TBL006>>[Side.Right] = new(Side.Left) };
            [TableFor(typeof(Side), Key = "Id")] static readonly Record[] <<TBL009 TickCount>>K = [new(Side.Left), new((Side)Environment.TickCount)];
            [TableFor(typeof(Side), Key = "Id")] static readonly Settable[] <<TBL009 'T.Run'>>L = [new() { Id = Side.Left }, new() { Id = Side.Right }];
            [TableFor(typeof(Side), Key = "Id")] static readonly Settable[] M = [new() { Id = Side.Left }, new() { Id = Side.Right }];
            [TableFor(typeof(Side), Key = "Id")] static readonly Value[] N = [new(Side.Left), new(Side.Right)];
            [TableFor(typeof(Side), Key = "Id")] static readonly Record[] O = [new(Side.Left), <<TBL003>>null];
            [TableFor(typeof(Suit), Key = "Item1")] static readonly (Suit, int)[] <<TBL001 'Diamond' has no row>>P = [(Suit.Club, 1), (Suit.Heart, 2), (Suit.Spade, 3)];
            static readonly ILookup<Side, Settable> ById = M.ToLookup(row => row.Id);
            public static void Run() { foreach (var row in L) row.Id = Side.Left; M[0].Uses++; N[1].Uses++; _ = new Settable { Id = Side.Right }; }
            """,
            """
            record Record(Side Id) { public static readonly Record First = new(Side.Left); }
            class Settable { public Side Id { get; set; } public int Uses; }
            record struct Value(Side Id) { public int Uses; }
            interface IHas { Side Id { get; } }
            abstract class Base : IHas { public abstract Side Id { get; } }
            class Left : Base { public override Side Id => Side.Left; }
            """
        );

    [TestMethod]
    public void By_name() =>
        Snippet.Members(
            """
            [TableFor(typeof(Suit), Names = true)] static readonly string[] Far = [<<TBL006 is "Spade">>"Spade", "Diamond", "Heart", <<TBL006>>"Club"];
            [TableFor(typeof(Side), Names = true)] static readonly string[] Cased = ["Left", <<TBL006 Make it name 'Right'>>"right"];
            [TableFor(typeof(Alias), Names = true)] static readonly string[] Aliased = ["First", Alias.B.ToString()];
            [TableFor(typeof(Suit), Names = true)] static readonly string[] Reflected = Enum.GetNames<Suit>();
            [TableFor(typeof(Side), Names = true)] static readonly string[] <<TBL009 MachineName>>Open = ["Left", Environment.MachineName];
            [TableFor(typeof(Side), Names = true)] static readonly string[] <<TBL009 'T.Rename'>>Renamed = ["Left", "Right"];
            [TableFor(typeof(Side), Names = true)] static readonly string[] <<TBL001 row 1 belongs to no member>>Long = ["Left", "Middle", "Right"];
            [TableFor(typeof(Side), Names = true, Index = TableIndex.Key)] static readonly string[] <<TBL004 'Left'>>AnyOrder = ["Right"];
            [TableFor(typeof(Side), Names = true)] static readonly Dictionary<string, int> ByName = new() { ["Right"] = 1, ["Left"] = 2 };
            public static void Rename(string name) => Renamed[0] = name;
            """,
            "enum Alias { A, B, First = A }"
        );

    [TestMethod]
    public void Label_styles() =>
        Snippet.Members(
            """
            [TableFor(typeof(Suit), Labels = true)] static readonly int[] Before = [/* Club */ 1, /* Diamond */ 2, /* Heart */ 3, /* Spade */ 4];
            [TableFor(typeof(Suit), Labels = true)] static readonly int[] After = { 1 /* Club */, 2 /* Diamond */, 3 /* Heart */, 4 /* Spade */ };
            [TableFor(typeof(Suit), Labels = true)] static ReadOnlySpan<byte> AfterComma =>
            [
                1, /* Club */ 2, /* Diamond */
                3, /* Heart */ 4, /* Spade */
            ];
            [TableFor(typeof(Suit), Labels = true)] static readonly int[] Shared = [
                1, 2, // Club, Diamond
                // Heart Spade
                3, 4];
            [TableFor(typeof(Suit), Labels = true)] static readonly ImmutableArray<string> Mixed = ImmutableArray.Create(
                /// <summary>Suit.Club</summary>
                "c",
                "d" + // not this line
                "d", // kSuitDiamond, unlike Club
            #if NEVER
                "x", // Spade
            #endif
                "h", // [SUIT_HEART] = 2
                "s"); // spade
            [TableFor(typeof(Side), Labels = true, Stride = 2)] static readonly int[] Strided = [
                1, 2, // Left
                /* Right */ 3, 4];
            [TableFor(typeof(Side), typeof(Side), Labels = true)] static readonly int[,] Grid = {
                //  Left, Right
                /* Left */  { 1, 2 },
                /* Right */ { 3, 4 } };
            [TableFor(typeof(Prefixed), Labels = true)] static readonly int[] Short = [/* red */ 1, /* dark red */ 2];
            static readonly int[] Black = [/* Club */ 1];
            [TableFor(typeof(Suit), Labels = true, Last = Suit.Diamond)] static readonly int[] Spread = [.. Black, /* Diamond */ 2];
            [TableFor(typeof(Side), Labels = true)] static readonly int[] Assigned;
            static T() => Assigned = new[] { /* Left */ 1, /* Right */ 2 };
            """,
            "enum Prefixed { COLOR_RED, COLOR_DARK_RED, COLOR_COUNT }"
        );

    [TestMethod]
    public void Wrong_labels() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side), Labels = true)] static readonly int[] None = [/* Left */ 1, <<TBL006 has no label>>2];
            [TableFor(typeof(Side), Labels = true)] static readonly int[] Trailing = [
                <<TBL006 labelled "Right">>1, // Right
                2, // Left
            ];
            [TableFor(typeof(Side), Labels = true)] static readonly int[] NotTheNextRows = [
                1, // Left, then Right
                <<TBL006>>2,
            ];
            [TableFor(typeof(Side), Labels = true)] static readonly int[] Shared = [
                <<TBL006>>1, 2, // Right, Left
            ];
            [TableFor(typeof(Shade), Labels = true)] static readonly int[] Longer = [/* DarkRed */ <<TBL006>>1, /* dark_red */ 2, /* Item10 */ <<TBL006>>3];
            [TableFor(typeof(Side), Labels = true)] static readonly string[] InText = [<<TBL006>>"// Left", "/* Right */"];
            [TableFor(typeof(Suit), Labels = true)] static readonly int[] <<TBL001 'Club' has no row>>Lost = [/* Diamond */ 1, /* Heart */ 2, /* Spade */ 3];
            """,
            "enum Shade { Red, DarkRed, Item1 }"
        );

    [TestMethod]
    public void A_long_table_shifted_by_one_is_one_finding()
    {
        var names = Enumerable.Range(0, 1000).Select(number => $"M{number}").ToList();
        Snippet.Members(
            $"[TableFor(typeof(E), Names = true)] static readonly string[] Rows = [<<TBL006 and 994 more>>\"{string.Join("\", \"", [.. names[1..], names[0]])}\"];",
            $"enum E {{ {string.Join(", ", names)} }}"
        );
    }
}
