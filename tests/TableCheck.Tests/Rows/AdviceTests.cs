namespace TableCheck.Tests.Rows;

[TestClass]
public class AdviceTests
{
    [TestMethod]
    public void The_rows_show_where_the_gap_is_without_being_asked() =>
        Snippet.Members(
            """
            [TableFor(typeof(Suit))] static readonly int[] <<TBL001 : 'Diamond' has no row. Add one before the row for 'Heart'.>>Commented = [1 /* Club */, 3 /* Heart */, 4 /* Spade */];
            [TableFor(typeof(Suit))] static readonly string[] <<TBL001 : 'Heart' has no row. Add one before the row for 'Spade'.>>Named = ["Club", "Diamond", "Spade"];
            [TableFor(typeof(Suit))] static readonly string[] <<TBL001 : 'Diamond' has no row>>Spelled = ["a club", "HEART", "spade"];
            [TableFor(typeof(Suit))] static readonly (Suit, int)[] <<TBL001 : 'Diamond' has no row>>Keyed = [(Suit.Club, 1), (Suit.Heart, 2), (Suit.Spade, 3)];
            [TableFor(typeof(Suit))] static readonly Card[] <<TBL001 'Club' has no row|or write First = Suit.Diamond.>>Cards = [new(Suit.Diamond), new(Suit.Heart), new(Suit.Spade)];
            [TableFor(typeof(Day))] static readonly int[] <<TBL001 : one of 'Tue' and 'Wed' has no row. Add one in the enum's order.>>Some = [/* Mon */ 1, 2, /* Thu */ 4, 5];
            [TableFor(typeof(Suit))] static readonly int[] <<TBL001 : 'Spade' has no row. Add one, or write Except = Suit.Spade.>>Unrelated = [1 /* cents */, 3 /* dollars */, 4];
            [TableFor(typeof(Side))] static readonly int[] <<TBL001 row 1 belongs to no member of its own. Remove 1 row.>>Long = [1 /* Left */, 2 /* Middle */, 3 /* Right */];
            """,
            "record Card(Suit Suit); enum Day { Mon, Tue, Wed, Thu, Fri }"
        );

    [TestMethod]
    public void A_warning_names_the_gap_too() =>
        Snippet.Discover(
            """
            static readonly int[] <<TBL101 : 'Diamond' has no row>>Rows = [1 /* Club */, 3 /* Heart */, 4 /* Spade */];
            public static int Read(Suit s) => Rows[(int)s];
            """
        );

    [TestMethod]
    public void Advice_is_the_narrowest_edit() =>
        Snippet.Members(
            """
            [TableFor(typeof(Fuel))] static readonly int[] <<TBL001 put [NoRow] on 'Dry' and 'Wet' in 'Fuel'.>>Caps = [1, 2];
            [TableFor(typeof(Gear))] static readonly int[] <<TBL001 put [NoRow] on 'Reverse' in 'Gear', and [EndMarker] on 'Max'.>>Ratios = [1, 2];
            [TableFor(typeof(Port))] static readonly string[] Pins = [<<TBL003 or write Except = Port.None.>>null, "a", <<TBL003 AllowNull>>null];
            [TableFor(typeof(Side), Labels = true)] static readonly int[] Bare = [<<TBL006 Row 0 of 'T.Bare' has no label. Nor has the row for 'Right'.>>1, 2];
            """,
            "enum Fuel { Coal, Oil, Count, Dry, Wet } enum Gear { Low, High, Max, Reverse } enum Port { None, A, B }"
        );
}
