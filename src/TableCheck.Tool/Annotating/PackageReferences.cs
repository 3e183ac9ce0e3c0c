using System.Reflection;
using System.Text.RegularExpressions;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Annotating;

/// <summary>
/// Adds the package to project files. They are edited as text, since writing XML back would change more than the one line.
/// </summary>
internal static partial class PackageReferences
{
    public const string Package = "TableCheck.Build";

    /// <summary>The tool and the package are released together.</summary>
    public static readonly string Version = typeof(PackageReferences)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion.Before('+');

    /// <summary>
    /// The files that a project's reference goes into, each with its edit. An edit is null if its file has no place for it.
    /// </summary>
    public static List<(EditableFile File, TextEdit? Edit)> For(BuiltProject project, EditableFiles files)
    {
        if (project.HasPackage)
            return [];
        var (file, version) = (files.Open(project.Path, project), $" Version=\"{Version}\"");
        var metadata = $"{(project.CentralFile is null ? version : "")} PrivateAssets=\"all\"";
        List<(EditableFile, TextEdit?)> edits = [(file, Item(file.Text, "PackageReference", metadata))];
        if (project.CentralFile is { } central && !HasCentralVersion(project))
            edits.Add((files.Open(central, project), Item(files.Open(central, project).Text, "PackageVersion", version)));
        return edits;
    }

    public static bool HasCentralVersion(BuiltProject project) =>
        project.All("CentralPackage").Contains(Package, StringComparer.OrdinalIgnoreCase);

    /// <summary>The setting for a project that declares its own <c>EmbeddedAttribute</c>; null if the file has no place for it.</summary>
    public static TextEdit? WithoutEmbedding(string text) =>
        Element(text, "PropertyGroup", "<TargetFramework", "<TableCheckEmbedAttributes>false</TableCheckEmbedAttributes>");

    public static TextEdit? Item(string text, string kind, string attributes) =>
        Element(text, "ItemGroup", $"<{kind} ", $"<{kind} Include=\"{Package}\"{attributes} />");

    // At the end of a group that has such a sibling and no condition, else in a new group.
    private static TextEdit? Element(string text, string groupName, string siblingStart, string item)
    {
        var markup = Comment().Replace(text, comment => new string('#', comment.Length));
        markup = Nested().Replace(markup, block => new string('#', block.Length));
        if (Group().Matches(markup).FirstOrDefault(group => group.Value.HasPart(siblingStart)) is { } known)
        {
            var (sibling, end) = (known.Index + known.Value.IndexOf(siblingStart, StringComparison.Ordinal), known.Groups["end"].Index);
            return text.StartsLine(end)
                ? TextEdit.Insert(text.LineStart(end), text.Indentation(sibling) + item + text.LineBreak(end))
                : TextEdit.Insert(end, item);
        }
        var (close, empty) = (markup.LastIndexOf("</Project", StringComparison.Ordinal), EmptyProject().Match(markup));
        var (step, lineBreak) = (
            Indented().Match(markup) is { Success: true } found ? found.Groups[1].Value : "  ",
            text.LineBreak(Math.Max(0, close))
        );
        var group = $"{step}<{groupName}>{lineBreak}{step}{step}{item}{lineBreak}{step}</{groupName}>{lineBreak}";
        if (close < 0)
            return empty.Groups[1] is { Success: true } slash
                ? new(slash.Index, slash.Index + slash.Length, $">{lineBreak}{group}</Project>")
                : null;
        var followsBlankLine =
            close > 0 && text.LineStart(close) is > 0 and var start && text.StartsLine(Math.Max(0, start - lineBreak.Length));
        return text.StartsLine(close)
            ? TextEdit.Insert(text.LineStart(close), group + (followsBlankLine ? lineBreak : ""))
            : TextEdit.Insert(close, lineBreak + group);
    }

    [GeneratedRegex(@"<!--.*?-->|<!\[CDATA\[.*?\]\]>", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"<Choose\b.*</Choose>|<Target\b[^>]*(?<!/)>.*?</Target>", RegexOptions.Singleline)]
    private static partial Regex Nested();

    [GeneratedRegex(@"<(?<name>ItemGroup|PropertyGroup)(\s+Label=""[^""]*"")?\s*>.*?(?<end></\k<name>)", RegexOptions.Singleline)]
    private static partial Regex Group();

    [GeneratedRegex(@"<Project\b[^>]*?(\s*/>)")]
    private static partial Regex EmptyProject();

    [GeneratedRegex(@"[\r\n]([ \t]+)<")]
    private static partial Regex Indented();
}
