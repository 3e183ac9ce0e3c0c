using TableCheck.Baselines;

namespace TableCheck.Benchmarks;

/// <summary>What an enum that differs from the baseline costs, with and without a place that must be bound.</summary>
internal static class Binding
{
    private const int Runs = 3;
    private const string BaselineHeader = "tablecheck baseline 1\n";

    public static void Run()
    {
        var project = Library.Project("Large", 400).Write("Ore.cs", "public enum Ore { Iron, Gold, Tin, Zinc }");
        project.Write(Baseline.FileName, BaselineHeader + Members("Ore", "Large") + "  Zinc = 3\n");
        Builds.Share("40,000 lines, and the baseline matches", project, "-t:Rebuild");

        project.Write(Baseline.FileName, BaselineHeader + Members("Ore", "Large"));
        Builds.Share("An enum has a new member, and no code could be its place", project, "-t:Rebuild");

        project.Write("Mine.cs", $"class Mine {{ {Switch("Ore")} }}");
        Builds.Share("A switch on it must be bound", project, "-t:Rebuild");

        var host = Scaling.Host();
        Grow(host, "changed enums with a switch", n => $"class T{n} {{ {Switch($"E{n}")} }}");
        Grow(host, "changed enums with a table", n =>
            $"class T{n} {{ static readonly int[] Rows = [1, 2, 3, 4]; int Of(E{n} e) => Rows[(int)e]; }}"
        );
        Grow(host, "members with [CasesFor] in one class", n => $"partial class T {{ [CasesFor(typeof(E{n}))] {Switch($"E{n}")} }}");
    }

    private static string Members(string name, string assembly) => $"enum {name} in {assembly}\n  Iron = 0\n  Gold = 1\n  Tin = 2\n";

    private static string Switch(string name) =>
        $"int Of({name} e) => e switch {{ {name}.Iron => 1, {name}.Gold => 2, {name}.Tin => 3, {name}.Zinc => 4, _ => 0 }};";

    private static void Grow(Project host, string what, Func<int, string> user) =>
        Console.WriteLine($"From 100 to 1,000 {what}: {Time(host, 100, user)} to {Time(host, 1000, user)} ms");

    private static int Time(Project host, int enums, Func<int, string> user)
    {
        var numbers = Enumerable.Range(0, enums).ToList();
        host.Write(Baseline.FileName, BaselineHeader + string.Concat(numbers.Select(n => Members($"E{n}", "Snippet"))));
        var source = string.Join("\n", numbers.Select(n => $"public enum E{n} {{ Iron, Gold, Tin, Zinc }} {user(n)}"));
        return Scaling.InBuild(host, new(source), Runs);
    }
}
