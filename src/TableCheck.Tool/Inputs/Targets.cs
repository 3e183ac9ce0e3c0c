using TableCheck.Diagnostics;
using TableCheck.Tool.Output;

namespace TableCheck.Tool.Inputs;

/// <summary>What the paths on a command line mean: assemblies and folders of them, and projects or solutions to build.</summary>
internal sealed class Targets(List<string> assemblies, List<string> buildable, Builder build)
{
    private const string NoSuchConfiguration = "MSB4126";
    private static readonly string[] UsualConfigurations = ["Debug", "Release"];
    private static readonly string[] Solutions = [".sln", ".slnx", ".slnf"];
    private static readonly string[] Projects = [".csproj", ".vbproj", ".fsproj", ".proj"];

    // Null is the one that the command line asks for.
    private readonly List<string?> configurations = [null];

    public List<string> Assemblies => assemblies;

    /// <summary>That of the first solution or project; else the current one.</summary>
    public string Folder => buildable is [var first, ..] ? Path.GetDirectoryName(first)! : Environment.CurrentDirectory;

    /// <param name="paths">As they were given.</param>
    /// <param name="build">How to build.</param>
    /// <param name="needsSource">The command edits source, so a folder means its solution, and an assembly is of no use.</param>
    public static Targets Of(string[] paths, Builder build, bool needsSource)
    {
        List<string> assemblies = [],
            buildable = [];
        foreach (var path in paths)
        {
            if (needsSource && Directory.Exists(path))
                buildable.Add(OnlyOneIn(path));
            else if (!Directory.Exists(path) && (Has(Solutions, path) || Has(Projects, path)))
                buildable.Add(
                    File.Exists(path)
                        ? Path.GetFullPath(path)
                        : throw new RefusalException(Refusals.Unreadable, $"'{path}' does not exist.")
                );
            else
                assemblies.Add(
                    needsSource
                        ? throw new RefusalException(Refusals.BadSetting, $"'{path}' is no project or solution. Pass one of those.")
                        : path
                );
        }
        return new(assemblies, paths.Length == 0 ? [OnlyOneIn(".")] : buildable, build);
    }

    /// <summary>
    /// Builds again in each configuration that has been built. An edit may have added a package, so lock files may change.
    /// </summary>
    public BuildOutcome Rebuild(Terminal terminal, bool withGate = false)
    {
        List<BuiltProject> projects = [];
        foreach (var configuration in configurations)
        {
            var outcome = Build(
                terminal,
                configuration,
                ["-p:RestoreLockedMode=false", .. withGate ? [ProjectBuild.WithGate] : Array.Empty<string>()]
            );
            if (outcome.Failure is not null)
                return outcome;
            projects.AddRange(outcome.Projects);
        }
        return new(Latest(projects), null);
    }

    /// <summary>Adds Debug and Release to what has been built, where they build.</summary>
    public List<BuiltProject> InEveryConfiguration(Terminal terminal, List<BuiltProject> built)
    {
        List<BuiltProject> projects = [.. built];
        foreach (
            var other in UsualConfigurations.Except(
                built.Select(project => project["BuildConfiguration"]),
                StringComparer.OrdinalIgnoreCase
            )
        )
        {
            var outcome = Build(terminal, other, []);
            if (outcome.Failure is null)
            {
                configurations.Add(other);
                projects.AddRange(outcome.Projects);
            }
            else if (!outcome.Failure.HasPart(NoSuchConfiguration))
            {
                terminal.Errors.WriteLine($"The build fails in {other} as it is, so that configuration is left out.");
            }
        }
        return Latest(projects);
    }

    /// <summary>A build that fails ends the command.</summary>
    public List<BuiltProject> Built(Terminal terminal)
    {
        var outcome = Build(terminal, null, []);
        if (outcome.Failure is null)
            return outcome.Projects;
        terminal.PrintBuildErrors(outcome.Failure);
        throw new RefusalException(Refusals.Unreadable, "The build failed, so nothing was checked or changed. Correct the errors above.");
    }

    // Two configurations may share their folders.
    private static List<BuiltProject> Latest(List<BuiltProject> projects) =>
        [.. projects.GroupBy(project => project.Assembly).Select(builds => builds.Last())];

    private BuildOutcome Build(Terminal terminal, string? configuration, List<string> options)
    {
        List<BuiltProject> projects = [];
        foreach (var path in buildable)
        {
            var outcome = terminal.While($"Building {Path.GetFileName(path)} {configuration}", () =>
                build(path, configuration is null ? options : ["-c", configuration, .. options])
            );
            if (outcome.Failure is not null)
                return outcome;

            // A build that compiled nothing must not look like one that passed the check.
            if (outcome.Projects.Count == 0 && configuration is null)
            {
                throw new RefusalException(
                    Refusals.Unreadable,
                    $"Building '{path}' compiled no C#, Visual Basic or F# project. Pass its assemblies instead."
                );
            }
            projects.AddRange(outcome.Projects);
        }
        return new(Latest(projects), null);
    }

    private static bool Has(string[] extensions, string path) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static string OnlyOneIn(string folder)
    {
        var files = Directory.GetFiles(Path.GetFullPath(folder)).Order(StringComparer.Ordinal).ToList();
        var found = files.FindAll(file => Has(Solutions[..2], file)) is [_, ..] solutions
            ? solutions
            : files.FindAll(file => Has(Projects, file));
        var where = folder == "." ? "this folder" : $"'{folder}'";
        return found switch
        {
            [var only] => only,
            [] => throw new RefusalException(Refusals.BadSetting, $"There is no solution or project in {where}. Pass the path of one."),
            _ => throw new RefusalException(
                Refusals.BadSetting,
                $"There are {Phrases.List(found.Select(file => $"'{Path.GetFileName(file)}'"), found.Count)} in {where}. "
                    + "Pass the one that you mean."
            ),
        };
    }
}
