using TableCheck.Diagnostics;

namespace TableCheck.Baselines;

/// <summary>What <c>tablecheck.baseline</c> records. docs/baseline.md has its format.</summary>
internal sealed class Baseline(List<RecordedEnum> enums, List<AcceptedWarning> warnings)
{
    public const string FileName = "tablecheck.baseline";

    private readonly Dictionary<string, List<RecordedEnum>> byName = Index(enums);
    private readonly HashSet<string> accepted = [.. warnings.Select(warning => $"{warning.Code} {warning.Member} {warning.Item}")];

    public List<RecordedEnum> Enums => enums;

    public List<AcceptedWarning> Warnings => warnings;

    /// <summary>Why the file could not be read. Nothing may then be checked against it.</summary>
    public Finding? Problem { get; init; }

    /// <summary>The nearest one at or above a folder; null if there is none.</summary>
    public static string? Nearest(string? folder)
    {
        while (folder is not null && !File.Exists(Path.Combine(folder, FileName)))
            folder = Path.GetDirectoryName(folder);
        return folder is null ? null : Path.Combine(folder, FileName);
    }

    /// <summary>The file that a project uses, whether or not it exists: the one that it names, or else the nearest.</summary>
    public static string? PathFor(string? named, string folder) => Resolve(named, folder) ?? Nearest(folder);

    /// <summary>The full path of a file that a setting names; null if it names none.</summary>
    public static string? Resolve(string? named, string folder) =>
        named?.Trim() is { Length: > 0 } path
            ? Path.GetFullPath(Path.Combine(folder, path.Replace('\\', Path.DirectorySeparatorChar)))
            : null;

    public bool Mentions(string enumName) => byName.ContainsKey(enumName);

    /// <summary>The record of an enum, also if it has moved to another assembly since.</summary>
    public RecordedEnum? Find(UsedEnum used) =>
        byName.GetValueOrDefault(used.Name) is { } namesakes
            ? namesakes.Find(recorded => recorded.Assembly == used.Assembly) ?? namesakes.Find(recorded => recorded.IsLike(used.Info))
            : null;

    /// <summary>Whether all that a warning is about has been accepted.</summary>
    public bool Accepts(Finding finding) =>
        finding.IsGuess && finding.Items.All(item => accepted.Contains($"{finding.Code} {finding.Member} {item}"));

    private static Dictionary<string, List<RecordedEnum>> Index(List<RecordedEnum> enums)
    {
        Dictionary<string, List<RecordedEnum>> index = new(enums.Count);
        foreach (var recorded in enums)
            index.Ensure(recorded.Name).Add(recorded);
        return index;
    }
}
