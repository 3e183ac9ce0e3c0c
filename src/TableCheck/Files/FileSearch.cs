namespace TableCheck.Files;

/// <summary>Finds the files of a pattern with <c>*</c>, <c>?</c> and <c>**</c>. Each folder is listed once.</summary>
internal sealed class FileSearch(string root)
{
    private readonly Dictionary<string, FileSystemInfo[]> listed = [];

    /// <summary>The full path that a pattern would name if it had no wildcards.</summary>
    public string PathOf(string pattern) =>
        Path.GetFullPath(Path.Combine(root, pattern.Replace('\\', '/').Replace('*', '_').Replace('?', '_')));

    /// <summary>Letter case counts on every system, so that the verdict is the same on all.</summary>
    public List<string> Matching(string pattern)
    {
        var path = pattern.Replace('\\', '/');
        var parts = path.Split('/').ToList();

        // The folders that lead to a full path are the machine's affair.
        var fixedParts = Path.IsPathRooted(path)
            ? parts.Take(parts.Count - 1).TakeWhile(part => part.IndexOfAny(['*', '?']) < 0).ToList()
            : [];
        var start = fixedParts.Count > 0 ? Path.GetFullPath(string.Join("/", fixedParts) + "/") : root;
        return [.. Walk(start, parts, fixedParts.Count).Distinct().OrderBy(file => file, StringComparer.Ordinal)];
    }

    private static bool Fits(string name, string pattern)
    {
        int at = 0,
            next = 0,
            star = -1,
            resume = 0;
        while (at < name.Length)
        {
            if (next < pattern.Length && pattern[next] == '*')
                (star, resume) = (next++, at);
            else if (next < pattern.Length && (pattern[next] == '?' || pattern[next] == name[at]))
                (at, next) = (at + 1, next + 1);
            else if (star >= 0)
                (at, next) = (++resume, star + 1);
            else
                return false;
        }
        return pattern.Skip(next).All(c => c == '*');
    }

    private IEnumerable<string> Walk(string folder, List<string> parts, int at)
    {
        var isLast = at == parts.Count - 1;
        return parts[at] switch
        {
            "" or "." or ".." => isLast ? [] : Walk(Path.GetFullPath(Path.Combine(folder, parts[at])), parts, at + 1),

            // A link can lead back up.
            "**" => (isLast ? Walk(folder, ["*"], 0) : Walk(folder, parts, at + 1)).Concat(
                EntriesOf(folder)
                    .OfType<DirectoryInfo>()
                    .Where(inner => (inner.Attributes & FileAttributes.ReparsePoint) == 0)
                    .SelectMany(inner => Walk(inner.FullName, parts, at))
            ),
            var part => EntriesOf(folder)
                .Where(entry => entry is FileInfo == isLast && Fits(entry.Name, part))
                .SelectMany(entry => isLast ? [entry.FullName] : Walk(entry.FullName, parts, at + 1)),
        };
    }

    private FileSystemInfo[] EntriesOf(string folder) =>
        listed.GetValueOrDefault(folder)
        ?? (listed[folder] = Directory.Exists(folder) ? new DirectoryInfo(folder).GetFileSystemInfos() : []);
}
