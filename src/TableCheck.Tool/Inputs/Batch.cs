using System.Collections.Concurrent;
using TableCheck.Configuration;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Reporting;
using TableCheck.Tool.Output;

namespace TableCheck.Tool.Inputs;

/// <summary>Checks many assemblies in parallel, and gives their results in the order of the inputs.</summary>
/// <param name="settings">Those of the command line, over those of a project.</param>
/// <param name="extraReferences">Where else enums may be declared.</param>
/// <param name="sourceRoot">Where the source of assemblies is, if not where they say.</param>
internal sealed class Batch(Func<BuiltProject?, Settings> settings, string[] extraReferences, string? sourceRoot)
{
    private readonly ReferenceCache cache = new();
    private readonly Neighbours neighbours = new(extraReferences);

    public required BaselineFiles Baselines { get; init; }

    public bool ListsTables { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Asks further questions of each assembly. It is called from several threads.</summary>
    public Action<CheckedAssembly, BuiltProject?>? Afterwards { get; init; }

    /// <summary>How many assemblies were found.</summary>
    public int Count { get; private set; }

    public List<CheckResult> Check(List<string> paths, List<BuiltProject> projects, Terminal terminal)
    {
        var refused = extraReferences.Where(path => !Path.Exists(path)).Select(path => Refusal(path, "The file does not exist.")).ToList();
        var assemblies = Copies.Among(paths.SelectMany(path => Expand(path, refused)).Distinct());
        var inputs = assemblies
            .Select(copies => copies[0])
            .ToLookup(file => Path.GetFileNameWithoutExtension(file), StringComparer.OrdinalIgnoreCase);
        Count = assemblies.Count + projects.Count;
        var (results, done) = (new CheckResult[Count], 0);
        // Assemblies differ widely in size, so each worker takes one at a time.
        var queue = Partitioner.Create(Enumerable.Range(0, Count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(queue, new() { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = Cancellation }, index =>
        {
            results[index] =
                index < assemblies.Count
                    ? Checker.Check(Request(assemblies[index], inputs), Cancellation)
                    : Check(projects[index - assemblies.Count]);
            terminal.Progress(Interlocked.Increment(ref done), Count);
        });
        terminal.EndProgress();
        return [.. refused, .. results];
    }

    private static CheckResult Refusal(string path, string why) => new(path, [Checker.Unreadable(path, why)], []);

    private static List<string> Expand(string path, List<CheckResult> refused)
    {
        if (path.Length > 0 && !Directory.Exists(path))
            return [Path.GetFullPath(path)];
        var found = path.Length > 0 ? Folders.Assemblies(path, recursively: true).FindAll(Folders.MayHoldCode) : [];
        // Passing an empty folder must not look like passing the check.
        if (found.Count == 0)
            refused.Add(Refusal(path, "It is neither an assembly nor a folder with one in it."));
        return found;
    }

    public CheckResult Check(BuiltProject project)
    {
        var own = settings(project);
        if (own.Problems.Count > 0)
            return new(project.Path, own.Problems, []);
        var request = new CheckRequest(project.Assembly, new(project.References, cache, areExact: true), own)
        {
            Project = project.Path,
            Items = project.Items,
            Baseline = Baselines.At(Baselines.PathFor(project)),
            ListsTables = ListsTables,
            Source = project.Source,
            Afterwards = assembly => Afterwards?.Invoke(assembly, project),
        };
        var result = Checker.Check(request, Cancellation);
        // A project's budget and coverage are its own, as in its build.
        result.Findings.AddRange(
            new Report([result], own, project.Path)
                .Diagnostics.Select(found => found.Finding)
                .Where(found => found.Rule.Kind == RuleKind.Policy)
        );
        return result with { Settings = own };
    }

    private CheckRequest Request(List<string> copies, ILookup<string, string> inputs)
    {
        // Of several builds of a reference, the one in folders of the same names is the one for the same configuration and framework.
        var folders = copies[0].Split(Path.DirectorySeparatorChar);
        var references = new ReferenceSet(neighbours.Of(copies), cache, areExact: false)
        {
            Fallbacks = name => inputs[name].OrderByDescending(file => file.Split(Path.DirectorySeparatorChar).Count(folders.Contains)),
        };
        return new(copies[0], references, settings(null))
        {
            ListsTables = ListsTables,
            Baseline = Baselines.At(Baselines.PathFor(copies[0])),
            Source = new() { Root = sourceRoot },
            Afterwards = assembly => Afterwards?.Invoke(assembly, null),
        };
    }
}
