namespace TableCheck.Tests.Lengths;

/// <summary>What the rest of the program does to a table once it is built.</summary>
[TestClass]
public class LaterChangeTests
{
    [TestMethod]
    public void Reading_a_table_spoils_nothing() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side), Names = true)] static readonly List<string> Names = ["Left", "Right"];
            static readonly string Joined = string.Join(",", Names) + $"{Names}";
            static readonly ILookup<int, string> ByLength = Names.ToLookup(name => name.Length);
            static readonly System.Text.RegularExpressions.Regex Pattern = new(string.Join("|", Names.Select(name => name.ToLower())));
            static readonly Func<int, string> Get = index => Names[index];
            public static IReadOnlyList<string> All => Names;
            public static int Use(string name)
            {
                var copy = Copy(Names);
                copy.Add(name);
                foreach (var other in Names) Console.WriteLine(other);
                Names.ToList().Clear();
                return Names.IndexOf(name) + Names.Count(other => other == name) + Names.FindAll(other => true).Count;
            }
            static List<string> Copy(List<string> rows) => new(rows);
            """
        );

    [TestMethod]
    public void A_load_that_also_reads_a_row_can_still_change_the_array() =>
        Snippet.Members(
            """
            [TableFor(typeof(Side), Names = true)] static readonly string[] OnlyRead = ["Left", "Right"];
            [TableFor(typeof(Side), Names = true)] static readonly string[] <<TBL009 'T.Run'>>Appended = ["Left", "Right"];
            [TableFor(typeof(Side), Names = true)] static readonly string[] <<TBL009 'T.Run'>>Kept = ["Left", "Right"];
            [TableFor(typeof(Side), Names = true)] static readonly string[] <<TBL009 'T.Run'>>Chosen = ["Left", "Right"];
            public static void Run(bool first)
            {
                string[] alias;
                Appended[0] += OnlyRead[first ? 0 : 1];
                Console.Write((alias = Kept)[0]);
                alias[1] = "";
                Chosen[first ? 0 : 1] = Chosen[0];
            }
            """
        );

    [TestMethod]
    public void Changes_after_initialising_are_refused() =>
        Snippet.Members(
            """
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Run'>>Added = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Run'>>ViaLocal = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Run'>>ViaHelper = [1];
            [TableLength(1)] static List<int> <<TBL009 'T.Run'>>ViaGetter { get; } = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Run'>>ViaResult = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Run'>>ViaDelegate = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Run'>>ViaInterface = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Run'>>ViaLambda = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Run'>>ViaRow = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'Other.Clear'>>ViaOtherType = [1];
            static readonly List<int> Backing = [1];
            static readonly List<int>[] All = [ViaRow];
            [TableLength(1)] static readonly IReadOnlyList<int> <<TBL009 'T.Run'>>View = Backing.AsReadOnly();
            [TableLength(1)] static int[] <<TBL009 'T.Run', which assigns>>ByReference = [1];
            [TableLength(1)] static int[] <<TBL009 'T.Init', which assigns>>Late;
            [TableLength(1)] static readonly int[] <<TBL009 null>>Never;
            [TableLength(1)] [ThreadStatic] static int[] <<TBL009 thread>>PerThread = [1];
            [TableLength(1, 1)] static readonly int[][] <<TBL009 'T.Run'>>Jagged = [[1]];
            [TableLength(1)] static List<int> <<TBL009 how often>>Growing { get { (grown ??= []).Add(1); return grown; } }
            [TableLength(1)] static List<int> <<TBL009 'T.Run'>>Cached => cache ??= [1];
            [TableLength(2)] static int[] <<TBL009 'T.Run'>>Sized => new int[size];
            [TableLength(1)] static readonly int[] Counters = [1];
            static List<int> grown, cache;
            static int size = 2;
            public static List<int> Leak() => ViaOtherType;
            public static void Init() => Late = [1];
            public static void Run(bool flag)
            {
                Added.Add(2);
                var alias = flag ? ViaLocal : [];
                alias.Clear();
                Append(ViaHelper);
                ViaGetter.RemoveAt(0);
                Same(ViaResult).Add(2);
                Array.ForEach([2], ViaDelegate.Add);
                ((ICollection<int>)ViaInterface).Add(2);
                var captured = ViaLambda;
                Task.Run(() => captured.Add(2));
                All[0].Add(2);
                Backing.Add(2);
                Swap(ref ByReference);
                Jagged[0] = [1, 2];
                Cached.Add(2);
                size++;
                Counters[0]++;
            }
            static void Append(IList<int> rows) => rows.Add(2);
            static X Same<X>(X value) => value;
            static void Swap(ref int[] rows) => rows = [];
            """,
            "static class Other { static readonly List<int> Alias = T.Leak(); public static void Clear() => Alias.Clear(); }"
        );

    [TestMethod]
    public void A_helper_that_changes_its_argument_counts_for_every_caller() =>
        Snippet.Members(
            """
            [TableLength(2)] static readonly List<int> <<TBL009 'T.Later'>>AlsoLater = [1];
            [TableLength(2)] static readonly List<int> OnlyAtFirst = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Later'>>Second = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Later'>>Recursive = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Later'>>Mutual = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Later'>>HandedOut = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Refill'>>ChangedThroughOut = [1];
            [TableLength(1)] static readonly List<int> OnlyShown = [1];
            static T() => Prepare();
            static void Prepare() { Grow(AlsoLater); Grow(OnlyAtFirst); }
            public static void Later() { Grow(AlsoLater); Grow(Second); Same(Recursive, 2); Ping(Mutual, 2); Get(out var list); list.Add(1); }
            static void Grow(List<int> list) => list.Add(1);
            static List<int> Same(List<int> list, int depth) { if (depth > 0) Same(list, depth - 1).Add(1); return list; }
            static List<int> Ping(List<int> list, int depth) { if (depth > 0) Pong(list, depth - 1); return list; }
            static void Pong(List<int> list, int depth) => Ping(list, depth).Clear();
            static void Get(out List<int> list) => list = HandedOut;
            public static void Refill(out List<int> list) { list = ChangedThroughOut; list.Clear(); }
            static bool TryShow(out List<int> list) { list = OnlyShown; return true; }
            public static int Show() => TryShow(out var list) ? list[0] : 0;
            """
        );

    [TestMethod]
    public void Tables_that_share_a_field_or_an_interface_each_get_their_own_answer() =>
        Snippet.Members(
            """
            [TableLength(1)] static readonly List<int> Read1 = [1];
            [TableLength(1)] static readonly List<int> Read2 = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Drop'>>Changed1 = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Drop'>>Changed2 = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Visit'>>Visited1 = [1];
            [TableLength(1)] static readonly List<int> <<TBL009 'T.Visit'>>Visited2 = [1];
            static List<int> shown, edited;
            public static void Choose(bool first) { shown = first ? Read1 : Read2; shown = Changed2; edited = first ? Changed1 : Changed2; }
            public static int Show() => shown[0];
            public static void Drop() => edited.RemoveAt(0);
            public static void Visit(IVisitor visitor) { visitor.Look(Read1); visitor.Look(Read2); visitor.Take(Visited1); visitor.Take(Visited2); }
            """,
            """
            interface IVisitor { int Look(List<int> list); void Take(List<int> list); }
            class Idle : IVisitor { public int Look(List<int> list) => 0; public void Take(List<int> list) { } }
            class Busy : IVisitor { public int Look(List<int> list) => list[0]; public void Take(List<int> list) => list.Clear(); }
            """
        );
}
