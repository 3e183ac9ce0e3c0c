namespace TableCheck.Tests.Mappings;

[TestClass]
public class MirrorTests
{
    private const string Twins = """
        public enum Swapped { Diamond, Club, Heart, Spade }
        public enum Alike { Club, Diamond, Heart, Spade }
        public enum Other { Red, Green, Spade }
        public enum Shouted : byte { SPADE, HEART, DIAMOND, CLUB }
        public enum Short { Club, Diamond, Count }
        public enum Long { Club, Diamond, Heart, Count }
        public enum Day { Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday }
        """;

    [TestMethod]
    public void SameValuesAs_compares_names_and_values() =>
        Snippet.Members(
            "",
            """
            [SameValuesAs(typeof(Side))] enum Same : byte { Right = 1, Left = 0 }
            [SameValuesAs(typeof(Suit))] enum <<TBL012 lacks 'Heart' and 'Spade'|Heart = 2>>Fewer { Club, Diamond }
            [SameValuesAs(typeof(Suit), Subset = true)] enum Part { Heart = 2 }
            [SameValuesAs(typeof(Side), Subset = true)] enum More { Left, Right, <<TBL012 no member>>Middle }
            [SameValuesAs(typeof(Side))] enum Renamed { Left, <<TBL012 Rename it to 'Right'>>Rite }
            [SameValuesAs(typeof(DayOfWeek), Subset = true)] enum Weekend { Saturday = 6, <<TBL012 is 7|is 0>>Sunday }
            [<<TBL010 not an enum>>SameValuesAs(typeof(string))] enum Wrong { A }
            """
        );

    [TestMethod]
    [DataRow("public static Suit Of(Swapped s) => @(Suit)s;")]
    [DataRow("public static Suit Of(Swapped s) => @(Suit)(int)s;")]
    [DataRow("public static Suit Of(Swapped s) { var number = (int)s; Console.Write(number); return @(Suit)number; }")]
    [DataRow("public static Suit? Of(Swapped? s) => @(Suit?)s;")]
    [DataRow("public static Suit? Of(Swapped s) => @(Suit?)s;")]
    [DataRow("public static Suit Of(Swapped? s) => s is null ? Suit.Club : @(Suit)s.Value;")]
    [DataRow("public static void Of(Swapped s)\n{\nvar suit = @(Suit)s;\nConsole.Write(suit);\n}")]
    [DataRow("public static void Of(List<Suit> to, Swapped[] all) { foreach (var s in all) to.Add(@(Suit)s); }")]
    [DataRow("public static void Of(Suit[] to, Swapped s) => to[0] = @(Suit)s;")]
    [DataRow("public static void Of(out Suit to, Swapped s) => to = @(Suit)s;")]
    [DataRow("public class Pair { public Swapped From; public Suit To; public void Copy() => To = @(Suit)From; }")]
    [DataRow("public static (Suit, Suit) Of(Alike a, Swapped s) => ((Suit)a, @(Suit)s);")]
    [DataRow("public static IEnumerable<Suit> Of(IEnumerable<Swapped> all) => all.Select(s => @(Suit)s);")]
    [DataRow("public static async Task<Suit> Of(Swapped s) { var number = (int)s; await Task.Yield(); return @(Suit)number; }")]
    [DataRow("public static Suit Of(Swapped s) { try { return @(Suit)s; } catch (Exception) { return 0; } }")]
    public void A_cast_that_changes_a_member_is_found(string members) =>
        Snippet.Discover(members.Replace("@", "<<TBL107 'Diamond' into 'Club' and 'Club' into 'Diamond'>>"), Twins);

    [TestMethod]
    public void Spelling_and_assembly_do_not_hide_a_likeness() =>
        Snippet.Discover(
            """
            public static Shouted A(Suit s) => <<TBL107 'Club' into 'SPADE'>>(Shouted)s;
            public static DayOfWeek B(Day d) => <<TBL107 'Monday' into 'Sunday'>>(DayOfWeek)d;
            public static Day C(DateTime when) => <<TBL107 from 'DayOfWeek' to 'Day'>>(Day)when.DayOfWeek;
            """,
            Twins
        );

    [TestMethod]
    public void A_cast_that_keeps_each_member_that_gets_to_it_is_quiet() =>
        Snippet.Discover(
            """
            public static Suit A(Alike s) => (Suit)s;
            public static Suit B(Other s) => (Suit)s;
            public static Long C(Short s) => (Long)s;
            public static Suit D(Swapped s) => s switch { Swapped.Club => Suit.Club, Swapped.Diamond => Suit.Diamond, _ => (Suit)s };
            public static DayOfWeek E(Day d) => (DayOfWeek)(((int)d + 1) % 7);
            static Suit F(Swapped s) => (Suit)s;
            public static Suit G() => F(Swapped.Heart);
            public static Suit H(Swapped s, int n) => s == Swapped.Club ? (Suit)n : Suit.Club;
            """,
            Twins
        );
}
