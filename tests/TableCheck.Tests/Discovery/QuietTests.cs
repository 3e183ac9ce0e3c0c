namespace TableCheck.Tests.Discovery;

/// <summary>Correct code. Each table is one row short of its enum, so only the understanding of the code keeps it quiet.</summary>
[TestClass]
public class QuietTests
{
    [TestMethod]
    [DataRow("int Read(Suit s) => s < Suit.Spade ? Rows[(int)s] : 0;")]
    [DataRow("int Read(Suit s) { var i = (int)s; if (i >= Rows.Length) return 0; return Rows[i]; }")]
    [DataRow("int Read(Suit s) { var rows = Rows; return (uint)s < (uint)rows.Length ? rows[(int)s] : 0; }")]
    [DataRow("int Read(Suit s) { if (s == Suit.Spade) throw new ArgumentException(); return Rows[(int)s]; }")]
    [DataRow("int Read(Suit s, bool flag) { if (flag && s is not (Suit.Spade or Suit.Club)) return Rows[(int)s]; return 0; }")]
    [DataRow("int Read(Suit s) => s switch { Suit.Spade => 0, _ => Rows[(int)s] };")]
    [DataRow("int Read(Suit s) { switch (s) { case Suit.Club: case Suit.Diamond: case Suit.Heart: return Rows[(int)s]; } return 0; }")]
    [DataRow("int Read(Card card) => card.Suit != Suit.Spade ? Rows[(int)card.Suit] : 0;")]
    [DataRow("int Read(Card card) => card.IsPlain ? Rows[(int)card.Suit] : 0;")]
    [DataRow("int Read(Suit s) => IsPlain(s) ? Rows[(int)s] : 0; static bool IsPlain(Suit s) => s != Suit.Spade;")]
    [DataRow("int Read(Suit s) { ArgumentOutOfRangeException.ThrowIfGreaterThan((int)s, 2); return Rows[(int)s]; }")]
    [DataRow("int Read(Suit s) { if (s > Suit.Heart) s = Suit.Heart; return Rows[(int)s]; }")]
    [DataRow("int Read(Suit s) => Rows[Math.Min((int)s, 2)] + Rows[(int)s % 3] + Rows[(int)s >> 1];")]
    [DataRow("int Read(int n) { var s = (Suit)(n & 1); Console.WriteLine(s); return Rows[(int)s]; }")]
    [DataRow("int Read(Card card) => Rows[(int)card.Packed];")]
    [DataRow("int Read(bool flag) { var s = flag ? Suit.Club : Suit.Heart; Console.WriteLine(s); return Rows[(int)s]; }")]
    [DataRow("int Read(Suit s) { try { return Rows[(int)s]; } catch (IndexOutOfRangeException) { return 0; } }")]
    [DataRow("int Read() { var sum = 0; for (var s = Suit.Club; s < Suit.Spade; s++) sum += Rows[(int)s]; return sum; }")]
    [DataRow("int Read(Suit[] all) => all.Where(s => s != Suit.Spade).Sum(s => Rows[(int)s]);")]
    [DataRow("Func<int> Read(Suit s) => s == Suit.Spade ? null : () => Rows[(int)s];")]
    [DataRow("async Task<int> Read(Suit s) { if (s == Suit.Spade) return 0; await Task.Yield(); return Rows[(int)s]; }")]
    [DataRow("int Read(Suit s) => s == Suit.Spade ? Inner(Suit.Club) : Inner(s); static int Inner(Suit s) => Rows[(int)s];")]
    [DataRow("int Read(Ends e, Tail t, Range r) => Rows[(int)e] + Rows[(int)t] + Rows[r - Range.C];")]
    [DataRow("int Read() => Rows.Length > 3 ? Rows[3] : 0;")]
    [DataRow("int Read() { for (var i = 0; i < 9; i++) if (Rows[i] == 3) return i; return 0; }")]
    [DataRow("int Read() { var sum = 0; for (var i = 0; i < 9 && i < Rows.Length; i++) sum += Rows[i]; return sum; }")]
    [DataRow("int Read(string text) { var i = 7; int.TryParse(text, out i); return Rows[i]; }")]
    public void A_read_that_cannot_go_past_the_end(string method) =>
        Snippet.Discover(
            $"static readonly int[] Rows = [1, 2, 3];\npublic static {method}",
            """
            public class Card { public Suit Suit { get; set; } public int Bits; public bool IsPlain => Suit != Suit.Spade; public Suit Packed => (Suit)(Bits & 1); }
            public enum Ends { A, B, C, NumEnds }
            public enum Tail { A, B, C, NextAvailable }
            public enum Range { A, B, C, D, E, F }
            """
        );

    [TestMethod]
    public void Tables_that_are_short_on_purpose() =>
        Snippet.Discover(
            """
            const int Cached = (int)Rank.LastCached + 1;
            static readonly object[] Sized = new object[Cached];
            static readonly int[] Stated = new int[(int)Rank.Plain + 1] { 1, 2, 3 };
            static readonly List<int> Grown = [1, 2, 3];
            static readonly int[] Zeros = [1, 2, 3, 0];
            static readonly int[] Lazy = new int[4], Looped = new int[8];
            static readonly Dictionary<Suit, int> Map = new() { [Suit.Club] = 1, [Suit.Diamond] = 2, [Suit.Heart] = 3 }, Filled = new(Map);
            static readonly Dictionary<Kind, int> Kinds = new() { [Kind.A] = 1, [Kind.B] = 2, [Kind.C] = 3 };
            static T() { Lazy[0] = Lazy[1] = Lazy[2] = 1; for (var i = 0; i < 7; i++) Looped[i] = i; Map[Suit.Club] = 5; }
            public static object Read(Suit s, Kind k, Rank r) => (Sized[(int)r], Stated[(int)r], Grown[(int)s], Filled[s], Kinds[k], Map[Suit.Club], Map.GetValueOrDefault(s));
            public static int Sum() { var sum = 0; foreach (var key in Map.Keys) sum += Map[key]; return sum; }
            public static void Change() { Grown.Add(4); Lazy[3] = 1; Filled[Suit.Spade] = 4; }
            """,
            "public enum Kind { None, A, B, C } public enum Rank { Two, Three, Four, LastCached = Four, Plain = Four, Ace }"
        );
}
