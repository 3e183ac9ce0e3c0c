using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using TableCheck.Benchmarks;

Dictionary<string, Action> parts = new()
{
    ["libraries"] = PublishedLibraries.Run,
    ["builds"] = Builds.Run,
    ["following"] = Following.Run,
    ["binding"] = Binding.Run,
    ["scaling"] = Scaling.Run,
    ["endless"] = Endless.Run,
    ["tool"] = ToolRun.Run,
    ["engine"] = () =>
        BenchmarkRunner.Run<HotPaths>(
            DefaultConfig
                .Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
                .WithArtifactsPath(Workspace.NewFolder())
        ),
};
if (!args.All(parts.ContainsKey))
{
    Console.Error.WriteLine($"Name any of these parts, or none for all: {string.Join(", ", parts.Keys)}.");
    return 2;
}
foreach (var name in args.Length > 0 ? args : [.. parts.Keys])
{
    Console.WriteLine($"\n## {name}\n");
    parts[name]();
}
Workspace.Delete();
return 0;
