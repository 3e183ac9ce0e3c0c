using TableCheck.Baselines;
using TableCheck.Metadata;

namespace TableCheck.Benchmarks;

/// <summary>What a baseline and <c>TableCheckEnum</c> items add to the task, each in new MSBuild processes.</summary>
internal static class Following
{
    private const int Runs = 7;

    public static void Run()
    {
        var project = Library.Project("Large", 400);
        Builds.Measure(project, "-t:Build");
        Console.WriteLine($"The 40,000-line project with no baseline: {Best(project)} ms");
        foreach (var count in new[] { 400, 2000 })
        {
            var own = new Baseline(EnumsOf(project.PathOf("bin/Debug/net10.0/Large.dll")), []);
            own.Enums.AddRange([.. Enumerable.Range(0, count - own.Enums.Count).Select(n => Other(n, own.Enums[0]))]);
            project.Write(Baseline.FileName, BaselineWriter.TextOf(own));
            Console.WriteLine($"With a baseline of {count} enums that matches: {Best(project)} ms");
        }
        Console.WriteLine($"40 enums: {Best(Translated(withItems: false))} ms");
        Console.WriteLine($"The same with 25 translations of 3,000 entries: {Best(Translated(withItems: true))} ms");
        var host = Scaling.Host().Write(Baseline.FileName, "tablecheck baseline 1\nenum E in Snippet\n  M0 = 0\n  M1 = 1\n");
        foreach (var (switches, cases) in new[] { (1, 500), (1, 5000), (100, 4), (1000, 4) })
            Console.WriteLine(
                $"{switches} switches of {cases} cases, with new members: {Scaling.InBuild(host, Switches(switches, cases), 3)} ms"
            );
    }

    private static RecordedEnum Other(int number, RecordedEnum model) => new($"Other.Kind{number}", "Other", () => model.Members);

    private static List<RecordedEnum> EnumsOf(string assembly)
    {
        using var image = AssemblyImage.Open(assembly, Compiled.ReferencesWith());
        return [.. UsedEnum.In(image, _ => true).Where(used => used.Definition is not null).Select(used => used.AsRecord())];
    }

    private static Compiled Switches(int switches, int cases)
    {
        var one = $"n += e switch {{ {Each(cases, n => $"E.M{n} => {n},")} _ => 0 }};";
        return new(
            $"public enum E {{ {Each(cases, n => $"M{n},")} }} class T {{ int Of(E e, int n) {{ {Each(switches, _ => one)} return n; }} }}"
        );
    }

    private static Project Translated(bool withItems)
    {
        var items = Each(withItems ? 40 : 0, n => $$"""<TableCheckEnum Include="E{{n}}" Files="*.resx" Key="E{{n}}_{name}" />""");
        var project = new Project(
            properties: "<EnableDefaultEmbeddedResourceItems>false</EnableDefaultEmbeddedResourceItems>",
            items: Project.Reference + items
        ).Write("Enums.cs", Each(40, n => $"public enum E{n} {{ {Each(20, member => $"M{member},")} }}"));
        var entries = Each(3000, n =>
            $"""<data name="E{n / 20}_M{n % 20}" xml:space="preserve"><value>The text of entry {n}</value></data>"""
        );
        for (var language = 0; language < 25; language++)
            project.Write($"Strings.{language}.resx", $"<root>{entries}</root>");
        project.Build().Succeeded();
        return project;
    }

    private static string Each(int count, Func<int, string> line) => string.Join("\n", Enumerable.Range(0, count).Select(line));

    // A setting that differs each time makes the check run again without compiling again.
    private static int Best(Project project) =>
        Enumerable
            .Range(0, Runs)
            .Min(run => (int)Builds.Measure(project, "-t:Build", $"-p:TableCheckMaxWarnings={100 + run}").Milliseconds(Builds.Task)!);
}
