namespace TableCheck.Tests.Mappings;

[TestClass]
public class ValueTests
{
    [TestMethod]
    public void Each_member_is_a_value_at_least_once() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side))] static readonly Dictionary<string, Side> A = new() { ["l"] = Side.Left, ["left"] = Side.Left, ["r"] = Side.Right };
            [TableFor(typeof(Side))] static readonly Dictionary<string, Side> <<TBL004 lacks 'Right'|among its values>>B = new() { ["l"] = Side.Left };
            [TableFor(typeof(Side), Except = Side.Right)] static readonly Dictionary<char, Side> C = new() { ['l'] = Side.Left };
            [TableFor(typeof(Side))] static readonly Dictionary<int, Side> <<TBL004 'Left'>>D = new() { [37] = Side.Right };
            [TableFor(typeof(Side))] static readonly FrozenDictionary<string, Side> E = Enum.GetValues<Side>().ToFrozenDictionary(side => side.ToString());
            [TableFor(typeof(Side))] static readonly Dictionary<Suit, Side> <<TBL004 'Right'>>F = new() { [Suit.Club] = Side.Left };
            [TableFor(typeof(Side))] static readonly Dictionary<string, Side> G = new() { ["l"] = Side.Left, <<TBL005 'Left' has no row>>["l"] = Side.Right };
            [TableFor(typeof(Side))] static readonly Dictionary<string, Side> <<TBL009>>H = new() { ["l"] = (Side)Console.Read() };
            """
        );

    [TestMethod]
    public void Keys_that_are_the_members_stay_the_rows() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side))] static readonly Dictionary<Side, Side> A = new() { [Side.Left] = Side.Left, [Side.Right] = Side.Left };
            [TableFor(typeof(Side))] static readonly Dictionary<int, Side> B = new() { [(int)Side.Left] = Side.Left, [(int)Side.Right] = Side.Left };
            """
        );

    [TestMethod]
    public void Unique_rows_differ() =>
        Snippet.Members(
            """
            record struct Pair(int A, string B);
            [TableFor(typeof(Suit), Unique = true)] static readonly byte[] A = [1, 2, <<TBL011 'Club' and 'Heart', 1>>1, 4];
            [TableFor(typeof(Side), Unique = true)] static readonly string[] B = ["a", "A"];
            [TableFor(typeof(Side), Unique = true)] static readonly (int, string)[] C = [(1, "a"), <<TBL011>>(1, "a")];
            [TableFor(typeof(Side), Unique = true)] static readonly Pair[] D = [new(1, "a"), new(1, "b")];
            [TableFor(typeof(Side), Unique = true)] static readonly Type[] E = [typeof(int), <<TBL011>>typeof(int)];
            [TableFor(typeof(Side), Unique = true, Stride = 2)] static readonly int[] F = [1, 1, 1, 2];
            [TableFor(typeof(Side), Unique = true)] static readonly Dictionary<Side, char> G = new() { [Side.Left] = 'x', <<TBL011>>[Side.Right] = 'x' };
            [TableFor(typeof(Side), Unique = true)] static readonly Dictionary<string, Side> H = new() { ["l"] = Side.Left, <<TBL011 'Right' has no row>>["r"] = Side.Left };
            [TableFor(typeof(Suit), Unique = true, AllowNull = true)] static readonly string[] I = ["a", null, null, "b"];
            [TableFor(typeof(Side), Unique = true)] static readonly int[] <<TBL009>>J = [1, Console.Read()];
            [TableFor(typeof(Side), Unique = true)] static readonly double[] K = [0.5, <<TBL011>>0.5];
            """
        );

    [TestMethod]
    public void AllowSpare_takes_any_number_of_extra_rows() =>
        Snippet.Members(
            """
            [TableFor(typeof(Suit), AllowSpare = true)] static readonly int[] A = new int[256];
            [TableFor(typeof(Suit), AllowSpare = true)] static readonly int[] <<TBL001 'Spade'>>B = new int[3];
            """
        );
}
