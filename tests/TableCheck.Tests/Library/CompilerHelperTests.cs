namespace TableCheck.Tests.Library;

/// <summary>The modelled overloads that only a compiler can call, each from the code that makes it do so.</summary>
[TestClass]
public class CompilerHelperTests
{
    [TestMethod]
    [DataRow("InitializeArray", "new[] { 1, 2, 3, 4 }[2]")]
    [DataRow("CreateSpan", "((ReadOnlySpan<int>)[1, 2, 3, 4])[2]")]
    [DataRow("a span over data", "\"abc\"u8[2] - 'a' + 1")]
    [DataRow("a span over the stack", "(stackalloc int[3]).Length")]
    [DataRow("GetTypeFromHandle", "Enum.GetValues(typeof(Side)).Length + 1")]
    [DataRow("the thread of an iterator", "Counted().Sum()")]
    [DataRow("the enumerator of a span", "Sum(new[] { 1, 2 }.AsSpan())")]
    [DataRow("the enumerator of a read-only span", "Total([1, 2])")]
    public void Gives_three(string helper, string expression) =>
        Snippet.Members(
            $$"""
            // {{helper}}
            [TableLength(0)] static int[] <<TBL002 has 3 rows>>Rows() => new int[{{expression}}];
            static IEnumerable<int> Counted() { yield return 1; yield return 2; }
            static int Sum(Span<int> rows) { var sum = 0; var each = rows.GetEnumerator(); while (each.MoveNext()) sum += each.Current; return sum; }
            static int Total(ReadOnlySpan<int> rows) { var sum = 0; var each = rows.GetEnumerator(); while (each.MoveNext()) sum += each.Current; return sum; }
            """
        );
}
