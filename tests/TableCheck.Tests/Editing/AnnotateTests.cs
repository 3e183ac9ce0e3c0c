namespace TableCheck.Tests.Editing;

/// <summary>What <c>annotate</c> writes, character for character.</summary>
[TestClass]
[TestCategory("Slow")]
public class AnnotateTests
{
    private const string Enums = "public enum Side { Left, Right } public enum Size { Small = 1, Medium, Large }";

    [TestMethod]
    public void Options_follow_the_reads_and_the_rows() =>
        Check(
            """
            using System.Collections.Generic;
            «using TableCheck;
            »
            public record Hand(Side Id, int Rings);
            public enum Kind { None, Solid, Liquid }
            public class T
            {
                «[TableFor(typeof(Size), First = Size.Small)]
                »static readonly int[] Cents = [1, 2, 3];
                «[TableFor(typeof(Side), Stride = 2)]
                »static readonly int[] Pairs = [1, 2, 3, 4];
                «[TableFor(typeof(Side), Key = nameof(Hand.Id))]
                »static readonly Hand[] Hands = [new(Side.Left, 0), new(Side.Right, 1)];
                «[TableFor(typeof(Side), Names = true)]
                »static string[] Names { get; } = ["Left", "Right"];
                «[TableFor(typeof(Side), Labels = true)]
                »static readonly int[] Signs = [/* left */ -1, /* right */ 1];
                «[TableFor(typeof(Side), typeof(Side))]
                »static readonly int[,] Turns = { { 0, 1 }, { 1, 0 } };
                «[TableFor(typeof(Side), AllowSpare = true)]
                »readonly int[] counts = new int[16];
                «[TableFor(typeof(Kind), Except = Kind.None)]
                »static readonly Dictionary<Kind, int> Density = new() { [Kind.Solid] = 2, [Kind.Liquid] = 1 };
                static readonly int[] Primes = [2, 3];

                public object[] Of(Side side, Size size, Kind kind) =>
                    [Cents[(int)size - 1], Pairs[(int)side * 2 + 1], Hands[(int)side], Names[(int)side], Signs[(int)side],
                        Turns[(int)side, (int)side], counts[(int)side]++, Density[kind], Primes[0]];
            }
            """
        );

    [TestMethod]
    public void A_field_is_split_where_its_variables_need_different_attributes() =>
        Check(
            """
            // Header.

            «using TableCheck;

            »namespace Shop
            {
                public partial class Outer
                {
                    class Inner
                    {
                        /// <summary>Rows.</summary>
                        [System.Obsolete]
                        «[TableFor(typeof(Side))]
                        »static readonly int[] A = { 1, 2 }, B = { 3, 4 }‹, ›«;
                        /// <summary>Rows.</summary>
                        [System.Obsolete]
                        static readonly int[] »Primes = { 2, 3, 5 };
                        [System.Obsolete] public int Of(Side side) { return A[(int)side] + B[(int)side] + Primes[1]; }
                    }
                }
            }
            """,
            new() { LanguageVersion = "5" }
        );

    [TestMethod]
    public void Another_TableIndex_keeps_its_meaning() =>
        Check(
            """
            using System.Reflection.Metadata.Ecma335;

            namespace Other { public enum Mode { Read, Write } }
            public static class T
            {
                «[TableCheck.TableFor(typeof(Other.Mode))]
                »static readonly TableIndex[] Tables = [TableIndex.Field, TableIndex.Event];
                public static TableIndex Of(Other.Mode mode) => Tables[(int)mode];
            }
            """
        );

    [TestMethod]
    public void One_mark_on_the_enum_serves_all_its_tables() =>
        Check(
            """
            «using TableCheck;

            »public enum Phase { Parse, Emit, «[EndMarker] »Max }
            public static class T
            {
                «[TableFor(typeof(Phase))]
                »static readonly int[] A = [1, 2]; «[TableFor(typeof(Phase))] »static readonly int[] B = [1, 2];
                public static int Of(Phase phase) => A[(int)phase] + B[(int)phase];
            }
            """
        );

    [TestMethod]
    public void Labels_go_on_rows_that_nothing_identifies() =>
        Assert.Contains(
            "deserve a look",
            Check(
                """
                «using TableCheck;

                »public static class T
                {
                    «[TableFor(typeof(Side), Labels = true)]
                    »static readonly int[] Tall =
                    [
                        1,« // Left»
                        2« // Right»
                    ];
                    «[TableFor(typeof(Side), Labels = true)]
                    »static readonly int[] Wide = [«/* Left */ »1, «/* Right */ »2];
                    public static int Of(Side side) => Tall[(int)side] + Wide[(int)side];
                }
                """,
                option: "--labels"
            )
        );

    [TestMethod]
    public void An_attribute_must_hold_for_every_framework() =>
        Assert.Contains(
            "'T.Short'",
            Check(
                """
                «using TableCheck;

                »public enum Level
                {
                    Low, Medium, High,
                #if MODERN
                    Top,
                #endif
                }
                public static class T
                {
                    «[TableFor(typeof(Level))]
                    »static readonly int[] Both = [1, 2, 3,
                #if MODERN
                        4,
                #endif
                    ];
                    static readonly int[] Short = [1, 2, 3];
                    public static int Of(Level level) => Both[(int)level] + Short[(int)level];
                }
                """,
                new() { Frameworks = ["LEGACY", "MODERN"] },
                exitCode: 1
            )
        );

    [TestMethod]
    public void An_attribute_that_breaks_the_build_is_taken_back() =>
        Assert.Contains(
            "CS3016",
            Check(
                """
                «using TableCheck;

                »[assembly: System.CLSCompliant(true)]
                public enum Kind { None, Solid, Unknown }
                public static class T
                {
                    «[TableFor(typeof(Side))]
                    »static readonly int[] Fine = [1, 2];
                    «[TableFor(typeof(Kind))]
                    »static readonly int[] Other = [1, 2, 3];
                    public static readonly System.Collections.Generic.Dictionary<Kind, int> Density = new() { [Kind.Solid] = 1 };
                    public static int Of(Side side, Kind kind) => Fine[(int)side] + Density[kind] + Other[(int)kind];
                }
                """,
                exitCode: 1
            )
        );

    [TestMethod]
    public void A_table_that_is_short_or_out_of_order_is_left_alone()
    {
        var said = Check(
            """
            public static class T
            {
                static readonly int[] Short = [1];
                static readonly int[] Swapped = [/* Right */ 1, /* Left */ 2];
                public static int Of(Side side) => Short[(int)side] + Swapped[(int)side];
            }
            """,
            exitCode: 1
        );
        Assert.Contains("'T.Short' is short: 'Right' has no row", said);
        Assert.Contains("Row 0 of 'T.Swapped' is out of place", said);
    }

    [TestMethod]
    public void Methods_that_handle_each_member_and_throw_for_the_rest_are_annotated_on_request() =>
        Check(
            """
            using System;
            «using TableCheck;
            »
            public enum Mood { None, Calm, Cross }
            public class T
            {
                «[TableFor(typeof(Side), Names = true)]
                »public static string Name(Side side) => side switch { Side.Left => "Left", Side.Right => "Right", _ => throw new Exception() };
                «[TableFor(typeof(Mood), Except = Mood.None)]
                »public int Name(Mood mood, int other) => mood is Mood.Calm or Mood.Cross ? other : throw new Exception();
                «[TableFor(typeof(Side), AllowNull = true)]
                »public static object Hand(Side side) => side switch { Side.Left => null, Side.Right => 1, _ => throw new Exception() };
                public static int Partial(Size size) => size == Size.Small ? 1 : throw new Exception();
                public static int Lenient(Side side) => side == Side.Left ? 1 : 0;
                public static int Passed(Side side) => Name(side).Length;
            }
            """,
            option: "--methods"
        );

    private static string Check(string marked, Sandbox? sandbox = null, string? option = null, int exitCode = 0)
    {
        sandbox = (sandbox ?? new()).Write(Sandbox.Main, Marked.Before(marked)).Write("Enums.cs", Enums);
        string[] command = option is null ? ["annotate"] : ["annotate", option];
        var said = sandbox.Run(exitCode, command);
        Assert.AreEqual(Marked.After(marked), sandbox.Text, said);
        sandbox.Run(exitCode, command);
        Assert.AreEqual(Marked.After(marked), sandbox.Text);
        return said;
    }
}
