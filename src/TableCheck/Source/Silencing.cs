using System.Text.RegularExpressions;

namespace TableCheck.Source;

/// <summary>What a user's source and analyzer configuration say about a finding.</summary>
internal enum Override
{
    None,

    /// <summary>A pragma or <c>[SuppressMessage]</c> covers it, or the baseline has accepted it.</summary>
    Suppressed,

    /// <summary>An analyzer configuration turns it off, or makes it less than a warning.</summary>
    Off,
    Warning,
    Error,
}

/// <summary>
/// Finds the <see cref="Override"/> for a finding. Only a file that mentions its code, or disables every warning, is parsed.
/// </summary>
internal sealed class Silencing(SourceMap map, SourceOptions options)
{
    private readonly Dictionary<string, List<SourceFile>> suppressingFiles = [];
    private readonly Dictionary<string, List<SourceFile>> configurations = [];
    private List<SourceFile>? givenConfigurations;

    /// <param name="code">A finding's code.</param>
    /// <param name="location">Where it points.</param>
    /// <param name="isInCategory">The severity that is set for the whole category applies too. It is for warnings only.</param>
    public Override Of(string code, SourceLocation? location, bool isInCategory = true)
    {
        if (
            location is not null
            && map.Files.At(location.File) is { Text: { } text } file
            && (file.IsCSharp ? InCSharp(code, file, location) : InPlainText(code, text, location))
        )
            return Override.Suppressed;
        var configuration = ConfigurationFor(location?.File);
        return configuration.Exists(other => Mentions(other, code) || (isInCategory && Mentions(other, "category-TableCheck")))
            ? map.CSharp?.SeverityOf(code, location?.File, configuration, isInCategory) ?? Override.None
            : Override.None;
    }

    private static bool Mentions(SourceFile file, string text) => file.Text?.Contains(text, StringComparison.OrdinalIgnoreCase) == true;

    // Visual Basic's directives, and an attribute on the line or on a declaration around it.
    private static bool InPlainText(string code, string text, SourceLocation location)
    {
        var lines = Regex.Split(text, @"\r\n?|\n").Take(location.Line).Reverse().ToList();
        var directive = lines
            .Select(line => Regex.Match(line, @"^\s*#\s*(Disable|Enable)\s+Warning\b([^']*)", RegexOptions.IgnoreCase))
            .FirstOrDefault(match =>
                match.Success && match.Groups[2].Value.Trim() is var codes && (codes.Length == 0 || codes.ToUpperInvariant().HasPart(code))
            );
        return directive?.Groups[1].Value.ToUpperInvariant() == "DISABLE"
            || AttributeLinesAround(lines).Any(line => line.HasPart("SuppressMessage") && line.HasPart('"' + code));
    }

    // Of some lines, given from the last up: the first, each that is indented less than all before it, and the attributes above those.
    private static IEnumerable<string> AttributeLinesAround(List<string> lines)
    {
        var least = int.MaxValue;
        var isAboveOne = false;
        foreach (var line in lines.Where(line => line.Trim().Length > 0))
        {
            var indentation = line.Length - line.TrimStart().Length;
            var isAttribute = Regex.IsMatch(line, @"^\s*\[?<.*>\]?[\s_]*$");
            var encloses = indentation < least && !line.TrimStart().StartsWith('#');
            isAboveOne = encloses || (isAboveOne && isAttribute);
            if (encloses)
                least = indentation;
            if (isAboveOne)
                yield return line;
        }
    }

    private bool InCSharp(string code, SourceFile file, SourceLocation location)
    {
        if (!suppressingFiles.TryGetValue(code, out var files))
            suppressingFiles[code] = files = map.Files.All.FindAll(other =>
                other.IsCSharp && Mentions(other, "SuppressMessage") && Mentions(other, code)
            );
        return (files.Count > 0 || file.Text!.HasPart("pragma")) && map.CSharp?.Suppresses(code, file, location, files) == true;
    }

    // Without a build to name them, they are the files of the usual names in the folders above the source.
    private List<SourceFile> ConfigurationFor(string? path)
    {
        if ((givenConfigurations ??= [.. (options.Configurations?.Invoke() ?? []).Select(Open)]).Count > 0)
            return givenConfigurations;
        if (path is null || map.Files.At(path) is null || !File.Exists(path) || Path.GetDirectoryName(path) is not { } start)
            return [];
        if (configurations.TryGetValue(start, out var known))
            return known;
        List<string> paths = [];
        for (var folder = start; folder is not null; folder = Path.GetDirectoryName(folder))
            paths.AddRange([Path.Combine(folder, ".editorconfig"), Path.Combine(folder, ".globalconfig")]);
        return configurations[start] = [.. paths.Where(File.Exists).Select(Open)];

        static SourceFile Open(string file) => new(file, () => SourceFile.Bytes(file), null);
    }
}
