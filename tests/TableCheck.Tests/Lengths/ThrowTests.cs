namespace TableCheck.Tests.Lengths;

[TestClass]
public class ThrowTests
{
    [TestMethod]
    [DataRow(
        "2 rows but a capacity of 4",
        "var b = ImmutableArray.CreateBuilder<int>(4); b.Add(1); b.Add(2); return [.. b.MoveToImmutable()];"
    )]
    [DataRow("3 rows from index 0 of 2", "var rows = new int[2]; new[] { 1, 2, 3 }.CopyTo(rows, 0); return rows;")]
    [DataRow("index 5 of 2", "return [Good[5], 1];")]
    [DataRow("null reference", "string[] none = null; return [none.Length, 1];")]
    [DataRow("division by zero", "return [1 / (Good.Length - 2), 1];")]
    [DataRow("key is not there", "return [new Dictionary<int, int>()[1], 1];")]
    [DataRow("has no value", "int? none = null; return [none.Value, 1];")]
    [DataRow("changed while it is enumerated", "List<int> l = [1]; foreach (var x in l) l.Add(x); return [1, 2];")]
    [DataRow("read-only", "IList<int> l = new List<int> { 1 }.AsReadOnly(); l.Add(2); return [.. l];")]
    [DataRow(
        "NotSupportedException",
        "return Enum.GetValues<Side>().Select(s => s == Side.Left ? 1 : throw new NotSupportedException()).ToArray();"
    )]
    [DataRow("NotSupportedException", "return Array.ConvertAll(Good, n => n == 1 ? 1 : throw new NotSupportedException());")]
    [DataRow(
        "IOException",
        "static IEnumerable<int> Each() { yield return 1; yield return 2; throw new IOException(); } return Each().ToArray();"
    )]
    [DataRow("fails the check", "ArgumentOutOfRangeException.ThrowIfGreaterThan(Good.Length, 1); return [1, 2];")]
    [DataRow("FailFast", "Environment.FailFast(\"\"); return [1, 2];")]
    public void An_initialiser_that_always_throws_spoils_only_its_own_table(string why, string body) =>
        Snippet.Members(
            $$"""
            [TableLength(2)] static readonly int[] Good = [1, 2];
            [TableLength(2)] static readonly int[] <<TBL009 throws|{{why}}>>Bad = Make();
            [TableLength(2)] static readonly List<int> After = [1, 2];
            [TableLength(2)] static int[] <<TBL009 throws|{{why}}>>Each => Make();
            static int[] Make() { {{body}} }
            """
        );

    [TestMethod]
    public void A_key_that_is_added_twice() =>
        Snippet.Members(
            """
            [TableLength(3)] static readonly Dictionary<string, int> Written = new() { { "a", 1 }, { "b", 2 }, <<TBL005 "a" twice, which throws>>{ "a", 3 } };
            [SameLengthAs(nameof(Two))] static readonly Dictionary<int, int> Same = new() { { 1, 1 }, { 2, 2 }, <<TBL005>>{ 1, 3 } };
            [TableLength(2)] static readonly int[] <<TBL005 key 1 twice>>Values = new Dictionary<int, int> { { 1, 1 }, { 2, 2 }, { 1, 3 } }.Values.ToArray();
            [TableFor(typeof(Level))] static readonly Dictionary<Level, int> <<TBL005 'Mid'|'Usual'>>Aliased = Enum.GetValues<Level>().ToDictionary(l => l, _ => 1);
            [TableFor(typeof(Level))] static readonly ImmutableDictionary<Level, int> Equal = Enum.GetValues<Level>().ToImmutableDictionary(l => l, _ => 1);
            [TableLength(2)] static readonly int[] Two = [1, 2];
            """,
            "enum Level { Low, Mid, Usual = Mid }"
        );

    [TestMethod]
    public void A_statement_that_always_throws_is_blamed_on_what_it_fills_or_on_all() =>
        Snippet.Check(
            """
            static class Fills
            {
                [TableLength(2)] static readonly int[] Good = [1, 2], <<TBL009 index 2 of 2>>Bad = [1, 2];
                static Fills() { Bad[2] = Good[0]; }
            }
            static class Validates
            {
                [TableLength(1)] static readonly int[] <<TBL009 'Validates.Refuse', which throws IOException>>Rows = [1];
                static Validates() { if (Rows.Length == 1) Refuse(); }
                static void Refuse() => throw new IOException();
            }
            """,
            "Discovery=off"
        );

    [TestMethod]
    public void A_method_that_never_returns_ends_its_way()
    {
        var helpers = new Compiled(
            """
            public static class Helper { [System.Diagnostics.CodeAnalysis.DoesNotReturn] public static void ThrowBad() => throw new IOException(); }
            """,
            name: "Helpers"
        ).Save();
        Snippet.Check(
            """
            class Book
            {
                [TableLength(2)] readonly string[] pages;
                public Book(string path)
                {
                    try { pages = [File.ReadAllText(path), ""]; }
                    catch (IOException e) { System.Runtime.ExceptionServices.ExceptionDispatchInfo.Capture(e).Throw(); }
                    catch (FormatException) { Helper.ThrowBad(); }
                    catch (Exception) { Refuse(); }
                }
                public Book(int unsupported) { Refuse(); }
                static void Refuse() => throw new NotSupportedException();
            }
            class Base
            {
                [TableLength(1)] readonly int[] rows = [1];
                public Base() { Prepare(); }
                protected virtual void Prepare() => throw new NotImplementedException();
            }
            """,
            withSymbols: true,
            [helpers],
            "Discovery=off"
        );
    }

    [TestMethod]
    public void A_field_that_no_code_sets_is_not_sure_to_be_null() =>
        Snippet.Members(
            """
            [TableLength(2)] static readonly int[] Rows = [Injected.Name.Length, 1];
            """,
            "public static class Injected { public static string Name; }"
        );
}
