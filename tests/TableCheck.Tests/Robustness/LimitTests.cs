namespace TableCheck.Tests.Robustness;

[TestClass]
[TestCategory("Slow")]
public class LimitTests
{
    [TestMethod]
    public void Each_limit_is_named_and_spoils_no_neighbour() =>
        Snippet.Members(
            """
            [TableLength(1)] static readonly int[] <<TBL009 limit of 10000000 steps>>Counts = Count();
            [TableLength(1)] static readonly int[] <<TBL009 limit of 10000000 steps>>Spins = Spin();
            [TableLength(1)] static readonly int[] <<TBL009 deeper than the limit of 1000>>Recurses = Recurse(0);
            [TableLength(1)] static readonly int[] <<TBL009 limit>>Expands = Expand<int>();
            [TableLength(1)] static readonly List<object> <<TBL009 limit>>Hoards = Hoard();
            [TableLength(1)] static readonly string <<TBL009>>Doubles = Double();
            [TableLength(1)] static readonly int[] <<TBL009 calls itself>>Branches = new int[Walk(Environment.TickCount)];
            [TableLength(1 << 24)] static readonly int[] Long = Fill();
            [TableLength(3)] static readonly int[] <<TBL002>>Neighbour = Enumerable.Range(0, 2).ToArray();
            static int[] Count() { long n = 0; while (n != -1) n += 2; return new int[n]; }
            static int[] Spin() { while (true) { } }
            static int[] Recurse(int depth) => depth < 0 ? [1] : Recurse(depth + 1);
            static int[] Expand<X>() => Expand<(X, X)>();
            static List<object> Hoard() { List<object> all = []; while (all.Count >= 0) all.Add(new int[1]); return all; }
            static string Double() { var text = "x"; for (var i = 0; i < 40; i++) text += text; return text; }
            static int Walk(int n) => n < 2 ? 1 : Walk(n - 1) + Walk(n - 2);
            static int[] Fill() { var rows = new int[1 << 24]; for (var i = 0; i < rows.Length; i++) rows[i] = i; return rows; }
            """
        );

    [TestMethod]
    public void A_loop_is_endless_only_if_all_of_its_state_comes_back() =>
        Snippet.Members(
            """
            [TableLength(1)] static readonly int[] <<TBL009 limit of 10000000 steps>>Wraps = Wrap();
            [TableLength(50_000)] static readonly int[] InACell = new int[CountInCell()];
            [TableLength(50_000)] static readonly int[] InAList = CountInList();
            [TableLength(50_000)] static readonly int[] InTheCaller = CountInCaller();
            static int[] Wrap() { var rows = new int[256]; for (byte b = 0; b < rows.Length; b++) rows[b] = b; return new int[rows[1]]; }
            static int CountInCell() { var cell = new int[1]; while (cell[0] < 50_000) cell[0]++; return cell[0]; }
            static int[] CountInList() { List<int> all = []; while (all.Count < 50_000) all.Add(0); return all.ToArray(); }
            static int[] CountInCaller() { var count = 0; Raise(ref count); return new int[count]; }
            static void Raise(ref int count) { while (count < 50_000) count++; }
            """
        );

    [TestMethod]
    public void An_array_keeps_its_length_whatever_filling_it_costs() =>
        Snippet.Members(
            """
            [TableLength(5000)] static readonly Tree[] Looped = Checked(Fill(new Tree[5000]));
            [TableLength(5000)] static readonly Tree[] Selected = Enumerable.Range(0, 5000).Select(i => new Tree(i)).ToArray();
            [TableLength(4999)] static readonly Tree[] <<TBL002 5000 rows>>Wrong = Fill(new Tree[5000]);
            static Tree[] Fill(Tree[] rows) { for (var i = 0; i < rows.Length; i++) rows[i] = new(i); return rows; }
            static Tree[] Checked(Tree[] rows) => rows;
            """,
            "sealed class Tree(int n) { public int Leaves = Count(n & 15); static int Count(int depth) => depth == 0 ? 1 : Count(depth - 1) + Count(depth - 1); }"
        );

    [TestMethod]
    public void A_table_of_100000_rows_is_checked()
    {
        var names = Enumerable.Range(0, 100_000).Select(number => $"M{number}").ToList();
        Snippet.Members(
            $$"""
            [TableFor(typeof(E), Names = true)] static readonly string[] Names = ["{{string.Join(
                "\", \"",
                names[..^1]
            )}}", <<TBL006 'M99999'>>"M0"];
            [TableFor(typeof(E), Key = nameof(Row.Id))] static readonly Row[] Rows = Enum.GetValues<E>().Select(member => new Row(member)).ToArray();
            [TableFor(typeof(E))] static readonly Dictionary<E, int> <<TBL004 'M99999'>>Map = Make();
            static Dictionary<E, int> Make() { Dictionary<E, int> map = []; for (var i = 0; i < 99_999; i++) map[(E)i] = i; return map; }
            """,
            $"record Row(E Id); enum E {{ {string.Join(", ", names)} }}"
        );
    }

    [TestMethod]
    public void Ten_thousand_tables_in_one_type_are_checked() =>
        Snippet.Members(
            string.Concat(
                Enumerable
                    .Range(0, 10_000)
                    .Select(number =>
                        $"[TableFor(typeof(Side))] static readonly int[] T{number} = [{number + 1}, Environment.TickCount > 0 ? 1 : 2];\n"
                    )
            ) + "[TableFor(typeof(Side))] static readonly int[] <<TBL001>>Last = [1];"
        );

    [TestMethod]
    public void Cancelling_ends_the_check()
    {
        var compiled = new Compiled("static class T { [TableLength(1)] static int[] Rows() { while (true) { } } }");
        Assert.ThrowsExactly<OperationCanceledException>(() => Checker.Check(compiled.Request(), new(canceled: true)));
    }

    [TestMethod]
    public void A_fault_names_its_member_and_is_no_pass()
    {
        var compiled = new Compiled("static class T { [TableLength(1)] static int[] Rows = []; }");
        var broken = new Source.SourceOptions { Files = () => throw new InvalidOperationException("Broken.") };
        var found = Compiled.Check(compiled.Request("Severity=warning") with { Source = broken }).Diagnostics.Single();
        Assert.AreEqual(("TBL903", true, "T.Rows"), (found.Finding.Code, found.IsError, found.Finding.Member));
        Assert.DoesNotContain("   at ", found.Finding.Message);
    }
}
