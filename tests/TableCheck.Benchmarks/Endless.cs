namespace TableCheck.Benchmarks;

/// <summary>How long the task takes to refuse an annotated table whose initialiser never ends.</summary>
internal static class Endless
{
    private const int Runs = 3;

    private static readonly (string What, string Body)[] Initialisers =
    [
        ("has no way out", "for (var i = 0; ; i++) { }"),
        ("never counts on", "var rows = new int[2]; for (var i = 0; i < 2;) rows[i] = 1; return [.. rows.Where(row => row > 0)];"),
        (
            "wraps around",
            "var rows = new int[256]; for (byte b = 0; b < rows.Length; b++) rows[b] = b; return [.. rows.Where(row => row > 0)];"
        ),
        ("counts for ever", "for (var i = 0L; ; i++) if (i < 0) return [1];"),
        ("calls", "for (var i = 0; ; i = Next(i)) if (i < 0) return [1];"),
        ("calls itself", "return Make();"),
        ("adds to a list", "List<int> all = []; while (all.Count >= 0) all.Add(1); return [.. all];"),
        ("adds objects to a list", "List<Cell> all = []; while (all.Count >= 0) all.Add(new()); return [all.Count];"),
        ("adds to a dictionary", "Dictionary<int, int> all = []; for (var i = 0; i >= 0; i++) all[i] = i; return [.. all.Keys];"),
        ("fills a dictionary", "Dictionary<int, int> all = []; for (var i = 0; i >= 0; i = Next(i)) all[i] = i; return [.. all.Keys];"),
        ("makes objects", "while (new Cell().Value == 0) { } return [1];"),
        ("joins text", """for (var i = 0; i >= 0; i = Next(i)) Console.Write("row " + i); return [1];"""),
        ("queries", "while (Enumerable.Range(0, 10).Select(i => i + 1).Sum() > 0) { } return [1];"),
        ("branches on the clock", "var n = 0; for (var i = 0; i >= 0; i = Next(i)) if (Environment.TickCount > 0) n++; return new int[n];"),
    ];

    public static void Run()
    {
        var host = Scaling.Host();
        foreach (var (what, body) in Initialisers)
        {
            var compiled = new Compiled(
                $$"""
                class Cell { public int Value; }
                static class T
                {
                    [TableLength(2)] static readonly int[] Rows = Make();
                    static int Next(int i) => (i + 1) & 0xFF;
                    static int[] Make() { {{body}} }
                }
                """
            );
            Console.WriteLine($"| {what} | {Scaling.InBuild(host, compiled, Runs, "-p:Severity=warning")} ms |");
        }
    }
}
