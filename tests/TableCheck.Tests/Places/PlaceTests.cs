using TableCheck.Tests.Baselines;

namespace TableCheck.Tests.Places;

/// <summary>What a place is, and which members it follows.</summary>
[TestClass]
public class PlaceTests
{
    private const string Arms = "Ore.Iron => 1, Ore.Gold => 2, Ore.Tin => 3, Ore.Lead => 4,";

    [TestMethod]
    public void A_test_of_another_value_is_no_case() =>
        Change.Members(
            $$"""
            static int Guard(Ore ore, Ore other) => ore <<TBL013>>switch { «Ore.Iron when other == Ore.Zinc => 9,» {{Arms}} _ => 0 };
            static int Pair(Ore ore, Ore other) =>
                (ore, other) <<TBL013>>switch { «(Ore.Iron, Ore.Zinc) => 9,» (Ore.Iron, _) => 1, (Ore.Gold, _) => 2, (Ore.Tin, _) => 3, (Ore.Lead, _) => 4, _ => 0 };
            """
        );

    [TestMethod]
    public void Any_written_test_that_a_member_matches_follows_it() =>
        Change.Members(
            $$"""
            «const Ore Newest = Ore.Zinc;»
            static int Constant(Ore ore, bool hot) => ore switch { {{Arms}} «Newest when hot => 5,» _ => 0 };
            static int Bound(Ore ore) => ore switch { Ore.Iron => 1, Ore.Gold => 2, Ore.Tin => 3, >= Ore.Lead => 4, _ => 0 };
            static bool Call(Ore ore) => ore == Ore.Iron || ore == Ore.Gold || ore == Ore.Tin« || Equals(ore, Ore.Zinc)»;
            static int Early(Ore ore) { «if (ore == Ore.Zinc) return 5;» return ore switch { {{Arms}} _ => 0 }; }
            """
        );

    [TestMethod]
    public void A_guard_that_may_not_hold_sends_nothing_away() =>
        Change.Members(
            $$"""
            static int Null(Ore ore, string? note) { «if (ore == Ore.Zinc && note is { } text) return 0;» return ore <<TBL013>>switch { {{Arms}} _ => 0 }; }
            static Ore current;
            static Func<int>? Later() { «if (current == Ore.Zinc) return null;» return () => current <<TBL013>>switch { {{Arms}} _ => 0 }; }
            """
        );

    [TestMethod]
    public void A_test_says_nothing_of_a_value_that_has_been_replaced() =>
        Change.Members(
            $$"""
            static int Other(Ore? ore, Ore spare) { «if (ore == Ore.Zinc) return 0;» return (ore ?? spare) <<TBL013>>switch { {{Arms}} _ => 0 }; }
            static int Changed(Ore ore, Func<Ore> next)
            {
                «if (ore == Ore.Zinc) return 0;»
                void Advance() => ore = next();
                Advance();
                return ore <<TBL013>>switch { {{Arms}} _ => 0 };
            }
            """,
            InIL.ComputedValue
        );

    [TestMethod]
    [DataRow("(cart.Load == Ore.Zinc) != false")]
    [DataRow("cart?.Load.Equals(Ore.Zinc) == true")]
    [DataRow("cart?.Load is Ore.Zinc is true")]
    public void A_test_may_be_compared_with_true(string test) =>
        Change.Members(
            $"static int Of(Cart cart) {{ «if ({test}) return 0;» return cart!.Load switch {{ {Arms} _ => 0 }}; }}",
            InIL.ComputedValue
        );

    [TestMethod]
    [DataRow("carts[^1].Load")]
    [DataRow("carts[-n].Load")]
    [DataRow("(n > 0 ? carts[0] : carts[1]).Load")]
    [DataRow("carts.First(cart => cart.Spare is null).Load")]
    public void The_same_expression_is_the_same_value(string value) =>
        Change.Members(
            $"static bool Of(Cart[] carts, int n) => <<TBL013>>{value} == Ore.Iron || {value} == Ore.Gold || {value} == Ore.Tin;",
            InIL.ComputedValue
        );

    [TestMethod]
    public void A_list_is_judged_by_its_own_elements() =>
        Change.Members(
            """
            static void Branch(Ore ore, Action<List<Ore>> show)
            {
                if (ore == Ore.Iron) return;
                else
                {
                    show(<<TBL013>>new List<Ore> { Ore.Iron, Ore.Gold, Ore.Tin, Ore.Lead });
                    show(new List<Ore> { Ore.Iron, Ore.Gold, Ore.Tin, Ore.Lead«, Ore.Zinc» });
                }
            }
            """
        );

    [TestMethod]
    public void A_value_is_no_key_and_a_field_may_stand_for_a_member() =>
        Change.Members(
            """
            static Dictionary<Ore, Ore> <<TBL013>>Next() => new() { [Ore.Iron] = Ore.Gold, [Ore.Gold] = Ore.Tin, [Ore.Tin] = Ore.‹Lead›«Zinc» };
            «static readonly Ore Newest = Ore.Zinc;»
            static List<Ore> All() => new() { Ore.Iron, Ore.Gold, Ore.Tin«, Newest» };
            """,
            InIL.ComputedValue
        );

    [TestMethod]
    public void A_suppression_is_not_for_a_namesake() =>
        Change.Check(
            $$"""
            using System.Diagnostics.CodeAnalysis;
            [assembly: SuppressMessage("TableCheck", "TBL013", Scope = "member", Target = "~M:T.Of(Ore)~System.Int32")]
            [assembly: SuppressMessage("TableCheck", "TBL013", Scope = "type", Target = "~T:T`1")]
            public enum Ore { Iron, Gold, Tin, Lead«, Zinc» }
            class T<TItem> { int Of(Ore ore) => ore switch { {{Arms}} _ => 0 }; }
            partial class T
            {
                int Of(Ore ore) => ore switch { {{Arms}} _ => 0 };
                int Of(Ore? ore) => ore <<TBL013>>switch { {{Arms}} _ => 0 };
                [SuppressMessage("TableCheck", "TBL013")] private partial int Split(Ore ore);
                private partial int Split(Ore ore) => ore switch { {{Arms}} _ => 0 };
            }
            """,
            InIL.Suppression
        );

    [TestMethod]
    public void A_range_over_all_members_is_a_place_and_a_cut_off_is_none() =>
        Change.Members(
            """
            static bool IsKnown(Ore ore) => <<TBL013 spans|Widen it>>ore >= Ore.Iron && ore <= Ore.Lead;
            static bool IsLight(Ore ore) => ore < Ore.Lead;
            """
        );

    [TestMethod]
    public void A_list_is_a_place_beside_a_switch() =>
        Change.Members(
            $$"""
            static int Of(Ore ore, Action<List<Ore>> show)
            {
                show(<<TBL013 lists>>new List<Ore> { Ore.Iron, Ore.Gold, Ore.Tin, Ore.Lead });
                return ore switch { {{Arms}} «Ore.Zinc => 5,» _ => 0 };
            }
            """
        );

    [TestMethod]
    public void A_run_of_tests_ends_where_a_member_is_tested_again() =>
        Change.Check(
            """
            [Flags] public enum Part { Lines = 1, Buyer = 2, Payments = 4, «Notes = 8» }
            public static class T
            {
                static void Load(Part parts, List<int> log)
                {
                    if (parts.HasFlag(Part.Lines)) log.Add(1);
                    if (parts.HasFlag(Part.Buyer)) log.Add(2);
                    if ((parts & (Part.Payments« | Part.Notes»)) != 0) log.Add(3);
                    if (<<TBL013 'Notes'>>parts.HasFlag(Part.Lines)) log.Add(4);
                    if (parts.HasFlag(Part.Buyer)) log.Add(5);
                    if (parts.HasFlag(Part.Payments)) log.Add(6);
                }
                static void LoadOrder() => Load(Part.Lines | Part.Buyer | Part.Payments, []);
            }
            """
        );

    [TestMethod]
    public void Names_mean_what_the_compiler_says() =>
        Change.Check(
            """
            using static Margin;
            using Edge = Margin;
            public enum Margin { Top, Left, Right«, Bottom» }
            public record Box(int Top, int Left, int Right);
            public class Page
            {
                public Box Margin { get; } = new(1, 2, 3);
                public int[] Widths() => [Margin.Top, Margin.Left, Margin.Right];
            }
            public static class T
            {
                static int Imported(Margin margin) => margin <<TBL013>>switch { Top => 1, Left => 2, Right => 3, _ => 0 };
                static int Aliased(Edge edge) => edge <<TBL013>>switch { Edge.Top => 1, Edge.Left => 2, Edge.Right => 3, _ => 0 };
            }
            """
        );

    [TestMethod]
    public void Members_as_numbers_and_names_are_cases() =>
        Change.Members(
            """
            static int Number(int n) => n <<TBL013>>switch { (int)Ore.Iron => 1, (int)Ore.Gold => 2, (int)Ore.Tin => 3, _ => 0 };
            static int Name(string s) => s <<TBL013>>switch { nameof(Ore.Iron) => 1, nameof(Ore.Gold) => 2, nameof(Ore.Tin) => 3, _ => 0 };
            """,
            InIL.NumberOrName
        );

    [TestMethod]
    public void A_constant_that_combines_flags_is_a_place() =>
        Change.Check(
            """
            [Flags] public enum Part { Lines = 1, Buyer = 2, Payments = 4, «Notes = 8» }
            public static class T { public static readonly Part <<TBL013>>Whole = Part.Lines | Part.Buyer | Part.Payments; }
            """,
            InIL.FoldedFlags
        );

    [TestMethod]
    [DataRow("Enforce=false")]
    [DataRow("Enforce=true")]
    public void The_source_can_silence_an_inference_but_no_attribute(string setting) =>
        Change.Members(
            $$"""
            #pragma warning disable TBL013, TBL004
            static int Old(Ore ore) => ore switch { {{Arms}} _ => 0 };
            [CasesFor(typeof(Ore))] static int Stated(Ore ore) => ore <<TBL004>>switch { {{Arms}} _ => 0 };
            #pragma warning restore TBL013, TBL004
            [System.Diagnostics.CodeAnalysis.SuppressMessage("TableCheck", "TBL013")]
            static int Older(Ore ore) => ore switch { {{Arms}} _ => 0 };
            static int Current(Ore ore) => ore <<TBL013>>switch { {{Arms}} _ => 0 };
            """,
            InIL.Suppression,
            setting
        );
}
