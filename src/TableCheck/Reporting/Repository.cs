namespace TableCheck.Reporting;

/// <summary>The folder that paths in reports are relative to: the nearest with a <c>.git</c>, else where the search began.</summary>
internal sealed class Repository(string root)
{
    private static readonly StringComparison Comparison =
        Path.DirectorySeparatorChar == '\\' ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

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

    /// <summary>The file that a path leads to, through any links. .NET Framework cannot follow them.</summary>
    public static string RealPath(string path)
    {
#if NET
        if (Path.GetDirectoryName(path) is not { Length: > 0 } folder)
            return path;
        path = Path.Combine(RealPath(folder), Path.GetFileName(path));
        return Path.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true) is { } target ? RealPath(target.FullName) : path;
#else
        return path;
#endif
    }

    /// <summary>With forward slashes; null if the file is outside.</summary>
    public string? Relative(string file) =>
        Below(Root, file)
        ?? (
            Path.IsPathRooted(file)
                ? Below(RealPath(Root.TrimEnd(Path.DirectorySeparatorChar)) + Path.DirectorySeparatorChar, RealPath(file))
                : null
        );

    private static string? Below(string folder, string file) =>
        file.StartsWith(folder, Comparison) ? file[folder.Length..].Replace(Path.DirectorySeparatorChar, '/') : null;
}
