namespace TableCheck.Tests.Places;

[TestClass]
public class CasesForTests
{
    private const string Attribute = "[CasesFor(typeof(Suit))]";
    private const string Whole = "switch { Suit.Club => 1, Suit.Diamond => 2, Suit.Heart => 3, Suit.Spade => 4, _ => 0 }";
    private const string Short = "<<TBL004 'Spade'>>switch { Suit.Club => 1, Suit.Diamond => 2, Suit.Heart => 3, _ => 0 }";

    [TestMethod]
    public void The_attribute_is_about_its_own_overload() =>
        Check(
            $$"""
            namespace Dto { enum Suit { Club, Diamond, Heart, Spade } }
            class T
            {
                int Map(Dto.Suit s) => s switch { Dto.Suit.Club => 1, Dto.Suit.Diamond => 2, Dto.Suit.Heart => 3, Dto.Suit.Spade => 4, _ => 0 };
                {{Attribute}} int Map(Suit s) => s {{Short}};
                {{Attribute}} int Map(ref Suit s) => s {{Whole}};
                {{Attribute}} int Map<TItem>(Suit s) => s {{Whole}};
            }
            """
        );

    [TestMethod]
    public void Every_kind_of_member_can_have_it() =>
        Check(
            $$"""
            partial class T(Suit suit)
            {
                int Accessor { {{Attribute}} get => suit {{Short}}; }
                {{Attribute}} int this[Suit s] => s {{Short}};
                {{Attribute}} public static int operator +(T t, Suit s) => s {{Short}};
                {{Attribute}} private partial int Split { get; }
                private partial int Split => suit {{Short}};
                {{Attribute}} async Task<int> Later(Suit s) { await Task.Yield(); return s {{Short}}; }
            }
            static class Extensions
            {
                extension(Suit s) { {{Attribute}} public int Rank() => s {{Short}}; }
            }
            """
        );

    [TestMethod]
    public void A_whole_switch_does_not_cover_for_a_short_one() =>
        Check(
            $$"""
            class T
            {
                {{Attribute}} int Of(Suit a, Suit b) => a {{Whole}} + b <<TBL004>>switch { Suit.Club => 1, _ => 0 };
            }
            """,
            InIL.FormOfSwitch
        );

    [TestMethod]
    public void A_switch_on_a_number_is_not_proved_by_another_switch() =>
        Check(
            $$"""
            class T
            {
                {{Attribute}} int Of(Suit a, int b) => a {{Whole}} + b <<TBL004>>switch { (int)Suit.Club => 1, (int)Suit.Heart => 2, _ => 0 };
            }
            """,
            InIL.NumberOrName
        );

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void IL_proves_nothing_about_a_switch_that_it_does_not_show(bool withSymbols) =>
        Snippet.Check(
            $$"""
            using static Suit;
            class T { {{Attribute}} int Of(Suit a, int b) => a {{Whole}} + b <<TBL004>>switch { (int)(Club) => 1, (int)(Heart) => 2, _ => 0 }; }
            {{Snippet.Enums}}
            """,
            withSymbols,
            []
        );

    [TestMethod]
    public void A_mask_is_no_case() =>
        Check(
            $$"""
            class T { {{Attribute}} int Of(Suit s) => (s & Suit.Spade) <<TBL004 'Heart'>>switch { Suit.Club => 1, Suit.Diamond => 2, Suit.Spade => 3, _ => 0 }; }
            """,
            InIL.ComputedValue
        );

    [TestMethod]
    [DataRow(Whole, false)]
    [DataRow(Short, true)]
    public void Only_a_switch_that_IL_does_not_prove_needs_Roslyn(string cases, bool needsRoslyn)
    {
        foreach (var level in Compiled.Levels)
        {
            var source = Snippet.Unmarked($"class T {{ {Attribute} int Of(Suit s) => s {cases}; }}{Snippet.Enums}");
            var report = Compiled.Check(Finders.WithoutRoslyn(new Compiled(source, level).Request()));
            Assert.AreEqual(needsRoslyn, report.Diagnostics.Exists(found => found.Finding.Code == "TBL904"));
        }
    }

    private static void Check(string marked, InIL difference = InIL.Same)
    {
        foreach (var level in Compiled.Levels)
        {
            var compiled = new Compiled(Snippet.Unmarked(marked) + Snippet.Enums, level);
            Finders.Compare(marked, () => compiled.Request(), difference, level.ToString());
        }
    }
}
