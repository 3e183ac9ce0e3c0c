namespace TableCheck.Benchmarks;

/// <summary>The task's time in real builds, each in a new MSBuild process, as MSBuild's own performance summary gives it.</summary>
internal static class Builds
{
    public const string Task = "CheckTables";

    private const int Runs = 3;

    private static readonly string Rivals = $"""
        <UsingTask TaskName="{nameof(CompileAgain)}" AssemblyFile="{typeof(Builds).Assembly.Location}" />
        <Target Name="Roslyn" DependsOnTargets="Compile"><CompileAgain Sources="@(Compile)" References="@(ReferencePath)" /></Target>
        {Project.ApiCompatTask}
        <Target Name="ApiCompat">
          <ValidateAssembliesTask LeftAssemblies="$(TargetPath)" RightAssemblies="@(IntermediateAssembly)"
                                  RoslynAssembliesPath="$(RoslynTargetsPath)/bincore" />
        </Target>
        """;

    public static void Run()
    {
        var project = Library.Project("Large", 400, Rivals);
        var own = Share("One 40,000-line project", project, "-t:Rebuild");
        Console.WriteLine($"Nothing changed: the task {(Measure(project, "-t:Build").Milliseconds(Task) is null ? "did not run" : "RAN")}");

        var roslyn = Median(project, nameof(CompileAgain), "-t:Roslyn");
        Console.WriteLine($"A Roslyn compilation in a task: {roslyn} ms, {roslyn / own:F1} times as long");
        Console.WriteLine($"The SDK's ApiCompat task: {Median(project, "ValidateAssembliesTask", "-t:ApiCompat")} ms");

        project.Edit("Depot0.cs", "[TableFor(typeof(Stage0))]", "[TableFor(typeof(Stage0), Labels = true)]");
        Console.WriteLine($"With Labels on one table: {Median(project, Task, "-t:Build")} ms");
        project.Edit("Depot0.cs", ", Labels = true", ", Spare = 1");
        Console.WriteLine($"With one finding: {Median(project, Task, "-t:Build", "-p:TableCheckSeverity=warning")} ms");
        var again = Enumerable.Range(0, 2).Select(_ => Measure(project, "-t:Build", "-p:TableCheckSeverity=warning")).ToList()[^1];
        Console.WriteLine($"The same again, with nothing changed: {again.Milliseconds("RepeatTableWarnings")} ms");

        var paths = string.Join(";", Enumerable.Range(0, 8).Select(number => Library.Project($"Part{number}", 100).FilePath));
        var all = $"""<Target Name="All"><MSBuild Projects="{paths}" Targets="Rebuild" /></Target>""";
        Share("Eight 10,000-line projects in one process", new("All.proj", items: "", targets: all), "-t:All");
    }

    public static Command Measure(Project project, params string[] options) =>
        project.Dotnet("msbuild", ["-m:1", "-clp:PerformanceSummary", .. options]).Succeeded();

    public static double Share(string title, Project project, string target)
    {
        // Warms the compiler server.
        Measure(project, target);
        var (task, compiler) = Enumerable
            .Range(0, Runs)
            .Select(_ => Measure(project, target))
            .Select(run => (Task: (double)run.Milliseconds(Task)!, Compiler: (double)run.Milliseconds("Csc")!))
            .OrderBy(run => run.Task / run.Compiler)
            .ElementAt(Runs / 2);
        Console.WriteLine($"{title}: {task} ms, {task / compiler:P1} of the compiler's {compiler} ms");
        return task;
    }

    // A setting that differs each time makes the check run again without compiling again.
    private static int Median(Project project, string task, params string[] options) =>
        Enumerable
            .Range(0, Runs)
            .Select(run => (int)Measure(project, [.. options, $"-p:TableCheckMaxWarnings={100 + run}"]).Milliseconds(task)!)
            .Order()
            .ElementAt(Runs / 2);
}
