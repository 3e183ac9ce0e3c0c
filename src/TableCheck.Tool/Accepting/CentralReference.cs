using System.Security;
using TableCheck.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Tool.Annotating;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Accepting;

/// <summary>Gives every project the package through the files that they share.</summary>
internal sealed class CentralReference
{
    private const string SharedName = "Directory.Build.props";

    private readonly EditableFiles files;

    /// <param name="built">Every compilation.</param>
    /// <param name="files">What may be edited.</param>
    /// <param name="folder">That of the solution or project.</param>
    public CentralReference(List<BuiltProject> built, EditableFiles files, string folder)
    {
        (this.files, Root) = (files, folder);
        Projects = built.FindAll(project => project.HasPackage || ObstacleTo(project) is null);
        Left.AddRange(built.Except(Projects).Select(project => Note(project.Path, $"is not gated, as it {ObstacleTo(project)}")));
        foreach (var project in Projects.Where(project => files.IsOurs(project.Path)))
        {
            while (new Repository(Root).Relative(project.Path) is null && Path.GetDirectoryName(Root) is { } parent)
                Root = parent;
        }
        var shared = Lacking.Select(project => new Repository(Path.GetDirectoryName(SharedFileOf(project))!)).ToList();
        Top = shared.Select(top => top.Root).Append(Root).MinBy(top => top.TrimEnd(Path.DirectorySeparatorChar).Length)!;
        var others = files.Unbuilt.FindAll(other => shared.Exists(top => top.Relative(other.Path) is not null));
        var names = Phrases.List(others.Select(other => Path.GetFileName(other.Path)).DefaultIfEmpty(""), others.Count);
        Left.AddRange(
            others
                .Take(1)
                .Select(first => new Leftover(
                    first.Path,
                    new(first.Path, 1, 1),
                    $"{names} may get the package too, without having been built. Run 'tablecheck accept --warnings' on each.",
                    IsForHand: false
                ))
        );
    }

    /// <summary>Those that have the package, or will.</summary>
    public List<BuiltProject> Projects { get; }

    /// <summary>The folder that holds every project that gets the package.</summary>
    public string Top { get; }

    public List<Leftover> Left { get; } = [];

    /// <summary>The folder that holds those that were built.</summary>
    private string Root { get; }

    private IEnumerable<BuiltProject> Lacking => Projects.Where(project => !project.HasPackage);

    /// <param name="ownEmbedding">The projects that declare their own <c>EmbeddedAttribute</c>.</param>
    public ChangeSet Changes(List<BuiltProject> ownEmbedding)
    {
        var changes = new ChangeSet();
        var names = Projects.Where(project => project.HasPackage).Select(project => project.Name).Distinct().Order(StringComparer.Ordinal);

        // Older kinds of project may restore in another way, and a second reference is a warning.
        var condition = string.Join(
            " and ",
            names
                .Select(name => $"'$(MSBuildProjectName)' != '{SecurityElement.Escape(name)}'")
                .Prepend("'$(UsingMicrosoftNETSdk)' == 'true'")
        );
        foreach (var project in Lacking)
        {
            var hasVersion = PackageReferences.HasCentralVersion(project);
            var version = project.CentralFile is not null && hasVersion ? "" : $" Version=\"{PackageReferences.Version}\"";
            if (project.CentralFile is { } versions && !hasVersion)
                Add(changes, versions, project, "GlobalPackageReference", $"{version} Condition=\"{condition}\"");
            else
                Add(
                    changes,
                    SharedFileOf(project),
                    project,
                    "PackageReference",
                    $"{version} PrivateAssets=\"all\" Condition=\"{condition}\""
                );
        }
        foreach (var file in ownEmbedding.Select(project => files.Open(project.Path, project)))
            changes.Add(file, PackageReferences.WithoutEmbedding(file.Text) is { } setting ? [setting] : []);
        return changes;
    }

    public void NoteUngated(List<BuiltProject> rebuilt) =>
        Left.AddRange(
            rebuilt
                .Where(project => !project.HasPackage && Projects.Exists(meant => meant.Path == project.Path))
                .Select(project => new Leftover(
                    project.Path,
                    new(project.Path, 1, 1),
                    $"It does not import the shared files. Add the package {PackageReferences.Package} to it."
                ))
        );

    private static Leftover Note(string project, string what) =>
        new(project, new(project, 1, 1), $"{Path.GetFileName(project)} {what}.", IsForHand: false);

    private static string? Above(string? folder) =>
        folder is null ? null
        : File.Exists(Path.Combine(folder, SharedName)) ? Path.Combine(folder, SharedName)
        : Above(Path.GetDirectoryName(folder));

    private string? ObstacleTo(BuiltProject project) =>
        !files.IsOurs(project.Path) || (project.CentralFile is { } versions && !files.IsOurs(versions))
            ? "is managed outside the repository"
        : project.UsesPackagesConfig || !project.IsTrue("IsSdkStyle")
            ? $"is no SDK-style project. Install {PackageReferences.Package} in it"
        : null;

    // The topmost that the project imports, as a nested file may import the one above it.
    private string SharedFileOf(BuiltProject project)
    {
        var path = project["SharedProperties"];
        if (path is null || !File.Exists(path) || !files.IsOurs(path))
            return Path.Combine(Root, SharedName);
        while (
            files.Open(path, project).Text.Split("<Import").Skip(1).Any(import => import.Before('>').HasPart(SharedName))
            && Above(Path.GetDirectoryName(Path.GetDirectoryName(path))) is { } parent
            && files.IsOurs(parent)
        )
            path = parent;
        return path;
    }

    private void Add(ChangeSet changes, string path, BuiltProject project, string kind, string attributes)
    {
        var file = files.Open(path, project);

        // A new file would hide the one above it.
        var import = Above(Path.GetDirectoryName(Root)) is null
            ? ""
            : $"  <Import Project=\"$([MSBuild]::GetPathOfFileAbove('{SharedName}', '$(MSBuildThisFileDirectory)../'))\" />\n";
        var text = file.Text.Length > 0 ? file.Text : $"<Project>\n{import}</Project>\n";
        var edit = PackageReferences.Item(text, kind, attributes)
            ?? throw new RefusalException(Refusals.Unreadable, $"'{path}' has no place for the package, so nothing was changed.");
        changes.Add(file, [file.Text.Length > 0 ? edit : TextEdit.Insert(0, TextEdit.Apply(text, [edit]))]);
    }
}
