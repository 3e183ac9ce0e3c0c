using System.Diagnostics;

namespace TableCheck.Benchmarks;

/// <summary>How time and memory grow with ten times as much of one thing: in a build, and for the engine alone.</summary>
internal static class Scaling
{
    private const int BuildRuns = 5;
    private const int WarmRuns = 15;

    private const string CheckOnly = """
        <Target Name="CheckOnly">
          <ReadLinesFromFile File="references.txt"><Output TaskParameter="Lines" ItemName="Given" /></ReadLinesFromFile>
          <CheckTables Assembly="$(Checked)" Project="$(MSBuildProjectFullPath)" References="@(Given)" Severity="$(Severity)" />
        </Target>
        """;

    public static void Run()
    {
        var host = Host();
        Console.WriteLine("| From | Task in a new process | Warm engine | Warm, less GC pauses | Allocated |");
        foreach (var (what, count, make) in Shape.All)
        {
            var (few, many) = (make(count), make(10 * count));
            var task = Growth(InBuild(host, few, BuildRuns), InBuild(host, many, BuildRuns), "ms");
            // Lets the JIT reach its last tier before either size is timed.
            Warm(many);
            var (small, large) = (Warm(few), Warm(many));
            Console.WriteLine(
                $"| {count:N0} {what} | {task} | {Growth(small.Time, large.Time, "ms")} "
                    + $"| {large.Working / small.Working:F1}× | {Growth(small.Megabytes, large.Megabytes, "MB")} |"
            );
        }
    }

    /// <summary>A project that only runs the task on an assembly that it is given.</summary>
    public static Project Host()
    {
        var host = new Project(targets: CheckOnly);
        host.Dotnet("restore").Succeeded();
        return host;
    }

    /// <summary>The task's best time in so many new processes.</summary>
    public static int InBuild(Project host, Compiled compiled, int runs, params string[] settings)
    {
        host.Write("references.txt", string.Join("\n", compiled.References));
        string[] options = ["-t:CheckOnly", $"-p:Checked={compiled.Save()}", .. settings];
        return Enumerable.Range(0, runs).Min(_ => (int)Builds.Measure(host, options).Milliseconds(Builds.Task)!);
    }

    private static string Growth(double small, double large, string unit) => $"{large / small:F1}× ({small:0.#} to {large:0.#} {unit})";

    private static Cost Warm(Compiled compiled)
    {
        var runs = Enumerable.Range(0, WarmRuns).Select(_ => Once(compiled)).ToList();
        return new(runs.Min(run => run.Time), runs.Min(run => run.Working), runs.Min(run => run.Megabytes));
    }

    private static Cost Once(Compiled compiled)
    {
        var request = compiled.Request() with { References = new(compiled.References, new(), areExact: true) };
        GC.Collect();
        var (allocated, paused, clock) = (GC.GetTotalAllocatedBytes(precise: true), GC.GetTotalPauseDuration(), Stopwatch.StartNew());
        var findings = Checker.Check(request, CancellationToken.None).Findings;
        var (time, pauses) = (clock.Elapsed, GC.GetTotalPauseDuration() - paused);
        return findings.Count == 0
            ? new(time.TotalMilliseconds, (time - pauses).TotalMilliseconds, (GC.GetTotalAllocatedBytes(precise: true) - allocated) / 1e6)
            : throw new InvalidOperationException(findings[0].Message);
    }

    private sealed record Cost(double Time, double Working, double Megabytes);
}
