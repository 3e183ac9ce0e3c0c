namespace TableCheck.Tests.Mappings;

/// <summary><c>[TableFor]</c> on a method. Each body is tried whole, where it gives nothing, and without its case for Spade.</summary>
[TestClass]
public class MethodTests
{
    [TestMethod]
    public void A_call_that_many_members_share_is_judged_for_each() =>
        Snippet.Members(
            """
            static readonly Action<object>[] Actions = [Fine, Fails, Fine, Fails];
            static void Fine(object actor) { }
            static void Fails(object actor) { if (actor is null) throw new ArgumentException(); throw new NotSupportedException(); }
            [TableFor(typeof(Suit))] static void <<TBL004 'Diamond' and 'Spade'>>Act(Suit s, object actor) => Actions[(int)s](actor);
            """
        );

    [TestMethod]
    public void A_way_that_throws_after_the_member_was_used_hides_no_other() =>
        Snippet.Members(
            """
            static readonly int[] Costs = [1, 0, 2];
            [TableFor(typeof(Suit))] static int <<TBL004 'Spade'>>Pay(Suit s, bool first)
            {
                var cost = Costs[(int)s];
                s = 0;
                if (first)
                    return 10 / cost;
                return cost;
            }
            """
        );

    private const string Helpers = """
        static int Fail(Suit s) => throw new NotSupportedException();
        static void Refuse(object what) => throw new NotSupportedException();
        static int Inner(Suit s) => s switch { Suit.Club or Suit.Diamond or Suit.Heart => 1, «Suit.Spade => 2,» _ => Fail(s) };
        static readonly Dictionary<Suit, int> Map = new() { [Suit.Club] = 1, [Suit.Diamond] = 2, [Suit.Heart] = 3, «[Suit.Spade] = 4» };
        """;

    [TestMethod]
    [DataRow(
        "static int @(Suit s) => s switch { Suit.Club => 1, Suit.Diamond => 2, Suit.Heart => 3, «Suit.Spade => 4,» _ => throw new Exception() };"
    )]
    [DataRow("static int @(Suit s) => s switch { Suit.Club => 1, Suit.Diamond => 2, Suit.Heart => 3, «Suit.Spade => 4,» };")]
    [DataRow(
        "static int @(Suit s) { if (s == Suit.Club) return 1; if (s is Suit.Diamond or Suit.Heart «or Suit.Spade») return 2; return Fail(s); }"
    )]
    [DataRow("static int @(Suit s) => new[] { 1, 2, 3, «4» }[(int)s];")]
    [DataRow("static int @(Suit s) { ReadOnlySpan<byte> rows = [1, 2, 3, «4»]; return rows[(int)s]; }")]
    [DataRow("static char @(Suit s) => \"cdh«s»\"[(int)s];")]
    [DataRow(
        "static int @(Suit s) => new Dictionary<Suit, int> { [Suit.Club] = 1, [Suit.Diamond] = 1, [Suit.Heart] = 1, «[Suit.Spade] = 1» }[s];"
    )]
    [DataRow("static int @(Suit s) => Map.TryGetValue(s, out var found) ? found : throw new Exception();")]
    [DataRow("static int @(Suit s) => Inner(s) + 1;")]
    [DataRow("static int @(Suit s) { int Local() => Inner(s); return Local(); }")]
    [DataRow("static int @(in Suit s) => Inner(s);")]
    [DataRow("static int @<X>(X other, Suit s, Side side) => side == Side.Left ? Inner(s) : -Inner(s);")]
    [DataRow("static int @(Suit s, string text) { if (text is null) throw new Exception(); return Inner(s) + text.Length; }")]
    [DataRow("static int @(Suit s, string text) { if (text is null) return 0; return Inner(s); }")]
    [DataRow(
        "static int @(Suit s, int n) => (s, n) switch { (Suit.Club, > 0) => 1, (Suit.Diamond or Suit.Heart «or Suit.Spade», _) => 2, _ => Fail(s) };"
    )]
    [DataRow("static int @(Suit s) { if (!Enum.IsDefined(s)) return 0; return Inner(s); }")]
    [DataRow("static int @(Suit s) { lock (Map) { using var stream = new MemoryStream(); return Inner(s); } }")]
    [DataRow("static int @(Suit s) { try { return Inner(s); } catch (IOException) { return 0; } }")]
    [DataRow(
        "void @(TextWriter to, Suit s) { switch (s) { case < Suit.Spade: «case Suit.Spade:» to.Write(s); break; default: Refuse(s); break; } }"
    )]
    [DataRow("async Task<int> @(Suit s) { await Task.Delay(1); return Inner(s); }")]
    [DataRow("async ValueTask @(Suit s, Stream to) { await to.WriteAsync(new byte[Inner(s)]); }")]
    [DataRow("Task<int> @(Suit s) => Task.FromResult(Inner(s));")]
    [DataRow("IEnumerable<int> @(Suit s) { yield return Inner(s); }")]
    [DataRow("static bool @(Suit s, out int rank) { rank = Inner(s); return true; }")]
    [DataRow(
        "static string @(Suit s) => s switch { < Suit.Spade «or Suit.Spade» => Console.ReadLine(), _ => throw new Exception($\"{s}\") };"
    )]
    public void A_member_that_always_throws_is_reported(string method)
    {
        var source = $"class T {{ {Helpers}\n[TableFor(typeof(Suit))]\n{method} }}{Snippet.Enums}";
        Snippet.Check(Editing.Marked.After(source).Replace("@", "Of"), "Discovery=off");
        Snippet.Check(Editing.Marked.Before(source).Replace("@", "<<TBL004 'Spade'|Except = Suit.Spade>>Of"), "Discovery=off");
    }

    [TestMethod]
    public void Options_apply() =>
        Snippet.Members(
            """
            [TableFor(typeof(Suit), Except = Suit.Spade)] static int A(Suit s) => s < Suit.Spade ? 1 : throw new Exception();
            [TableFor(typeof(Suit), First = Suit.Diamond, Last = Suit.Heart)] static int B(Suit s) => s is Suit.Diamond or Suit.Heart ? 1 : throw new Exception();
            [TableFor(typeof(Step))] static int C(Step s) => s == Step.One ? 1 : throw new Exception();
            [TableFor(typeof(Step), Include = Step.Count)] static int <<TBL004 'Count'>>D(Step s) => s == Step.One ? 1 : throw new Exception();
            [TableFor(typeof(Side), Names = true)] static string E(this Side s) => s switch { Side.Left => "Left", Side.Right => nameof(Side.Right), _ => null };
            [TableFor(typeof(Side), Names = true)] static string <<TBL006 "Left" for 'Right'>>F(Side s) => s <= Side.Right ? "Left" : null;
            [TableFor(typeof(Side), Unique = true)] static int <<TBL011 'Left' and 'Right', 7>>G(Side s) => s <= Side.Right ? 7 : throw new Exception();
            [TableFor(typeof(Side), Unique = true)] static int <<TBL009>>H(Side s, int n) => s <= Side.Right ? n : throw new Exception();
            """,
            "enum Step { One, Count }"
        );

    [TestMethod]
    public void A_result_that_is_always_null_or_the_placeholder_is_a_hole() =>
        Snippet.Discover(
            """
            [TableFor(typeof(Side))] static string <<TBL003 'Right' is null>>A(Side s) => s == Side.Left ? "l" : null;
            [TableFor(typeof(Side))] static int? <<TBL003 'Right'>>B(Side s) => s == Side.Left ? 1 : null;
            [TableFor(typeof(Side), Placeholder = -1)] static int <<TBL003 placeholder -1>>C(Side s) => s == Side.Left ? 1 : -1;
            [TableFor(typeof(Side))] static async Task<string> <<TBL003 'Right'>>D(Side s) { await Task.Yield(); return s == Side.Left ? "l" : null; }
            [TableFor(typeof(Side))] static string E(Side s, bool b) => s == Side.Left || (b && s == Side.Right) ? "x" : null;
            [TableFor(typeof(Side), AllowNull = true)] static string F(Side s) => s == Side.Left ? "l" : s == Side.Right ? null : throw new Exception();
            """
        );

    [TestMethod]
    public void An_attribute_that_could_never_fail_or_does_not_fit_is_refused() =>
        Snippet.Members(
            """
            [<<TBL010 Placeholder = "other">>TableFor(typeof(Side))] static string A(Side s) => s == Side.Left ? "l" : "other";
            [<<TBL010 never fail>>TableFor(typeof(Side))] static void B(Side s) { if (s == Side.Left) Console.Write(1); }
            [<<TBL010 never fail>>TableFor(typeof(Side))] static string C(Side s) => s.ToString();
            [<<TBL010 it has 2>>TableFor(typeof(Side))] static int D(Side a, Side b) => 0;
            [<<TBL010 it has none>>TableFor(typeof(Side))] static int E(Suit s) => 0;
            [<<TBL010 Stride means nothing>>TableFor(typeof(Side), Stride = 2)] static int F(Side s) => throw new Exception();
            [<<TBL010 Labels means nothing>>TableFor(typeof(Side), Labels = true)] static int G(Side s) => throw new Exception();
            [<<TBL010 Unique means nothing>>TableFor(typeof(Side), Unique = true)] static void H(Side s) => throw new Exception();
            [<<TBL010 Names needs>>TableFor(typeof(Side), Names = true)] static int I(Side s) => throw new Exception();
            """,
            "interface IShape { [<<TBL010 no body>>TableFor(typeof(Side))] int Of(Side s); }"
        );

    [TestMethod]
    public void What_is_not_followed_does_not_pass() =>
        Snippet.Members(
            """
            public static Func<Side, bool> Accepts;
            public static Dictionary<Side, int> Late = [];
            public static void Add(Side s) => Late[s] = 1;
            [TableFor(typeof(Side))] static int <<TBL009 'Left'>>A(Side s) => Accepts(s) ? 1 : throw new Exception();
            [TableFor(typeof(Side))] static int <<TBL009>>B(Side s) => Late[s];
            [TableFor(typeof(Side))] static int <<TBL009>>C(Side s, IDictionary<Side, int> map) => map.TryGetValue(s, out var n) ? n : throw new Exception();
            [TableFor(typeof(Side))] static int <<TBL009 limit>>D(Side s) { for (long n = 0; n >= 0; n++) { } return s <= Side.Right ? 1 : throw new Exception(); }
            """
        );

    [TestMethod]
    public void Its_local_tables_get_no_finding_of_their_own() =>
        Snippet.Discover(
            """
            [TableFor(typeof(Suit))] public static int <<TBL004 'Spade'>>A(Suit s) { int[] rows = [1, 2, 3]; return rows[(int)s]; }
            [TableFor(typeof(Suit), Except = Suit.Spade)] public static int B(Suit s) { int[] rows = [1, 2, 3]; return rows[(int)s]; }
            [TableFor(typeof(Suit))] public static int A(Suit s, int n) => s <= Suit.Spade ? n : throw new Exception();
            """
        );

    [TestMethod]
    public void RequiresFullTables_does_not_reach_switches() =>
        Snippet.Discover(
            "public static int Of(Strict s) => s switch { Strict.A => 1, _ => throw new Exception() };",
            "[RequiresFullTables] public enum Strict { A, B }"
        );
}
