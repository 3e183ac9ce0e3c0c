using TableCheck.Diagnostics;
using TableCheck.Tool.Commands;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Editing;

/// <summary>All that a command writes, and the lock files that its builds write. Unless it is committed, every file is put back.</summary>
internal sealed class Transaction(Invocation run, List<BuiltProject> projects) : IDisposable
{
    private readonly Stack<ChangeSet> saved = [];
    private readonly Dictionary<string, byte[]?> lockFiles = projects
        .SelectMany(project => project.LockFiles)
        .Distinct()
        .ToDictionary(path => path, Read);

    /// <summary>Gives the files that could not be written, each with the reason.</summary>
    public Dictionary<EditableFile, string> TrySave(ChangeSet changes)
    {
        saved.Push(changes);
        return changes.Save();
    }

    public void Save(ChangeSet changes)
    {
        var obstacles = changes.Files.Where(file => file.Obstacle is not null).ToDictionary(file => file, file => file.Obstacle!);
        foreach (var (file, why) in obstacles.Count > 0 ? obstacles : TrySave(changes))
            throw new RefusalException(Refusals.Unreadable, $"{run.Short(file.Path)} {why.TrimEnd('.')}, so nothing was changed.");
    }

    /// <summary>Names the files that have changed.</summary>
    public void Commit()
    {
        run.Cancellation.ThrowIfCancellationRequested();
        var edited = saved.SelectMany(changes => changes.Files).Where(file => file.IsSaved).Select(file => file.Path);
        foreach (var path in edited.Concat(ChangedLockFiles()).Distinct().Order(StringComparer.Ordinal))
            run.Terminal.Line($"Wrote {run.Short(path)}");
        saved.Clear();
        lockFiles.Clear();
    }

    public void RollBack()
    {
        while (saved.TryPop(out var changes))
        {
            foreach (var (file, why) in changes.Restore())
                run.Terminal.Errors.WriteLine($"{run.Short(file.Path)} keeps its edits, as it {why}.");
        }
        foreach (var path in ChangedLockFiles())
        {
            if (lockFiles[path] is { } bytes)
                File.WriteAllBytes(path, bytes);
            else
                File.Delete(path);
        }
    }

    public void Dispose() => RollBack();

    private static byte[]? Read(string path) => File.Exists(path) ? File.ReadAllBytes(path) : null;

    private List<string> ChangedLockFiles() =>
        [.. lockFiles.Where(file => !file.Value.AsSpan().SequenceEqual(Read(file.Key))).Select(file => file.Key)];
}
