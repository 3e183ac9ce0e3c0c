namespace TableCheck.Tests.Rows;

[TestClass]
public class AssertionTests
{
    [TestMethod]
    public void Declared() =>
        Snippet.Members(
            """
            const int Bits = 3;
            static readonly int[] Sorted = [1, 2, 4];
            static readonly string[] Names = ["a", "bb"];
            static readonly Dictionary<Side, int> Map = new() { [Side.Left] = 1 };
            static readonly int[] Counters = [0];
            [StaticAssert("a {0} reason\nin two lines")] const bool <<TBL008 a {0} reason\nin two lines|Bits is 3>>Constant = Bits > 4;
            [StaticAssert] static readonly bool <<TBL008 compared 3 with 2>>Field = Sorted.Length == Names.Length;
            [StaticAssert] static bool <<TBL008 compared "bb" with "b">>Text => Names[0] == "a" && Names[1] == "b";
            [StaticAssert] static bool <<TBL008 compared 3 with 3>>Negated => Sorted.Length != Bits;
            [StaticAssert] static bool <<TBL008 compared 8 with 6>>Size => sizeof(Padded) == 6;
            [StaticAssert] static bool Sizes => sizeof(Packed) == 5 && System.Runtime.CompilerServices.Unsafe.SizeOf<Guid>() == 16 && sizeof(Side) == 4;
            [StaticAssert] static bool Queries => Sorted.Sum() == 7 && Sorted.All(int.IsPow2) && Names.Distinct().Count() == 2 && Names.Max(name => name.Length) == 2 && Sorted.SequenceEqual(Sorted.Order());
            [StaticAssert] static bool Lookups => Map.ContainsKey(Side.Left) && !Map.TryGetValue(Side.Right, out _) && Enum.IsDefined(Suit.Spade) && Sorted[^1] == 4 && Sorted.Contains(2);
            [StaticAssert] static bool Ordered => string.Compare(Names[0], Names[1], StringComparison.Ordinal) < 0 && StringComparer.Ordinal.Compare(Names[1], Names[0]) > 0 && Sorted[0].CompareTo(Sorted[1]) < 0;
            [StaticAssert] static bool Folded => Sorted.Aggregate(0, (all, bit) => all | bit) == 7 && char.IsLower(Names[0][0]) && new HashSet<int>(Sorted).Count == 3;
            [StaticAssert] static bool <<TBL009 machine>>Pointer => sizeof(nint) == 8;
            [StaticAssert] static bool <<TBL009 'T.Count'>>Changing => Counters[0] == 0;
            [StaticAssert] static bool <<TBL009 index 3 of 3>>Throws => Sorted[3] == 0;
            [<<TBL010 readonly>>StaticAssert] static bool Mutable = true;
            [<<TBL010 parameters>>StaticAssert] static bool WithParameter(int n) => true;
            public static void Count() => Counters[0]++;
            """,
            """
            struct Padded { public int A; public short B; }
            [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Pack = 1)] struct Packed { public byte A; public int B; }
            """
        );

    [TestMethod]
    public void Calls_in_any_kind_of_method() =>
        Snippet.Check(
            """
            using static TableCheck.StaticAssert;
            class C<X>
            {
                static readonly int[] Rows = [1, 2, 3];
                static readonly List<int> Filled = [];
                readonly int size = <<TBL008>>Value(Rows.Length == 2, 2);
                static C() { Filled.Add(1); That(Filled.Count == 1); Filled.Add(2); }
                C() { }
                C(int n) { That(Filled.Count == 2); }
                int Property => <<TBL008 in a getter>>Value(Rows.Length is 1 or 2, 0, "in a getter");
                void Plain(int n, string reason)
                {
                    var length = Rows.Length;
                    That(length == 3 && (Rows[0] == 1 || Rows[1] == 1), $"needs {n}");
                    That(why: reason, condition: Rows is [1, .., 3]);
                    for (var i = 1; i < Rows.Length; i++) That(Rows[i - 1] < Rows[i]);
                    for (var i = 0; i < Rows.Length; i++) <<TBL008 compared 3 with 3>>That(Rows[i] < 3);
                    if (n > 0) length++;
                    <<TBL009 an argument>>That(length == 3);
                    try { Console.WriteLine(); } catch (IOException) { <<TBL008>>That(Rows.Length == 0); throw; } finally { That(Rows.Length == 3); }
                    switch (n) { case 1: <<TBL008>>StaticAssert.That(Rows.Length < 0); break; }
                }
                async Task Async()
                {
                    var length = Rows.Length;
                    await Task.Yield();
                    That(length == 3);
                    for (var i = 0; i < 3; i++) That(Rows[i] > 0);
                    Action lambda = () => <<TBL008 compared 3 with 4>>That(length == 4);
                    async Task Local() { await Task.Yield(); <<TBL008>>That(Rows.Length == 4); }
                }
                IEnumerable<int> Iterator(int n)
                {
                    yield return <<TBL008>>Value(Rows.Length == 4, 1);
                    <<TBL009>>That(n == 0);
                }
            }
            """
        );

    [TestMethod]
    public void At_run_time_they_only_yield_their_value()
    {
        var compiled = new Compiled(
            "public static class T { public static int Run() { StaticAssert.That(false); return StaticAssert.Value(false, 7); } }"
        );
        Assert.AreEqual(7, System.Reflection.Assembly.Load(compiled.Bytes).GetType("T")!.GetMethod("Run")!.Invoke(null, null));
    }
}
