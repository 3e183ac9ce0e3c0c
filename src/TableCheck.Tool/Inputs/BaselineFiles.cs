using System.Collections.Concurrent;
using TableCheck.Baselines;

namespace TableCheck.Tool.Inputs;

/// <summary>Says which baseline an input uses, and reads each once.</summary>
/// <param name="named">The one that the command line names.</param>
internal sealed class BaselineFiles(string? named)
{
    private readonly ConcurrentDictionary<string, Baseline?> read = new();

    /// <summary>
    /// The one for inputs that have none. Only a command that writes baselines has it, and to that a missing file is no fault.
    /// </summary>
    public string? Fresh { get; init; }

    public string? PathFor(BuiltProject project) =>
        Baseline.Resolve(named, ".") ?? Baseline.PathFor(project["Baseline"], project.Folder) ?? Fresh;

    public string? PathFor(string assembly) =>
        Baseline.Resolve(named, ".")
        ?? Baseline.Nearest(Path.GetDirectoryName(assembly))
        ?? Baseline.Nearest(Environment.CurrentDirectory)
        ?? Fresh;

    public Baseline? At(string? path) =>
        path is null ? null : read.GetOrAdd(path, _ => Fresh is not null && !Path.Exists(path) ? null : BaselineReader.Read(path));

    /// <summary>From now on this stands for the file.</summary>
    public void Assume(string path, Baseline baseline) => read[path] = baseline;
}
