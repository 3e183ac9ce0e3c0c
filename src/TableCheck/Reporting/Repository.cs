namespace TableCheck.Reporting;

/// <summary>The folder that paths in reports are relative to: the nearest with a <c>.git</c>, else where the search began.</summary>
internal sealed class Repository(string root)
{
    private static readonly StringComparison Comparison = Path.DirectorySeparatorChar == '\\'
        ? StringComparison.OrdinalIgnoreCase
        : StringComparison.Ordinal;

    public string Root { get; } = Path.GetFullPath(root).TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar;

    public static Repository Around(string folder)
    {
        for (var candidate = Path.GetFullPath(folder); candidate is not null; candidate = Path.GetDirectoryName(candidate))
        {
            // In a work tree or a submodule it is a file.
            if (Path.Combine(candidate, ".git") is var git && (Directory.Exists(git) || File.Exists(git)))
                return new(candidate);
        }
        return new(folder);
    }

    /// <summary>With forward slashes; null if the file is outside.</summary>
    public string? Relative(string file) =>
        file.StartsWith(Root, Comparison) ? file[Root.Length..].Replace(Path.DirectorySeparatorChar, '/') : null;
}
