using System.Collections.Concurrent;
using TableCheck.Metadata;
using TableCheck.Reporting;

namespace TableCheck.Tool;

/// <summary>Checks many assemblies in parallel, and gives their results in the order of the inputs.</summary>
internal sealed class Batch(Settings settings, string[] extraReferences, string? sourceRoot, bool listsTables)
{
    private readonly ReferenceCache cache = new();
    private readonly Neighbours neighbours = new(extraReferences);

    /// <summary>How many assemblies were found.</summary>
    public int Count { get; private set; }

    public List<CheckResult> Check(string[] paths, Terminal terminal)
    {
        var refused = extraReferences.Where(path => !Path.Exists(path)).Select(path => Refusal(path, "The file does not exist.")).ToList();
        var assemblies = Copies.Among(paths.SelectMany(path => Expand(path, refused)).Distinct());
        var inputs = assemblies.Select(copies => copies[0]).ToLookup(file => Path.GetFileNameWithoutExtension(file), StringComparer.OrdinalIgnoreCase);
        Count = assemblies.Count;
        var (results, done) = (new CheckResult[Count], 0);
        // Assemblies differ widely in size, so each worker takes one at a time.
        var queue = Partitioner.Create(Enumerable.Range(0, Count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(queue, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
        {
            results[index] = Checker.Check(Request(assemblies[index], inputs), CancellationToken.None);
            terminal.Progress(Interlocked.Increment(ref done), Count);
        });
        terminal.EndProgress();
        return [.. refused, .. results];
    }

    private CheckRequest Request(List<string> copies, ILookup<string, string> inputs)
    {
        // Of several builds of a reference, the one in folders of the same names is the one for the same configuration and framework.
        var folders = copies[0].Split(Path.DirectorySeparatorChar);
        var references = new ReferenceSet(neighbours.Of(copies), cache, areExact: false)
        {
            Fallbacks = name => inputs[name].OrderByDescending(file => file.Split(Path.DirectorySeparatorChar).Count(folders.Contains)),
        };
        return new(copies[0], references, settings) { ListsTables = listsTables, Source = new() { Root = sourceRoot } };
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
}
