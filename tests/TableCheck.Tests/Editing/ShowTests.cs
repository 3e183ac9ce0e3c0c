namespace TableCheck.Tests.Editing;

[TestClass]
[TestCategory("Slow")]
public class ShowTests
{
    private const string Source = """
        using System.Collections.Generic;
        public enum Size { Small, Medium, Large }
        public static class T
        {
            static readonly int[] Volume = [/* Small */ 200, /* Large */ 1000];
            static readonly Dictionary<Size, string> Codes = new() { [Size.Large] = "<escape>[2J" };
            public static object Of(Size size) => (Volume[(int)size], Codes[size]);
            public static string Word(Size size) => size switch { Size.Small => "s", Size.Large => Of(size).ToString(), _ => throw new System.Exception() };
        }
        """;

    [TestMethod]
    public void Members_stand_beside_their_rows() =>
        Assert.AreEqual(
            """
            T.Volume: 2 rows, by Size  Tables.cs(5,27)
            Row  Member  Value  Note
              0  Small   200
              1  Medium  1000   out of place: it is labelled "Large"
              2  Large          missing
            Read in 'T.Of' at Tables.cs(7,44)


            """,
            new Sandbox(Source).Run(0, "show", "volume")
        );

    [TestMethod]
    public void A_method_shows_each_result_that_is_known() =>
        Assert.StartsWith(
            """
            T.Word: a method, by Size  Tables.cs(8,26)
            Row  Member  Value  Note
              0  Small   "s"
              1  Medium         missing: it throws
            """,
            new Sandbox(Source).Run(0, "show", "Word")
        );

    [TestMethod]
    public void Control_characters_do_not_reach_the_terminal() =>
        Assert.Contains("\"\\u001B[2J\"", new Sandbox(Source.Replace("<escape>", "\u001b")).Run(0, "show", "T.Codes"));

    [TestMethod]
    public void A_name_that_no_table_has_is_refused() =>
        Assert.Contains("TBL901: There is no table 'Mass'", new Sandbox(Source).Run(2, "show", "Mass"));
}
