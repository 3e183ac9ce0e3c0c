namespace TableCheck.Tests.Lengths;

[TestClass]
public class BuilderTests
{
    [TestMethod]
    public void Loops_helpers_and_references() =>
        Snippet.Members(
            """
            [TableLength(5)] static readonly List<int> Loop = new();
            [TableLength(3)] static readonly int[] Out;
            [TableLength(6)] static readonly int[] Resized = Grow([1, 2, 3]);
            [TableLength(4)] static readonly ImmutableArray<int> Built = Build();
            [TableLength(8)] static readonly int[] Recursive = new int[Fibonacci(6)];
            [TableLength(2)] static readonly List<string> Captured = Capture();
            [TableLength(4)] static readonly List<Suit> ForEach = [];
            [TableLength(3)] static readonly int[] Fluent = new Builder().Add(1).Add(2).Add(3).Rows();
            [TableLength(7)] static readonly int[] Virtual = new int[((Shape)new Heptagon()).Sides];
            [TableLength(2)] static readonly int[] Switched = Pick("b");
            static T()
            {
                for (var i = 0; i < 10; i++)
                    if (i % 2 == 0) Loop.Add(i);
                Make(out Out);
                Array.ForEach(Enum.GetValues<Suit>(), suit => ForEach.Add(suit));
            }
            static void Make(out int[] rows) => rows = [1, 2, 3];
            static int[] Grow(int[] rows) { Array.Resize(ref rows, 2 * rows.Length); rows.AsSpan(3).Fill(1); return rows; }
            static ImmutableArray<int> Build() { var b = ImmutableArray.CreateBuilder<int>(4); foreach (Suit s in Enum.GetValues(typeof(Suit))) b.Add((int)s); return b.MoveToImmutable(); }
            static int Fibonacci(int n) => n < 2 ? n : Fibonacci(n - 1) + Fibonacci(n - 2);
            static List<string> Capture() { var rows = new List<string>(); Action<string> add = rows.Add; void Local(int n) => add($"{n}"); Local(1); Local(2); return rows; }
            static int[] Pick(string name) => name switch { "a" => [1], "b" => [1, 2], _ => throw new ArgumentException(name) };
            """,
            """
            class Builder { readonly List<int> rows = []; public Builder Add(int n) { rows.Add(n); return this; } public int[] Rows() => [.. rows]; }
            class Unit { [TableLength(2)] static readonly List<Unit> All = []; public static readonly Unit Metre = new(), Second = new(); private Unit() => All.Add(this); }
            abstract class Shape { public abstract int Sides { get; } }
            class Heptagon : Shape { public override int Sides => 7; }
            """
        );

    [TestMethod]
    public void Unknown_branches_keep_what_they_agree_on() =>
        Snippet.Members(
            """
            static bool Flag => Environment.TickCount > 0;
            [TableLength(2)] static readonly List<int> Both = [];
            [TableLength(2)] static readonly List<int> <<TBL009 TickCount>>One = [1];
            [TableLength(3)] static readonly ImmutableArray<int> Either = (Flag ? new[] { 1, 2, 3 } : [4, 5, 6]).ToImmutableArray();
            [TableLength(2)] static readonly int[] Cases = Environment.ProcessorCount switch { 1 => [1, 2], 2 => [3, 4], 3 => [5, 6], _ => [7, 8] };
            [TableLength(1)] static readonly int[] NoDefaultArm = (Side)Environment.TickCount switch { Side.Left => [1], Side.Right => [2] };
            [TableLength(4)] static readonly int[] Looped = Scatter();
            [TableLength(1)] static readonly List<int> Guarded = Guard();
            [TableLength(1)] static readonly List<int> <<TBL009 GetCommandLineArgs>>PerArgument = [1];
            [TableLength(2)] static readonly int[] <<TBL009 TickCount>>Nothing = Flag ? [1, 2] : null;
            static T()
            {
                for (var i = 0; i < 2; i++)
                    if (Flag) Both.Add(1); else Both.Add(2);
                if (Flag) One.Add(2);
                foreach (var argument in Environment.GetCommandLineArgs()) PerArgument.Add(1);
            }
            static int[] Scatter() { var rows = new int[4]; while (Flag) rows[Environment.TickCount & 3]++; return rows; }
            static List<int> Guard() { List<int> rows = []; if (Flag) { rows.Add(0); throw new IOException(); } rows.Add(1); return rows; }
            """
        );

    [TestMethod]
    public void Exceptions() =>
        Snippet.Members(
            """
            [TableLength(2)] static readonly int[] SameInCatch = Try(2);
            [TableLength(2)] static readonly int[] <<TBL009 exception>>OtherInCatch = Try(1);
            [TableLength(2)] static readonly List<int> Finally = Finish();
            [TableLength(2)] static readonly List<int> <<TBL009 exception>>Interrupted = Interrupt();
            [TableLength(2)] static readonly List<int> Rethrown = Rethrow();
            [TableLength(2)] static readonly List<int> Beside = Log();
            [TableLength(2)] static readonly int[] <<TBL009 'T.Fail', which throws>>Throws = Fail();
            [TableLength(2)] static readonly int[] <<TBL009 division by zero>>Divides = new int[2 / Zero()];
            [TableLength(2)] static readonly int[] <<TBL009 index 2 of 2 rows>>Overruns = Overrun();
            static int Zero() => 0;
            static int[] Try(int fallback) { try { return [int.Parse("x"), 2]; } catch (FormatException) { return new int[fallback]; } }
            static List<int> Finish() { List<int> rows = []; try { rows.Add(1); return rows; } finally { rows.Add(2); } }
            static List<int> Interrupt() { List<int> rows = []; try { rows.Add(1); rows.Add(int.Parse("x")); } catch { } return rows; }
            static List<int> Rethrow() { try { return [1, int.Parse("2")]; } catch (Exception e) { throw new IOException("", e); } }
            static List<int> Log() { List<int> rows = [1, 2]; try { foreach (var row in rows) Console.WriteLine(row); } catch { } return rows; }
            static int[] Fail() => throw new NotSupportedException();
            static int[] Overrun() { var rows = new int[2]; for (var i = 0; i <= 2; i++) rows[i] = 1; return rows; }
            """
        );

    [TestMethod]
    public void Static_constructors_of_other_types() =>
        Snippet.Check(
            """
            static class Sizes { public static readonly int Rows = Compute(); static int Compute() => 3; }
            static class Uses { [TableLength(3)] static readonly int[] Rows = new int[Sizes.Rows]; }
            static class Cache<E> where E : struct, Enum { public static readonly string[] Names = Enum.GetNames<E>(); }
            static class Generic { [TableFor(typeof(Side))] static readonly string[] Sides = Cache<Side>.Names; [TableFor(typeof(Suit))] static readonly string[] Suits = Cache<Suit>.Names; }
            static class Hen { public static readonly int N = Egg.N + 1; [TableLength(2)] static readonly int[] <<TBL009 need each other>>Rows = new int[N]; [TableLength(1)] static readonly int[] Own = [1]; }
            static class Egg { public static readonly int N = Hen.N + 1; [TableLength(1)] static readonly int[] <<TBL009 need each other>>Rows = new int[N]; }
            """ + Snippet.Enums
        );

    [TestMethod]
    public void A_ring_of_static_constructors_is_refused_at_each_read() =>
        Snippet.Check(
            """
            static class First
            {
                public static readonly int N = Second.N + 1;
                [TableLength(2)] static readonly int[] <<TBL009 need each other>>Rows = new int[Second.N];
                [TableLength(2)] static readonly int[] <<TBL009 need each other>>Again = new int[Second.N];
            }
            static class Second { public static readonly int N = Third.N + 1; }
            static class Third { public static readonly int N = First.N + 1; }
            """
        );

    [TestMethod]
    public void A_field_of_another_type_that_is_assigned_later_is_not_known() =>
        Snippet.Check(
            """
            static class Options { public static int Size = 2; public static readonly int Fixed = 2; public static void Grow() => Size++; }
            static class Uses
            {
                [TableLength(2)] static readonly int[] <<TBL009 'Options.Grow', which assigns it>>Rows = new int[Options.Size];
                [TableLength(3)] static readonly int[] <<TBL002 2 rows>>Short = new int[Options.Fixed];
            }
            """
        );
}
