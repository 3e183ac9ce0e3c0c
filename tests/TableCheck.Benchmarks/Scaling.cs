using System.Diagnostics;

namespace TableCheck.Benchmarks;

/// <summary>How the engine's time and allocations grow with ten times as much of one thing.</summary>
internal static class Scaling
{
    private const int Runs = 9;

    public static void Run()
    {
        Compare("tables in one type", 1_000, count => new($"enum E {{ A, B }} static class T {{ {Repeat(count, n => $"[TableFor(typeof(E))] static readonly string[] T{n} = [\"a\", \"b\"];")} }}"));
        Compare("rows", 10_000, count => new($"static class T {{ [TableLength({count})] static readonly string[] Rows = [{Repeat(count, n => $"\"{n}\",")}]; }}"));
        Compare("enum members", 10_000, count => new($"enum E {{ {Repeat(count, n => $"M{n},")} }} static class T {{ [TableFor(typeof(E))] static readonly string[] Rows = new string[{count}]; }}"));
        Compare("methods", 2_000, count => new($"enum E {{ A, B }} static class T {{ static readonly int[] Rows = [1, 2]; {Repeat(count, n => $"static int M{n}(E e) => Rows[(int)e];")} }}"));
        Compare("references", 10, count => new($"static class T {{ {Repeat(count, n => $"[TableFor(typeof(E{n}))] static readonly int[] T{n} = [1];")} }}",
            libraries: [.. Enumerable.Range(0, count).Select(n => new Compiled($"public enum E{n} {{ A }}", name: $"Lib{n}").Save())]));
    }

    private static string Repeat(int count, Func<int, string> part) => string.Join("\n", Enumerable.Range(0, count).Select(part));

    private static void Compare(string what, int count, Func<int, Compiled> make)
    {
        var (few, many) = (make(count), make(10 * count));
        Measure(many);
        var (small, large) = (Measure(few), Measure(many));
        Console.WriteLine($"{count:N0} to {10 * count:N0} {what}: {small.Time:F1} to {large.Time:F1} ms ({large.Time / small.Time:F1} times), {large.Bytes / small.Bytes:F1} times the memory");
    }

    private static (double Time, double Bytes) Measure(Compiled compiled) => Enumerable.Range(0, Runs).Select(_ =>
    {
        GC.Collect();
        var (request, before, clock) = (compiled.Request() with { References = new(compiled.References, new(), areExact: true) }, GC.GetTotalAllocatedBytes(true), Stopwatch.StartNew());
        var findings = Checker.Check(request, CancellationToken.None).Findings;
        return findings.Count == 0 ? (clock.Elapsed.TotalMilliseconds, (double)(GC.GetTotalAllocatedBytes(true) - before)) : throw new InvalidOperationException(findings[0].Message);
    }).Min();
}
