using TableCheck.Tests.Baselines;

namespace TableCheck.Tests.Reporting;

/// <summary>Each of these has faults that several rules find, and gets one finding for each fault.</summary>
[TestClass]
public class BestFindingTests
{
    [TestMethod]
    public void A_row_that_is_new_and_shifts_the_others_is_one_fault() =>
        Change.Check(
            """
            public enum Ore { Iron, «Zinc, »Gold, Tin, Lead }
            public static class T
            {
                static readonly int[] <<TBL013 'Zinc'>>Prices = [1, 2, 3, 4];
                public static int Of(Ore ore) => Prices[(int)ore];
            }
            """
        );

    [TestMethod]
    public void Two_enums_that_a_table_has_not_followed_are_two_faults() =>
        Change.Check(
            """
            public enum Ore { Iron, Gold«, Zinc» }
            public enum Tool { Pick, Drill«, Saw» }
            public static class T
            {
                public static readonly Dictionary<Ore, Tool> <<TBL013 'Zinc'>><<TBL013 'Saw'>>Best = new() { [Ore.Iron] = Tool.Pick, [Ore.Gold] = Tool.Drill };
            }
            """
        );

    [TestMethod]
    public void An_attribute_for_one_enum_hides_nothing_about_another() =>
        Change.Check(
            """
            public enum Ore { Iron, Gold«, Zinc» }
            public enum Tool { Pick, Drill«, Saw» }
            public static class T
            {
                [CasesFor(typeof(Ore))]
                public static int Of(Ore ore, Tool tool) =>
                    (ore <<TBL004 'Zinc'>>switch { Ore.Iron => 1, Ore.Gold => 2, _ => 0 })
                    + (tool <<TBL013 'Saw'>>switch { Tool.Pick => 1, Tool.Drill => 2, _ => 0 });
            }
            """
        );

    [TestMethod]
    public void A_key_that_is_repeated_in_an_initialiser_of_two_constructors_is_one_fault() =>
        Snippet.Check(
            """
            public class T
            {
                public readonly Dictionary<string, int> Sizes = new() { ["s"] = 1, <<TBL105>>["s"] = 2 };
                public T() { }
                public T(int size) { }
            }
            """
        );
}
