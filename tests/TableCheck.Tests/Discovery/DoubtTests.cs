namespace TableCheck.Tests.Discovery;

/// <summary>Code whose tests stand away from the read. Each silent case has a twin that shows the warning is there to lose.</summary>
[TestClass]
public class DoubtTests
{
    private const string Rows = "static readonly int[] @Rows = [1, 2, 3];\n";

    [TestMethod]
    [DataRow(
        "public record Card(Suit Suit); public static int Sum(List<Card> all) => all«.Where(c => c.Suit != Suit.Spade)».Sum(c => Rows[(int)c.Suit]);"
    )]
    [DataRow("public class C { public Suit Own; public int Of() => «Own == Suit.Spade ? 0 :» Find(); int Find() => Rows[(int)Own]; }")]
    [DataRow(
        "public class C { readonly Suit own; public C(Suit s) { «if (s > Suit.Heart) throw new Exception();» own = s; } public int Of => Rows[(int)own]; }"
    )]
    public void A_test_elsewhere_keeps_the_member_out(string code)
    {
        Snippet.Discover(Rows.Replace("@", "") + code.Replace("«", "").Replace("»", ""));
        Snippet.Discover(Rows.Replace("@", "<<TBL101 'Spade'>>") + code.Before('«') + code.AfterLast('»'));
    }

    [TestMethod]
    [DataRow(
        "static Suit? Parse(string t) => t == \"c\" ? Suit.Club : null; public static int Of(string t) => Parse(t) is { } s ? Rows[(int)s] : 0;"
    )]
    [DataRow(
        "static void Parse(string t, out Suit s) => s = Suit.Club; public static int Of(string t) { Parse(t, out var s); return Rows[(int)s]; }"
    )]
    [DataRow(
        "static readonly int[] More = [1, 2, 3, 4]; public static int Of(bool b) { var t = b ? More : Rows; return b ? t[3] : t[0]; }"
    )]
    [DataRow(
        "public class P(byte[] b) { protected byte[] B => b; } public class A() : P(new byte[3]); public class Z() : P(new byte[4]) { public byte Of(Suit s) => B[(int)s]; }"
    )]
    [DataRow(
        "static readonly (int Wait, Suit Next)[] Steps = [(1, Suit.Diamond), (2, Suit.Heart), (3, Suit.Club), (4, Suit.Spade)]; public static Suit Of(Suit s) => Steps[(int)s].Next;"
    )]
    [DataRow("static readonly Dictionary<string, int> Twice = new() { [\"a\"] = 1, [\"a\"] = 1 };")]
    [DataRow(
        "public enum To { Club, Heart, Diamond, Spade } public static To Of(Suit s) { var to = (To)s; if (s == Suit.Heart) to = To.Heart; return to; }"
    )]
    [DataRow(
        "[Flags] public enum A { X = 1, Y = 2, All = 3 } [Flags] public enum B { X = 1, Y = 2, Z = 4, All = 7 } public static B Of(A a) => (B)a;"
    )]
    public void Doubt_means_silence(string code) => Snippet.Discover(Rows.Replace("@", "") + code);

    [TestMethod]
    [DataRow("public static int Sum() { var sum = 0; foreach (int s in Enum.GetValues(typeof(Suit))) sum += Rows[s]; return sum; }")]
    [DataRow("public static int Sum() { var sum = 0; for (var i = 0; i < Enum.GetNames<Suit>().Length; i++) sum += Rows[i]; return sum; }")]
    [DataRow("public static async Task<int> Of(Suit s, Stream stream) { await using var owned = stream; return Rows[(int)s]; }")]
    public void A_member_that_is_sure_to_come_is_reported(string code) => Snippet.Discover(Rows.Replace("@", "<<TBL101 'Spade'>>") + code);

    [TestMethod]
    public void Updating_a_row_adds_no_key() =>
        Snippet.Discover(
            """
            static readonly Dictionary<Suit, int> <<TBL103 'Spade'>>Counts = new() { [Suit.Club] = 0, [Suit.Diamond] = 0, [Suit.Heart] = 0 };
            public static void Hit(Suit s) => Counts[s]++;
            """
        );

    [TestMethod]
    public void A_repeated_key_is_found_once_however_it_is_compiled() =>
        Snippet.Discover(
            """
            static readonly Dictionary<Type, int> Sizes = new() { [typeof(int)] = 4, <<TBL105 typeof>>[typeof(int)] = 8 };
            static readonly FrozenDictionary<Type, int> Copy = Sizes.ToFrozenDictionary();
            public static object Make()
            {
                var made = new Dictionary<string, int>();
                made.Add("a", 1);
                <<TBL105 throws>>made.Add("a", 2);
                return made;
            }
            """
        );
}
