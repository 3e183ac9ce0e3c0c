using System.IO.Enumeration;
using System.Text.RegularExpressions;
using TableCheck.Reporting;
using TableCheck.Source;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Editing;

/// <summary>
/// A project that is not part of the build, so that an edit to a file which it links cannot be verified. It is only read as text.
/// </summary>
internal sealed partial class UnbuiltProject(string path)
{
    private static readonly string[] PassedOver = ["bin", "obj", "node_modules", ".git"];

    public string Path => path;

    private List<Regex> Linked => field ??= [.. IncludesOf(path, imports: 2).Select(PatternOf)];

    public static List<UnbuiltProject> Under(string root, HashSet<string> built)
    {
        var files = new FileSystemEnumerable<string>(root, (ref entry) => entry.ToFullPath(), new() { RecurseSubdirectories = true })
        {
            ShouldIncludePredicate = (ref entry) => System.IO.Path.GetExtension(entry.FileName) is ".csproj" or ".vbproj" or ".fsproj",
            ShouldRecursePredicate = (ref entry) =>
                (entry.Attributes & FileAttributes.ReparsePoint) == 0 && !PassedOver.Contains(entry.FileName.ToString()),
        };
        return [.. files.Where(file => !built.Contains(file)).Order(StringComparer.Ordinal).Select(file => new UnbuiltProject(file))];
    }

    /// <summary>Two projects in one folder share their files without naming them.</summary>
    public bool Compiles(string file, BuiltProject beside) =>
        Linked.Exists(pattern => pattern.IsMatch(file.Replace('\\', '/')))
        || (
            path.HasSuffix(".csproj")
            && System.IO.Path.GetDirectoryName(path) == Repository.RealPath(beside.Folder)
            && SourceFile.TextAt(path) is var text
            && text.HasPart("Sdk")
            && !text.HasPart("<EnableDefaultCompileItems>false")
        );

    // Shared projects and other imports bring files too.
    private static IEnumerable<string> IncludesOf(string file, int imports)
    {
        var folder = System.IO.Path.GetDirectoryName(file)! + "/";
        return from item in Item().Matches(SourceFile.TextAt(file))
            from part in item.Groups["paths"].Value.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            let written = OwnFolder().Replace(part, _ => folder).Replace('\\', '/')
            let full = written.HasPart("$(")
                ? "**" + written[(written.LastIndexOf(')') + 1)..]
                : System.IO.Path.GetFullPath(written, folder)
            from include in item.Groups["kind"].Value == "Compile" ? [full]
            : imports > 0 && File.Exists(full) ? IncludesOf(full, imports - 1)
            : []
            where include.Trim('*', '/', '.', 'c', 's').Length > 0
            select include;
    }

    private static Regex PatternOf(string include) =>
        new(
            "^" + Regex.Escape(include.Replace('\\', '/')).Replace(@"\*\*/", "(.*/)?").Replace(@"\*\*", ".*").Replace(@"\*", "[^/]*") + "$",
            RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
        );

    [GeneratedRegex(
        @"<(?<kind>Compile|Import)\s[^<>]*?\b(?:Include|Project)\s*=\s*(?<quote>[""'])(?<paths>.*?)\k<quote>",
        RegexOptions.Singleline
    )]
    private static partial Regex Item();

    [GeneratedRegex(@"\$\((?:MSBuildThisFileDirectory|MSBuildProjectDirectory|ProjectDir)\)")]
    private static partial Regex OwnFolder();
}
