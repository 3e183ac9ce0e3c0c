namespace TableCheck.Tests.Discovery;

[TestClass]
public class ReadLimitTests
{
    [TestMethod]
    public void A_method_with_thousands_of_branches() =>
        Snippet.Discover(
            $$"""
            static readonly int[] <<TBL101 'Spade'>>Rows = [1, 2, 3];
            public static int Read(Suit s, int n)
            {
                var sum = 0;
                {{string.Concat(Enumerable.Range(0, 3000).Select(number => $"if (n == {number}) sum += n;\n"))}}
                return sum + Rows[(int)s];
            }
            """
        );

    [TestMethod]
    public void An_enum_with_ten_thousand_members() =>
        Snippet.Discover(
            """
            static readonly int[] <<TBL101 'M9999' has no row>>Rows = new int[8000];
            public static int Read(Big b) => b < Big.M8000 || b == Big.M9999 ? Rows[(int)b] : 0;
            """,
            $"public enum Big {{ {string.Join(", ", Enumerable.Range(0, 10_000).Select(number => $"M{number}"))} }}"
        );

    [TestMethod]
    public void Past_a_limit_discovery_is_silent_and_a_requirement_is_not_met()
    {
        var relay = string.Concat(
            Enumerable.Range(0, 300).Select(number => $"static int Pass{number}(int[] rows, Axis a) => Pass{number + 1}(rows, a);\n")
        );
        string Source(string attribute, string mark) =>
            $$"""
                {{attribute}} public enum Axis { W, X, Y, Z }
                public static class T
                {
                    static readonly int[] Rows = [1, 2, 3];
                    public static int Read(Axis a) => Pass0(Rows, a);
                    {{relay}}
                    static int Pass300(int[] rows, Axis a) => {{mark}}rows[(int)a];
                }
                """;
        Snippet.Check(Source("", ""));
        Snippet.Check(Source("[RequiresFullTables]", "<<TBL009 limit>>"));
    }
}
