using TableCheck.Tests.Editing;
using TableCheck.Tests.Places;

namespace TableCheck.Tests.Baselines;

[TestClass]
public class NewMemberTests
{
    private const string Arms = "Ore.Iron => 1, Ore.Gold => 2, Ore.Tin or Ore.Lead => 3,";

    [TestMethod]
    [DataRow("public static int Of(Cart cart) => cart.Load @switch { # _ => 0 };")]
    [DataRow("public static int Of(Cart cart) => cart.Spare @switch { # _ => 0 };")]
    [DataRow("public static async Task<int> Of(Task<Ore> ore) => await ore @switch { # _ => 0 };")]
    [DataRow("public static IEnumerable<int> Of(Ore[] all) { foreach (var ore in all) yield return ore @switch { # _ => 0 }; }")]
    [DataRow("public static readonly Func<Ore, int> Of = ore => ore @switch { # _ => 0 };")]
    [DataRow(
        "public static void Of(Ore ore) { @switch (ore) { case Ore.Iron: case Ore.Gold: case Ore.Tin: case Ore.Lead: %default: break; } }",
        InIL.DroppedCase
    )]
    public void A_switch_fails_until_it_has_the_case(string member, InIL difference = InIL.Same)
    {
        Change.Members(
            member.Replace("@", "<<TBL013 all 4 other members|'Zinc'|tablecheck accept>>").Replace("#", Arms).Replace("%", ""),
            difference
        );
        Change.Members(
            member.Replace("@", "").Replace("#", Arms + "« Ore.Zinc => 0,»").Replace("%", "«case Ore.Zinc: »"),
            InIL.DroppedCase
        );
    }

    [TestMethod]
    public void Chains_tables_and_lists_are_places() =>
        Change.Members(
            """
            public static bool IsCheap(Ore ore) => <<TBL013 3 of the 4>>ore == Ore.Iron || ore == Ore.Tin || ore == Ore.Lead;
            static readonly int[] <<TBL013 row>>Prices = [1, 2, 3, 4];
            public static int Price(Ore ore) => Prices[(int)ore];
            public static readonly Dictionary<string, Ore> <<TBL013>>Signs = new() { ["Fe"] = Ore.Iron, ["Au"] = Ore.Gold, ["Sn"] = Ore.Tin };
            public static void <<TBL013 lists>>Fill(List<Ore> menu) { menu.Add(Ore.Iron); menu.Add(Ore.Gold); menu.Add(Ore.Tin); }
            """
        );

    [TestMethod]
    public void A_place_that_did_not_follow_or_is_exempt_is_left_alone() =>
        Change.Members(
            $$"""
            public static bool IsSoft(Ore ore) => ore is Ore.Gold or Ore.Lead;
            [PartialTable("the old mines")] public static int Of(Ore ore) => ore switch { {{Arms}} _ => 0 };
            """
        );

    [TestMethod]
    [DataRow("Iron, Gold, ‹Tin›«Pewter»")]
    [DataRow("Iron, Gold, Tin«, Aurum = Gold»")]
    [DataRow("Iron, Gold, Tin«, Count»")]
    [DataRow("Iron, Gold, Tin«, [NoRow] Slag»")]
    public void A_rename_an_alias_and_a_marker_are_not_new(string members) =>
        Change.Check(
            $$"""
            public enum Ore { {{members}} }
            public static class T { public static int Of(Ore ore) => ore switch { Ore.Iron => 1, Ore.Gold => 2, (Ore)2 => 3, _ => 0 }; }
            """
        );

    [TestMethod]
    public void An_attribute_has_the_first_word() =>
        Change.Members(
            $$"""
            [TableFor(typeof(Ore))] static readonly int[] <<TBL001 'Zinc'>>Prices = [1, 2, 3, 4];
            [CasesFor(typeof(Ore))] public static int Of(Cart cart) => cart.Load <<TBL004 'Zinc'>>switch { {{Arms}} _ => 0 };
            """
        );

    [TestMethod]
    public void Rows_must_show_that_they_moved() =>
        Change.Check(
            """
            public enum Ore { Iron, ‹Gold, Tin›«Tin, Gold» }
            public static class T
            {
                static readonly int[] <<TBL014 'Tin'|'Gold'>>Prices = [1, 2, 3];
                static readonly int[] Weights = [/* Iron */ 1, ‹/* Gold */ 2, ›/* Tin */ 3«, /* Gold */ 2»];
                static readonly int[] Counts = new int[3];
                public static int Of(Ore ore) => Prices[(int)ore] + Weights[(int)ore] + Counts[(int)ore]++;
            }
            """
        );

    [TestMethod]
    public void Without_source_the_assembly_decides()
    {
        var marked =
            $"public enum Ore {{ Iron, Gold, Tin, Lead«, Zinc» }} public class T {{ public int Of(Ore o) => o switch {{ {Arms} _ => 0 }}; }}";
        var baseline = Recorded.Read(Recorded.TextOf(new(Marked.Before(marked))));
        var request = new Compiled(Marked.After(marked), withSymbols: false).Request() with { Baseline = baseline, Source = new() };
        var finding = Compiled.Check(request).Diagnostics.Single().Finding;
        Assert.AreEqual(("TBL013", "T.Of", "Ore"), (finding.Code, finding.Member, finding.Enum));
    }

    [TestMethod]
    public void A_new_member_needs_the_attribute_of_the_others() =>
        Change.Check(
            """
            using System.ComponentModel;
            public enum Ore
            {
                [Description("iron"), Category("base"), Obsolete] Iron,
                [Description("tin"), Category("base"), Obsolete] Tin,
                «[Category("base")] <<TBL013 lacks the attribute Description>>Lead,
                [Description("tin"), Category("base")] <<TBL013 same Description as 'Tin'>>Zinc,
                [Description("gold"), Category("base")] Gold,»
            }
            """
        );

    [TestMethod]
    public void A_member_that_combined_the_flags_needs_the_new_bit() =>
        Change.Check(
            """
            [Flags]
            public enum Side
            {
                None = 0, Top = 1, Left = 2, Right = 4, «Bottom = 8,»
                Across = Left | Right,
                <<TBL013 'Bottom'>>All = Top | Left | Right,
                Any = ~0,
                [PartialTable("a roof has no floor")] Roofed = Top | Left | Right | 16,
            }
            """
        );

    [TestMethod]
    public void CasesFor_needs_no_baseline() =>
        Snippet.Members(
            """
            [CasesFor(typeof(Side))] static int Of(Side s) => s <<TBL004 'Right'>>switch { Side.Left => 1, _ => 0 };
            [CasesFor(typeof(Side), Except = Side.Right)] static int Left(Side s) => s switch { Side.Left => 1, _ => 0 };
            [CasesFor(typeof(Side))] static void <<TBL004 does not name 'Right'>>Fill(List<Side> all) => all.Add(Side.Left);
            [<<TBL010 names no member>>CasesFor(typeof(Side))] static int Zero() => 0;
            """
        );
}
