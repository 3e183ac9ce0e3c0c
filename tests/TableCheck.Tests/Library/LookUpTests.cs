namespace TableCheck.Tests.Library;

/// <summary>The ways in which tables are filled from the enum itself, and kept.</summary>
[TestClass]
public class LookUpTests
{
    private const string Types = """
        enum Sign { [System.ComponentModel.Description("+")] Plus, [System.ComponentModel.Description("-")] Minus, Times }
        enum Fewer { Plus, Minus }
        record Row(Sign Sign);
        static class Two { public static readonly Row[] Rows = [new(Sign.Plus), new(Sign.Minus)]; }
        """;

    [TestMethod]
    [DataRow("Two.Rows.Single(row => row.Sign == s)", "TBL009 no row matches")]
    [DataRow("Two.Rows.Where(row => row.Sign == s).SingleOrDefault()", "TBL003 'Times'")]
    [DataRow("Two.Rows.FirstOrDefault(row => row.Sign == s)", "TBL003 'Times'")]
    [DataRow("Two.Rows.ElementAtOrDefault((int)s)", "TBL003 'Times'")]
    [DataRow("Enum.Parse<Fewer>(s.ToString(), true)", "TBL009 no member 'Times'")]
    [DataRow("Enum.TryParse<Fewer>(s.ToString(), out var fewer) ? fewer : null", "TBL003 'Times'")]
    [DataRow("typeof(Sign).GetField(s.ToString()).GetCustomAttribute<DescriptionAttribute>().Description", "TBL009 null")]
    [DataRow("s.GetType().GetMember(s.ToString())[0].GetCustomAttributes(typeof(DescriptionAttribute), false)[0]", "TBL009 index 0")]
    [DataRow("typeof(Sign).GetField(s.ToString()).GetCustomAttribute<DescriptionAttribute>()?.Description", "TBL003 'Times'")]
    public void A_look_up_fails_only_for_the_member_that_is_missing(string row, string finding) =>
        Snippet.Check(
            $$"""
            using System.ComponentModel;
            using System.Reflection;
            static class A { [TableFor(typeof(Sign))] static readonly object[] <<{{finding}}>>All = Enum.GetValues<Sign>().Select(s => (object)({{row}})).ToArray(); }
            static class B { [TableFor(typeof(Fewer))] static readonly object[] Some = Enum.GetValues<Sign>().Take(2).Select(s => (object)({{row}})).ToArray(); }
            {{Types}}
            """
        );

    [TestMethod]
    public void Ordinary_ways_of_making_a_dictionary_are_followed() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side))] static readonly ImmutableDictionary<Side, int> Literal = [new(Side.Left, 1), new(Side.Right, 2)];
            [TableFor(typeof(Sign))] static readonly Dictionary<Sign, int> <<TBL004 'Times'>>Grouped = Two.Rows.GroupBy(r => r.Sign).ToDictionary(g => g.Key, g => g.Count());
            [TableFor(typeof(Sign))] static readonly Dictionary<Sign, int> Sorted = Enum.GetValues<Sign>().OrderBy(s => s.ToString()).ToDictionary(s => s, s => 0);
            [TableFor(typeof(Sign))] static readonly Dictionary<Sign, string> Fields =
                typeof(Sign).GetFields().Where(f => f.IsLiteral).ToDictionary(f => (Sign)f.GetValue(null), f => f.Name);
            """,
            Types
        );

    [TestMethod]
    public void A_lazy_table_is_checked_like_any_other() =>
        Snippet.Members(
            """
            static readonly Lazy<string[]> late = new(() => ["a", <<TBL003 'Right'>>null]);
            [TableFor(typeof(Side))] static string[] Holed => late.Value;
            [TableFor(typeof(Side))] static readonly Lazy<Dictionary<Side, int>> Whole = new(() => new() { [Side.Left] = 1, [Side.Right] = 2 });
            [TableFor(typeof(Side))] static readonly Lazy<List<int>> <<TBL009 Grow>>Grown = new(() => [1, 2]);
            static void Grow() => Grown.Value.Add(3);
            """
        );

    [TestMethod]
    public void A_table_that_is_only_printed_or_compared_keeps_its_rows() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side))] static readonly Dictionary<Side, int> Sent = new() { [Side.Left] = 1, [Side.Right] = 2 };
            static string Json() => System.Text.Json.JsonSerializer.Serialize(Sent) + string.Format("{0}{1}{2}{3}", 1, 2, 3, Sent);
            record Held { [TableFor(typeof(Side))] readonly List<int> costs = [1, 2]; }
            """
        );

    [TestMethod]
    public void An_enum_that_requires_full_tables_reaches_those_that_are_lazy_or_handed_on() =>
        Snippet.Members(
            """
            [RequiresFullTables] public enum Axis { X, Y }
            static readonly Lazy<Dictionary<Axis, int>> <<TBL004 'Y'>>Late = new(() => new() { [Axis.X] = 1 });
            static readonly Dictionary<Axis, int> <<TBL009>>Short = new() { [Axis.X] = 1 }, Full = new() { [Axis.X] = 1, [Axis.Y] = 2 };
            static object[] Both() => [Short, Full];
            public class Transfer { public Dictionary<Axis, int> Counts { get; } = new(); }
            """
        );

    [TestMethod]
    public void A_query_sees_what_its_consumer_has_written() =>
        Snippet.Members(
            """
            static readonly string[] Signs = ["+", "+", "*"];
            [TableLength(2)] static List<string> Added() { List<string> all = []; all.AddRange(Signs.Where(s => !all.Contains(s))); return all; }
            [TableLength(2)] static List<string> Looped() { List<string> all = []; foreach (var s in Signs.Where(s => !all.Contains(s))) all.Add(s); return all; }
            [TableLength(3)] static List<string> <<TBL009 consumer>>Taken() { List<string> all = []; all.AddRange(Signs.Where(s => !all.Contains(s)).Take(9)); return all; }
            """
        );

    [TestMethod]
    public void Hidden_storage_and_hidden_comparers_are_seen() =>
        Snippet.Members(
            """
            static readonly ImmutableArray<int> Sizes = [4, 5];
            static void Change() => System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsArray(Sizes)[1] = 7;
            [StaticAssert] static bool <<TBL009 Change>>Same => Sizes[1] == 5;
            static readonly HashSet<string>[] Sets = [new(StringComparer.OrdinalIgnoreCase) { "a" }];
            [StaticAssert] static bool <<TBL009>>Lacks => !Sets.SelectMany(set => set).Contains("A");
            """
        );

    [TestMethod]
    public void Unique_compares_quantities_and_keys_that_need_no_row() =>
        Snippet.Members(
            """
            [Flags] enum Access { Read = 1, Write = 2, Both = 3 }
            [TableFor(typeof(Access), Unique = true)]
            static readonly Dictionary<Access, string> Modes = new() { [Access.Read] = "r", [Access.Write] = "w", <<TBL011 'Both'>>[Access.Both] = "r" };
            [TableFor(typeof(Suit), Unique = true)] static readonly decimal[] Fees = [0m, 1m, 1.5m, <<TBL011 'Heart'>>1.50m];
            [TableFor(typeof(Suit), Unique = true)]
            static readonly TimeSpan[] Waits = [TimeSpan.Zero, TimeSpan.FromMinutes(1), TimeSpan.FromSeconds(0.5), <<TBL011 'Diamond'>>new(0, 0, 60)];
            [TableFor(typeof(Side), Unique = true)] static readonly Guid[] Ids = [Guid.Empty, new("6f9619ff-8b86-d011-b42d-00c04fc964ff")];
            """
        );
}
