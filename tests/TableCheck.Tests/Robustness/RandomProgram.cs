namespace TableCheck.Tests.Robustness;

/// <summary>
/// Writes a random pair of types whose initialisers use loops, branches, helpers, aliases, references, exceptions, the library and each
/// other.
/// What the evaluator cannot know comes from <c>Outside</c>, a class in another assembly.
/// </summary>
internal sealed class RandomProgram(int seed)
{
    public const string Outside = """
        public static class Outside
        {
            static Random random = new(0);
            static readonly List<object> kept = [];
            public static void Reset(int seed) { random = new(seed); kept.Clear(); }
            public static bool Flag() { kept.ForEach(Touch); return random.Next(2) == 0; }
            public static int Number() => random.Next(4);
            public static void MayThrow() { if (random.Next(2) == 0) throw new InvalidOperationException(); }
            public static void Keep(object value) => kept.Add(value);
            public static void Set(ref int value) => value = random.Next(4);
            public static X Pick<X>(X a, X b) => random.Next(2) == 0 ? a : b;
            public static void Call(Action action) { for (var i = random.Next(3); i > 0; i--) action(); }
            public static void Touch(object value)
            {
                if (value is List<int> list) list.Add(9);
                if (value is int[] { Length: > 0 } array) array[0] = 9;
                if (value is Dictionary<int, int> map) map.Remove(1);
            }
        }
        """;

    private const int Deepest = 3;
    private readonly Random random = new(seed);
    private int names;
    private string other = "";
    private bool inHelper;
    private bool inTry;

    public string Source() =>
        $$"""
            namespace P{{seed}} {
            struct Pair { public int N; public List<int> L; public void Bump() => N++; }
            class Cell { public int N = 1; public List<int> L = [1]; public virtual int Get() => N; }
            class Twice : Cell { public override int Get() => 2 * N; }
            {{Type("A", "B")}}
            {{Type("B", "A")}}
            }

            """;

    private string Type(string name, string partner)
    {
        const string Locals = "var pair = new Pair { L = l }; Cell cell = new(); var m = new Dictionary<int, int> { [2] = 2 };";
        (other, inHelper) = (partner, true);
        var helper = Block(1);
        inHelper = false;
        return $$"""
            static class {{name}} {
            public static int N = 2; public static int[] Array = [1, 2, 3]; public static List<int> List = [1];
            public static Dictionary<int, int> Map = new() { [1] = 1 };
            public static int[] Array2, Sized; public static List<int> List2; public static Dictionary<int, int> Map2;
            static int Helper(int[] a, List<int> l, ref int n) { {{Locals}}
            {{helper}}return n; }
            static {{name}}() { int n = 1; int[] a = new int[4]; List<int> l = []; {{Locals}}
            {{Block(0)}}{{Block(0)}}Array2 = a; List2 = l; Map2 = m; Sized = new int[{{Int(1)}} & 7]; }
            public static void Later() { {{LaterChange()}} }
            }
            """;
    }

    private string LaterChange() =>
        Pick(
            "",
            "",
            "",
            "List.Add(4);",
            "List2.Clear();",
            "Array2 = [];",
            "Map.Remove(1);",
            "Map2[7] = 7;",
            "System.Array.Fill(Array, 5);",
            "var alias = List2; alias.Add(1);"
        );

    private string Pick(params string[] options) => options[random.Next(options.Length)];

    private string Choose(params Func<string>[] options) => options[random.Next(options.Length)]();

    private string Block(int depth) =>
        string.Concat(
            Enumerable
                .Range(0, random.Next(1, 4))
                .Select(_ => (depth < Deepest && random.Next(3) == 0 ? Compound(depth + 1) : Simple()) + "\n")
        );

    private string Array() => Pick("a", "a", "Array");

    private string List() => Pick("l", "l", "List", "pair.L", "cell.L");

    private string Map() => Pick("m", "Map");

    private string Int(int depth) =>
        depth > 2 || random.Next(3) == 0
            ? Pick("0", "1", "2", "3", "n", "N")
            : Choose(
                () => $"({Int(depth + 1)} {Pick("+", "-", "*", "&", "|", "^", "<<", ">>", ">>>")} {Int(depth + 1)})",
                () => $"({Condition(depth + 1)} ? {Int(depth + 1)} : {Int(depth + 1)})",
                () => $"unchecked((int)({Pick("byte", "sbyte", "ushort", "uint", "long")})(n - {Int(depth + 1)}))",
                () => $"{Array()}.Length",
                () => $"{List()}.Count",
                () => $"{Map()}.Count",
                () => $"{Array()}[{Pick("0", "1", "n & 1")}]",
                () => $"{Map()}.GetValueOrDefault({Int(depth + 1)})",
                () => $"{List()}.{Pick("Sum()", "Count(x => x > 1)", "IndexOf(1)")}",
                () => Pick("pair.N", "cell.Get()", "n++"),
                () =>
                    random.Next(2) == 0
                        ? "1"
                        : $"{Rows(depth + 1)}.{Pick("Count()", "Sum()", "Concat([4]).First()", "Append(5).Max()", "ToArray().Length")}",
                () => random.Next(3) > 0 ? "2" : Pick("Outside.Number()", $"{other}.N", $"({other}.List?.Count ?? 0)")
            );

    // A sequence of integers out of the library's views, copies and queries.
    private string Rows(int depth) =>
        depth > 2 || random.Next(3) == 0
            ? Choose(Array, List, () => Map() + Pick(".Keys", ".Values"))
            : Choose(
                () => $"{Rows(depth + 1)}.{Pick("Skip", "Take", "SkipLast", "TakeLast", "Append", "Prepend")}({Int(depth + 1)})",
                () => $"{Rows(depth + 1)}.{Pick("Concat", "Union", "Except")}({Rows(depth + 1)})",
                () =>
                    $"{Rows(depth + 1)}.{Pick("Distinct()", "Order()", "OrderByDescending(x => x & 1)", "Select((x, i) => x + i)", "Cast<object>().Cast<int>()")}",
                () =>
                    $"{Rows(depth + 1)}.{Pick("ToHashSet()", "ToImmutableSortedSet()", "ToFrozenSet()", "ToImmutableList().Add(2)", "ToList().AsReadOnly()")}",
                () =>
                    $"{Rows(depth + 1)}.{Pick("ToImmutableDictionary(x => x, x => 1)", "Distinct().ToDictionary(x => x, x => x + 1)")}.{Pick("Keys", "Values")}",
                () => $"new SortedDictionary<int, int>({Map()}).{Pick("Keys", "Values")}",
                () => $"{Array()}.AsSpan({Pick("1", "^1", "..^1", "0, 1", "1..")}).ToArray()"
            );

    private string LibraryCall() =>
        Choose(
            () => $"{List()} = {Rows(0)}.ToList();",
            () => $"{List()}.InsertRange(0, {Rows(1)}.ToArray());",
            () => $"{Array()} = [n, N, .. {Rows(1)}];",
            () => $"m = {Rows(1)}.Distinct().ToDictionary(x => x, x => {Pick("1", "x", "N++")});",
            () => $"{Rows(1)}.Take(2).ToArray().CopyTo({Array()}, {Pick("0", "1")});",
            () => $"foreach (var k{++names} in {Map()}.Keys) {Map()}[{Pick($"k{names}", "1")}] = n;",
            () =>
                $"{{ var s{++names} = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(l); l.{Pick("Add(3)", "Reverse()")}; s{names}.Fill(n); }}",
            () =>
                Pick(
                    "a.AsSpan().Replace(0, 6);",
                    "System.Array.Sort(a, 1, 1);",
                    "a.AsSpan().Sort((x, y) => y - x);",
                    "Buffer.BlockCopy(Array, 0, a, 0, 4);"
                )
        );

    private string Condition(int depth) =>
        Choose(
            () => "Outside.Flag()",
            () => $"{Int(depth + 1)} {Pick("<", "==", "!=", ">=")} {Int(depth + 1)}",
            () => $"(uint)(n - 1) < (uint)N {Pick("&&", "||")} {(depth > 2 ? "n > 0" : Condition(depth + 1))}",
            () => $"{Map()}.ContainsKey({Int(depth + 1)})"
        );

    private string Simple() =>
        Choose(
            () => $"{Pick("n", "N", "pair.N", "cell.N")} {Pick("=", "+=")} {Int(0)};",
            () => $"{Array()}[{Pick("0", "1", "n & 1")}] = {Int(0)};",
            () => $"{List()}.Add({Int(0)});",
            () => $"{List()}.Add({Int(0)});",
            () => $"{Map()}[{Int(1)}] = {Int(1)};",
            LibraryCall,
            () => $"{Map()}.{Pick("Remove(1)", "TryAdd(3, n)", "TryGetValue(2, out n)")};",
            () =>
                $"{List()}.{Pick("Clear()", "Remove(1)", "Reverse()", "Sort()", "Insert(0, n)", "AddRange(a)", "RemoveAll(x => x == 1)")};",
            () =>
                $"{List()} = {Choose(List, () => $"[.. {Array()}, n]", () => $"{List()}.Where(x => x != 2).Select(x => x + 1).ToList()",
            () => $"Outside.Flag() ? {List()} : {List()}", () => $"Outside.Pick({List()}, {List()})")};",
            () =>
                $"{Array()} = {Choose(Array, () => $"new int[2 + ({Int(1)} & 3)]", () => $"[n, N, .. {List()}]",
            () => "Outside.Flag() ? a : [5, 6, 7, 8]")};",
            () =>
                Pick(
                    "pair.Bump();",
                    "{ var copy = pair; copy.Bump(); }",
                    "cell = new Twice();",
                    "m = new(Map);",
                    "System.Array.Resize(ref a, 3);",
                    "a.AsSpan(1).Fill(n);",
                    "System.Array.Reverse(a);",
                    "System.Array.Copy(Array, a, 2);"
                ),
            () =>
                $"{{ ref var r{++names} = ref {Pick("n", "N", "a[1]", "pair.N", "cell.N", "Outside.Flag() ? ref n : ref a[0]")}; r{names} += 2; }}",
            () => inHelper ? "if (n > 4) return n;" : $"n = Helper({Array()}, {List()}, ref {Pick("n", "N")});",
            () => inTry ? Pick("Outside.MayThrow();", "if (n > 1) throw new IOException();", "n = a[n];", "m.Add(2, 3);") : "n++;",
            () =>
                random.Next(2) == 0
                    ? "N++;"
                    : Pick(
                        "Outside.Touch(l);",
                        "Outside.Keep(List);",
                        "Outside.Keep(a);",
                        "Outside.Touch(m);",
                        "Outside.Set(ref n);",
                        "Outside.Call(() => l.Add(1));",
                        "Outside.Call(() => List.Add(1));",
                        "l.ToList().ForEach(x => List.Add(x));",
                        $"{other}.List?.Add(1);",
                        $"{other}.N = 3;"
                    )
        );

    private string Compound(int depth)
    {
        var name = "v" + ++names;
        return Choose(
            () => $"if ({Condition(0)}) {{\n{Block(depth)}}}",
            () => $"if ({Condition(0)}) {{\n{Block(depth)}}} else {{\n{Block(depth)}}}",
            () =>
                $"for (var {name} = 0; {name} < {Pick("2", "3", "Outside.Number()")}; {name}++) {{\n{Block(depth)}"
                + $"if ({Condition(1)}) {Pick("break", "continue", "n += " + name)};\n{Simple()} }}",
            () => $"foreach (var {name} in {List()}.Take(3).ToList()) {{ n += {name};\n{Block(depth)}}}",
            () => $"switch ({Int(1)}) {{ case 0: {Simple()} break; case 1: case 2: {Simple()} break; default: {Simple()} break; }}",
            () =>
                $"try {{\n{Protected(depth)}}} catch {Pick("", "(IOException)", "when (Outside.Flag())")} "
                + $"{{\n{Block(depth)}}} {Pick("", "finally { N++; }")}",
            () => $"try {{\n{Block(depth)}}} finally {{ {List()}.Add(n); }}"
        );
    }

    private string Protected(int depth)
    {
        var before = inTry;
        inTry = true;
        var block = Block(depth) + Pick("", "Outside.MayThrow();\n") + Block(depth);
        inTry = before;
        return block;
    }
}
