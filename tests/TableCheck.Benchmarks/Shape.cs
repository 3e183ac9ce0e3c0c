namespace TableCheck.Benchmarks;

/// <summary>Correct code in which one thing can be multiplied.</summary>
/// <param name="What">That thing.</param>
/// <param name="Count">How many there are in the small case.</param>
/// <param name="Make">Compiles the code with so many.</param>
internal sealed record Shape(string What, int Count, Func<int, Compiled> Make)
{
    private const string Short = "public enum Four { A, B, C, D } static readonly int[] Rows = [1, 2, 3];";

    public static Shape[] All { get; } =
    [
        new("tables in one type", 1_000, count =>
            Members(Repeat(count, n => $"""[TableFor(typeof(E))] static readonly string[] T{n} = ["a", "b"];"""))
        ),
        new("rows", 10_000, count =>
            Members($"[TableLength({count})] static readonly string[] Rows = [{Repeat(count, n => $"\"{n}\",")}];")
        ),
        new("enum members", 10_000, count => Members(
                $$"""
                enum Long { {{Repeat(count, n => $"M{n},")}} }
                [TableFor(typeof(Long))] static readonly string[] Rows = new string[{{count}}];
                """
            )),
        new("methods", 2_000, count =>
            Members("static readonly int[] Rows = [1, 2];" + Repeat(count, n => $"static int M{n}(E e) => Rows[(int)e];"))
        ),
        new("guarded reads of a short table", 500, count =>
            Members(Short + Repeat(count, n => $"public static int M{n}(Four e) => e == Four.D ? {n} : Rows[(int)e];"))
        ),
        new("callers of a short table's reader", 500, count =>
            Members(
                Short
                    + "static int Read(Four e) => Rows[(int)e];"
                    + Repeat(count, n => $"public static int M{n}(Four e) => e < Four.D ? Read(e) : {n};")
            )
        ),
        new("references", 10, count =>
            Members(
                Repeat(count, n => $"[TableFor(typeof(E{n}))] static readonly int[] T{n} = [1];"),
                [.. Enumerable.Range(0, count).Select(n => new Compiled($"public enum E{n} {{ A }}", name: $"Lib{n}").Save())]
            )
        ),
        new("lists passed to one interface", 500, count =>
            Members("interface IReader { int Read(List<int> rows); }" + Repeat(count, n => $$"""
                            [TableFor(typeof(E))] static readonly List<int> T{{n}} = [1, 2];
                            static int M{{n}}(IReader reader) => reader.Read(T{{n}});
                            class Reader{{n}} : IReader { public int Read(List<int> rows) => rows[0]; }
                            """))
        ),
        new("loops in one method", 500, count => Members(
                $$"""
                static readonly int[] Rows = [1, 2];
                static void Print() { {{Repeat(count, _ => "for (var i = 0; i < 2; i++) Console.Write(Rows[i]);")}} }
                """
            )),
    ];

    private static Compiled Members(string members, params string[] libraries) =>
        new($"enum E {{ A, B }} static class T {{ {members} }}", libraries: libraries);

    private static string Repeat(int count, Func<int, string> part) => string.Join("\n", Enumerable.Range(0, count).Select(part));
}
