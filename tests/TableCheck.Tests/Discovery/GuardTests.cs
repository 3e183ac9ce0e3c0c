namespace TableCheck.Tests.Discovery;

/// <summary>A test guards only the members that it keeps out. Each table lacks the row of <c>Spade</c>.</summary>
[TestClass]
public class GuardTests
{
    private const string Map = "Map = new() { [Suit.Club] = 1, [Suit.Diamond] = 2, [Suit.Heart] = 3 };";

    [TestMethod]
    [DataRow("int Read(Suit s) => s != Suit.Club ? Rows[(int)s] : 0;")]
    [DataRow("int Read(Suit s) => s <= Suit.Spade ? Rows[(int)s] : 0;")]
    [DataRow("int Read(Suit s) => Enum.IsDefined(s) ? Rows[(int)s] : 0;")]
    [DataRow("int Read(Suit s) => (int)s > Rows.Length ? 0 : Rows[(int)s];")]
    [DataRow("int Read(Suit s) { System.Diagnostics.Debug.Assert((int)s < Rows.Length); return Rows[(int)s]; }")]
    [DataRow("int Read(Suit s) => IsRed(s) ? 0 : Rows[(int)s]; static bool IsRed(Suit s) => s is Suit.Diamond or Suit.Heart;")]
    [DataRow("int Read(Suit s) => s == Suit.Club ? 0 : Inner(s); static int Inner(Suit s) => Rows[(int)s];")]
    [DataRow("int Read(Suit s) => (uint)s < (uint)Rows.Length ? Rows[(int)s] : throw new ArgumentException();")]
    [DataRow("int Read(Suit s) { ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((int)s, Rows.Length); return Rows[(int)s]; }")]
    [DataRow("int Read(Suit s, bool flag) { if (flag && s == Suit.Spade) return 0; return Rows[(int)s]; }")]
    [DataRow("int Read(Suit s) { try { return Rows[(int)s]; } catch (IOException) { return 0; } }")]
    [DataRow("void Read(Suit s) { if (current != s) { current = s; Console.WriteLine(Rows[(int)s]); } } static Suit current;")]
    [DataRow("int Read(Suit s, bool flag) => (s == Suit.Club || !Enum.IsDefined(s)) | flag ? 0 : Rows[(int)s];")]
    [DataRow("int Read(Suit s, bool flag) => (s == Suit.Spade || Enum.IsDefined(s)) & flag ? Rows[(int)s] : 0;")]
    public void A_test_that_lets_the_member_through(string method) =>
        Snippet.Discover($"static readonly int[] <<TBL101 'Spade'>>Rows = [1, 2, 3];\npublic static {method}");

    [TestMethod]
    [DataRow("int Read(Suit s, Suit highest) => s <= highest ? Rows[(int)s] : 0;")]
    [DataRow("int Read(Suit s, ISet<Suit> known) => known.Contains(s) ? Rows[(int)s] : 0;")]
    [DataRow("int Read(Suit s) => s == Suit.Spade ? throw new NotSupportedException() : Rows[(int)s];")]
    [DataRow("int Read(Suit s) => (s == Suit.Spade ? new int[4] : Rows)[(int)s];")]
    [DataRow(
        "int Read() => Inner(Suit.Club) + Inner(Suit.Heart); static int Inner(Suit s) => Rows[(int)s]; static int Unused(Suit s) => Inner(s);"
    )]
    [DataRow("int Read(Suit s, string text) { if (text != null && s == Suit.Spade) return 0; return text != null ? Rows[(int)s] : 1; }")]
    [DataRow("int Read(Suit s, bool flag) { if (flag) s = Suit.Club; return flag ? Rows[(int)s] : 0; }")]
    [DataRow("int Read(int n) => Inner(Suit.Diamond + n); static int Inner(Suit s) => Rows[(int)s];")]
    [DataRow(
        "int Read(Stream from) => Rows[(int)Next(from)]; static Suit Next(Stream from) { var n = from.ReadByte(); return n > 2 ? 0 : (Suit)n; }"
    )]
    [DataRow(
        "int Read(Suit s) => OrZero(Rows, (int)s); static int OrZero(int[] rows, int at) => (uint)at < (uint)rows.Length ? rows[at] : 0;"
    )]
    [DataRow("int Read() { var sum = 0; foreach (var s in new[] { Suit.Club, Suit.Heart }) sum += Rows[(int)s]; return sum; }")]
    [DataRow("int Read(Suit s, bool flag) => s == Suit.Spade || Enum.IsDefined(s) || flag ? 0 : Rows[(int)s];")]
    [DataRow("int Read(Suit s, bool flag) => (s != Suit.Spade && Enum.IsDefined(s)) & flag ? Rows[(int)s] : 0;")]
    [DataRow(
        "int Read(Suit s, bool a, bool b) => (s == Suit.Spade || Enum.IsDefined(s)) | (a && Console.Read() > 0) | b ? 0 : Rows[(int)s];"
    )]
    public void A_member_that_is_kept_out(string method) =>
        Snippet.Discover($"static readonly int[] Rows = [1, 2, 3];\npublic static {method}");

    [TestMethod]
    [DataRow("return flag || s is Suit.Spade or Suit.Club ? 0 : Rows[(int)s];")]
    [DataRow("return flag && s is Suit.Club or Suit.Heart ? Rows[(int)s] : 0;")]
    [DataRow("var isLow = flag && s is Suit.Club or Suit.Heart; Pause(); return isLow ? Rows[(int)s] : 0;")]
    [DataRow("var isLow = Console.Read() > 0 && s != Suit.Spade; Pause(); return isLow ? Rows[(int)s] : 0;")]
    [DataRow("if (flag && s is Suit.Spade or Suit.Club) return 0; return flag ? Rows[(int)s] : 1;")]
    [DataRow("var isHigh = flag && s is Suit.Spade or Suit.Club; if (isHigh) return 0; return flag ? Rows[(int)s] : 1;")]
    public void A_condition_that_is_kept_in_a_field_keeps_the_member_out(string body) =>
        Array.ForEach(Lifted(body), method => Snippet.Discover($"static readonly int[] Rows = [1, 2, 3];\n{method}"));

    [TestMethod]
    [DataRow("return flag || s is Suit.Heart or Suit.Club ? 0 : Rows[(int)s];")]
    [DataRow("var isHigh = flag && s is Suit.Spade or Suit.Heart; Pause(); return isHigh ? Rows[(int)s] : 0;")]
    public void A_condition_that_is_kept_in_a_field_lets_the_member_through(string body) =>
        Array.ForEach(Lifted(body), method => Snippet.Discover($"static readonly int[] <<TBL101 'Spade'>>Rows = [1, 2, 3];\n{method}"));

    [TestMethod]
    [DataRow("int Read(Suit s) => Map.TryGetValue(s, out var n) ? n : throw new NotImplementedException();")]
    [DataRow(
        "int Read(Suit s) { if (!Map.ContainsKey(s)) Refuse(); return Map[s]; } static void Refuse() => throw new ArgumentException();"
    )]
    [DataRow(
        "int Read(Suit s) => Try(s, out var n) ? n : throw new ArgumentException(); static bool Try(Suit s, out int n) => Map.TryGetValue(s, out n);"
    )]
    public void Asking_and_then_throwing(string method) =>
        Snippet.Discover($"static readonly Dictionary<Suit, int> <<TBL103 'Spade'>>{Map}\npublic static {method}");

    [TestMethod]
    [DataRow("int Read(Suit s) => Map.TryGetValue(s, out var n) ? n : 0;")]
    [DataRow("int Read(Suit s) => Map.TryGetValue(s, out var n) ? n : s == Suit.Spade ? throw new NotSupportedException() : 0;")]
    [DataRow(
        "int Read(Suit s) => throw Error(s); static Exception Error(Suit s) => Map.TryGetValue(s, out var n) ? new IOException(null, n) : new IOException();"
    )]
    public void Asking_and_going_on(string method) =>
        Snippet.Discover($"static readonly Dictionary<Suit, int> {Map}\npublic static {method}");

    [TestMethod]
    public void Members_that_need_no_row() =>
        Snippet.Discover(
            """
            static readonly int[] Tools = [1, 2, 3, 4, 5, 6, 7], Rims = [1, 2, 3];
            static readonly Dictionary<Bits, int> Valid = new() { [0] = 0, [Bits.B] = 1, [Bits.C] = 2, [Bits.D] = 3, [Bits.A | Bits.B] = 4 };
            public static object Read(Tool t, Rim r, Bits b) => (Tools[(int)t], Rims[(int)r], Valid[b]);
            """,
            """
            public enum Tool { A, B, C, D, E, F, G, Count, Keep }
            public enum Rim { Factory = -1, A, B, C }
            [Flags] public enum Bits { A = 1, B = 2, C = 4, D = 8 }
            """
        );

    [TestMethod]
    public void A_size_that_names_a_real_member_is_no_excuse() =>
        Snippet.Discover(
            """
            static readonly int[] <<TBL101 'Spade'>>Stated = new int[(int)Suit.Heart + 1] { 1, 2, 3 };
            public static int Read(Suit s) => Stated[(int)s];
            """
        );

    // The body in an async method, and in methods whose flag a lambda or a local function captures.
    private static string[] Lifted(string body) =>
        [
            $"public static async Task<int> Read(Suit s, bool flag) {{ await Task.Yield(); {body.Replace("Pause()", "await Task.Yield()")} }}",
            $"public static int Read(Suit s, bool flag) {{ Action Pause = () => Console.Write(flag); {body} }}",
            $"public static int Read(Suit s, bool flag) {{ void Pause() => Console.Write(flag); Pause(); {body} }}",
        ];
}
