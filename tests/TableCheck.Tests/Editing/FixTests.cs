namespace TableCheck.Tests.Editing;

/// <summary>What <c>fix</c> writes, character for character.</summary>
[TestClass]
[TestCategory("Slow")]
public class FixTests
{
    [TestMethod]
    public void Rows_move_with_their_comments_and_counts_follow() =>
        Check(
            """
            [CountOf(typeof(Size))] const int Sizes = ‹2›«3»;
            [TableFor(typeof(Size), Labels = true)]
            static readonly int[] Volume =
            [
                ‹// Large, by law
                1000,›«200, // Small»
                ‹200, // Small›«330, // Medium»
                ‹330, // Medium›«// Large, by law
                1000,»
            ];
            [TableFor(typeof(Size), Names = true)] static readonly string[] Names = [nameof(Size.Small), «nameof(Size.Medium), »nameof(Size.Large)];
            [TableFor(typeof(Size), Key = "Id")] static readonly (Size Id, int Cents)[] Prices =
                [‹(Size.Medium, 2), ›(Size.Small, 1), «(Size.Medium, 2), »(Size.Large, 3)];
            [TableFor(typeof(Size))] static readonly HashSet<Size> All = [Size.Small, «Size.Medium, »Size.Large];
            """,
            exitCode: 0
        );

    [TestMethod]
    public void A_value_is_never_invented() =>
        Assert.Contains(
            "Fill in the TODO of 1 row in 'T.Volume'",
            Check(
                """
                [TableFor(typeof(Size), Labels = true)]
                static readonly int[] Volume = new int[‹2›«3»]
                {
                    200,  // Small
                    «TODO, // Medium
                    »1000, // Large
                };
                [TableFor(typeof(Size))] static readonly Dictionary<Size, int> Cents = new() { { Size.Small, 1 }, { Size.Medium, 2 }«, { Size.Large, TODO }» };
                """,
                exitCode: 1
            )
        );

    [TestMethod]
    public void A_map_that_leads_to_the_enum_gains_a_row_without_its_key() =>
        Check(
            """
            [TableFor(typeof(Size))] static readonly Dictionary<char, Size> Letters = new() { ['s'] = Size.Small, «[TODO] = Size.Medium, »['l'] = Size.Large };
            """,
            exitCode: 1
        );

    [TestMethod]
    public void A_row_whose_member_is_gone_is_named_and_left() =>
        Assert.Contains(
            "row 0, '\"Tiny\"', belongs to no member",
            Check(
                """
                [TableFor(typeof(Size), Names = true)] static readonly string[] Names = ["Tiny", "Small", "Medium", "Large"];
                """,
                exitCode: 1
            )
        );

    [TestMethod]
    [DataRow("1, // Small\n2, // ‹Regular›«Medium»\n3, // Large")]
    [DataRow("1, // Small cup\n2, // ‹Regular›«Medium» cup\n3, // Large cup")]
    [DataRow("1, // Small\n2, // ‹Small2›«Medium»\n3, // Large")]
    [DataRow("/* Small */ 1, /* ‹Regular›«Medium» */ 2, /* Large */ 3")]
    public void A_rename_changes_only_the_label(string rows) =>
        Check($"[TableFor(typeof(Size), Labels = true)] static readonly int[] Cents = [\n{rows}\n];", exitCode: 0);

    [TestMethod]
    public void A_table_that_could_not_move_with_its_neighbour_is_named() =>
        Assert.Contains(
            "those of 'T.Cents' did",
            Check(
                """
                [TableFor(typeof(Size), Names = true)] static readonly string[] Names = ["Small", ‹"Large", ›"Medium"«, "Large"»];
                [TableFor(typeof(Size))] static readonly int[] Cents = [1, 3, 2];
                """,
                exitCode: 1
            )
        );

    [TestMethod]
    public void Rows_that_hold_their_position_are_named() =>
        Assert.Contains(
            "hold their own position",
            Check(
                """
                [TableFor(typeof(Size), Key = "Id")] static readonly (int At, Size Id)[] Rows =
                    [(0, Size.Small), ‹(1, Size.Large), ›(2, Size.Medium)«, (1, Size.Large)»];
                """,
                exitCode: 1
            )
        );

    [TestMethod]
    [DataRow("[1, 3]", "nothing says which member each row belongs to")]
    [DataRow("[/* Small */ 1,\n#if MODERN\n/* Large */ 3,\n#endif\n]", "under #if")]
    [DataRow("[.. new[] { 1 }, 3]", "in several lists")]
    [DataRow("[1, 3 // Small, Large\n]", "one comment labels several")]
    public void What_cannot_be_mended_safely_is_named(string rows, string reason) =>
        Assert.Contains(reason, Check($"[TableFor(typeof(Size))] static readonly int[] Cents = {rows};", exitCode: 1));

    private static string Check(string members, int exitCode)
    {
        var marked =
            $"using System.Collections.Generic;\nusing TableCheck;\nenum Size {{ Small, Medium, Large }}\nstatic class T\n{{\n{members}\n}}\n";
        var sandbox = new Sandbox(Marked.Before(marked)).WithPackage();
        sandbox.Run(exitCode, "fix", "--dry-run");
        Assert.AreEqual(Marked.Before(marked), sandbox.Text);
        var said = sandbox.Run(exitCode, "fix");
        Assert.AreEqual(Marked.After(marked), sandbox.Text, said);
        return said;
    }
}
