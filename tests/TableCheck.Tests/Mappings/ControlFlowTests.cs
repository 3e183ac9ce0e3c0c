namespace TableCheck.Tests.Mappings;

/// <summary>Methods with loops, handlers and state machines. Each is tried whole, and without its case for Spade.</summary>
[TestClass]
public class ControlFlowTests
{
    private const string Cases =
        "(s switch { Suit.Club => 1, Suit.Diamond => 2, Suit.Heart => 3, «Suit.Spade => 4,» _ => throw new ArgumentException() })";
    private const string AllCases =
        "(s switch { Suit.Club or Suit.Diamond or Suit.Heart or Suit.Spade => 1, _ => throw new ArgumentException() })";

    [TestMethod]
    [DataRow(
        "static async Task<int> @(Suit s, CancellationToken t) { var n = %; t.ThrowIfCancellationRequested(); await Task.Yield(); return n + #; }"
    )]
    [DataRow(
        "static async Task<int> @(Suit s, int[] all) { var n = %; foreach (var one in all) { await Task.Yield(); n += one; } return n + #; }"
    )]
    [DataRow("static async Task<int> @(Suit s, Stream stream) { await using var owned = stream; return #; }")]
    [DataRow(
        "static int @(Suit s, List<int> all) { var n = %; all.ForEach(one => n += (int)s); Console.WriteLine(s.ToString()); return #; }"
    )]
    [DataRow("static int @(Suit s, int[] all) { var sum = 0; foreach (var one in all) sum += one * #; return sum; }")]
    [DataRow(
        "static int @(Suit s, IEnumerable<int> all) { var sum = 0; foreach (var one in all) { if (one < 0) continue; if (one == 0) return 0; sum += #; } return sum; }"
    )]
    [DataRow("static int @(Suit s, int n) { var sum = 0; do { sum += #; } while (--n > 0); return sum; }")]
    [DataRow("static int @(Suit s, bool skip) { if (skip) { Console.WriteLine($\"skipping {s}\"); return 0; } return #; }")]
    [DataRow("static int @(Suit s, bool late) { if (late && s == Suit.Club) throw new TimeoutException(); return #; }")]
    [DataRow("static int @(Suit s, bool quiet) { try { return #; } catch (IOException) when (quiet) { return 0; } }")]
    [DataRow("static int @(Suit s, bool quiet) { try { return #; } catch (Exception) when (quiet) { return 0; } }")]
    [DataRow("static int @(Suit s) { try { return #; } catch (Exception e) when (e is IOException or TimeoutException) { return 0; } }")]
    [DataRow(
        "static Task<int> @(Suit s) { try { return Task.FromResult(#); } catch (Exception e) { return Task.FromException<int>(e); } }"
    )]
    [DataRow("static async IAsyncEnumerable<int> @(Suit s) { await Task.Yield(); yield return %; yield return #; }")]
    [DataRow("static System.Collections.IEnumerator @(Suit s) { yield return null; yield return #; }")]
    [DataRow("static IEnumerator<int> @(Suit s, int[] all) { foreach (var one in all) yield return one * #; }")]
    [DataRow(
        "static IEnumerable<int> @(Suit s, bool none) { return none ? [] : All(); IEnumerable<int> All() { while (true) yield return #; } }"
    )]
    [DataRow("static int @(Suit? s) => s is null ? 0 : #;")]
    [DataRow("static void @(Suit s, out int n) => n = #;")]
    public void Only_the_method_that_lacks_a_case_fails(string method)
    {
        var body = "[TableFor(typeof(Suit))] " + method.Replace("#", Cases).Replace("%", AllCases);
        var whole = body.Replace("«", "").Replace("»", "").Replace("@", "Whole");
        Snippet.Discover($"{whole}\n{body.Replace("«Suit.Spade => 4,»", "").Replace("@", "<<TBL004 'Spade'>>Short")}");
    }

    [TestMethod]
    [DataRow("if (skip) return 0;")]
    [DataRow("if (one < 0) return 0; n += s switch { Side.Left or Side.Right => 1, _ => throw new ArgumentException() };")]
    public void An_early_return_in_a_loop_does_not_stand_for_a_later_switch(string body) =>
        Snippet.Members(
            $$"""
            [TableFor(typeof(Side))] static int <<TBL004 'Right'>>Of(Side s, int[] all, bool skip)
            {
                var n = 0;
                foreach (var one in all) { {{body}} }
                return n + s switch { Side.Left => 1, _ => throw new ArgumentException() };
            }
            """
        );

    [TestMethod]
    public void A_filter_that_is_sure_to_let_the_exception_in_handles_the_member() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side))] static int Of(Side s)
            {
                try { return s == Side.Left ? 1 : s == Side.Right ? throw new FormatException() : throw new NotSupportedException(); }
                catch (Exception e) when (e is FormatException) { return 2; }
            }
            """
        );

    [TestMethod]
    public void An_extension_property_is_a_method_of_its_receiver() =>
        Snippet.Members(
            """
            extension(Side s) { [TableFor(typeof(Side))] public int Cost => s switch { Side.Left => 1, Side.Right => 2 }; }
            extension(Suit s) { [TableFor(typeof(Suit))] public int <<TBL004 'Spade'>>Cost => s switch { Suit.Club or Suit.Diamond or Suit.Heart => 1 }; }
            """
        );
}
