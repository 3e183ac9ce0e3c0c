using System.Diagnostics;

namespace TableCheck.Benchmarks;

/// <summary>The installed tool's throughput and peak memory over the runtime that this benchmark runs on.</summary>
internal static class ToolRun
{
    public static void Run()
    {
        var megabytes = Directory.GetFiles(Workspace.Runtime, "*.dll").Sum(file => new FileInfo(file).Length) / 1e6;
        var start = new ProcessStartInfo(Packages.InstallTool(), ["check", Workspace.Runtime]) { RedirectStandardOutput = true };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        long peak = 0;
        for (; !process.WaitForExit(20); process.Refresh())
            peak = Math.Max(peak, PeakOf(process));
        var seconds = clock.Elapsed.TotalSeconds;
        Console.WriteLine(output.Result.TrimEnd());
        Console.WriteLine($"{megabytes:F0} MB in {seconds:F1} s, {megabytes / seconds:F0} MB/s, peak working set {peak / 1e6:F0} MB");
    }

    private static long PeakOf(Process process)
    {
        try
        {
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
