#if NET
using TableCheck.Code;
using TableCheck.Evaluation;
using TableCheck.Metadata;
using TableCheck.Reporting;

namespace TableCheck.Build;

/// <summary>
/// The runtime binds each type and method of the engine when it is first used, which in a new process costs more than most checks.
/// So another core checks <see cref="RehearsalTables"/>, which binds them: while the compiler runs, or else while the first check scans its assembly.
/// On .NET Framework the task's dependencies are only found while it runs, so nothing may outlast it there.
/// </summary>
internal static class Rehearsal
{
    private static int hasStarted;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1 && Interlocked.Exchange(ref hasStarted, 1) == 0)
            new Thread(RunQuietly) { IsBackground = true }.Start();
    }

    private static void RunQuietly()
    {
        try
        {
            Run();
        }
        catch (Exception)
        {
            // Nothing depends on it, and an exception that left this thread would end the build.
        }
    }

    private static void Run()
    {
        var sample = typeof(RehearsalTables);
        var (path, references) = (sample.Assembly.Location, new ReferenceSet([typeof(Checker).Assembly.Location], new(), areExact: false));

        // The evaluator goes first and alone, since a real check may be binding the scan meanwhile.
        using (var image = AssemblyImage.Open(path, references))
        {
            var evaluator = new Evaluator(new AssemblyCode(image, CancellationToken.None), Precision.Outline);
            evaluator.Read(new(evaluator), image.FindType(sample.Namespace!, sample.Name)!.Named(nameof(RehearsalTables.Build))[0]);
        }
        var (settings, result) = (new Settings(_ => null, name => name), new CheckResult(path, [], []));
        Checker.CheckInto(new(path, references, settings), result, CancellationToken.None);
        new Outputs(path, framework: null, json: null, sarif: null, stamp: null, warnings: null).Write(new([result], settings, path));
    }
}
#endif
