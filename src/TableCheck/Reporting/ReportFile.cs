using TableCheck.Diagnostics;
using TableCheck.Metadata;

namespace TableCheck.Reporting;

/// <summary>Names and writes the files of reports.</summary>
internal static class ReportFile
{
    /// <summary>
    /// A name that no other project or framework of the build can have. A path outside the project's folder
    /// may be shared, so it gains the project's place in the repository; with several frameworks, it gains the framework.
    /// </summary>
    public static string PathFor(string setting, string project, string? framework, Repository repository)
    {
        var (folder, name) = (Path.GetDirectoryName(project)!, Path.GetFileNameWithoutExtension(project));
        var path = Path.GetFullPath(Path.Combine(folder, setting.Trim().Replace('\\', Path.DirectorySeparatorChar)));
        var stem = Path.GetFileNameWithoutExtension(path);
        List<string> parts = [stem];
        if (new Repository(folder).Relative(path) is null && !$".{stem}.".HasPart($".{name}."))
        {
            var folders = (repository.Relative(project) ?? "").Split('/').ToList();
            parts.AddRange([.. folders.Take(folders.Count - (folders is [.., var own, _] && own == name ? 2 : 1)), name]);
        }
        if (framework is { Length: > 0 } && !path.Split(Path.DirectorySeparatorChar).Contains(framework) && !stem.HasSuffix(framework))
            parts.Add(framework);
        return Path.Combine(Path.GetDirectoryName(path)!, string.Join(".", parts) + Path.GetExtension(path));
    }

    /// <summary>Writes a file whole or not at all. Gives a finding if it could not.</summary>
    public static Finding? Write(string path, string text)
    {
        var temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllText(temporary, text);
            if (File.Exists(path))
                File.Replace(temporary, path, null);
            else
                File.Move(temporary, path);
            return null;
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception) || exception is ArgumentException or NotSupportedException)
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
            return new(
                Refusals.Unreadable,
                Phrases.OneLine($"The report '{path}' cannot be written: {exception.Message.Replace(temporary, path)}")
            );
        }
    }
}
