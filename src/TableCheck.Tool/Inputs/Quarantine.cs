using TableCheck.Configuration;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Reporting;
using TableCheck.Tool.Output;

namespace TableCheck.Tool.Inputs;

/// <summary>
/// The tool builds with the gate off. This removes what the gate would have rejected, so that it cannot be shipped without a build.
/// </summary>
internal sealed class Quarantine(Terminal terminal)
{
    private readonly Dictionary<string, BuiltProject> gated = [];

    public void Add(List<BuiltProject> projects)
    {
        foreach (var project in projects.Where(project => project.HasPackage && project["Shipped"] is not null))
            gated[project.Assembly] = project;
    }

    /// <param name="isInterrupted">There is no time to check, so nothing passes.</param>
    public void Enforce(bool isInterrupted)
    {
        // No flag counts here: the verdict is the project's own.
        var batch = new Batch(project => SettingsOf(project!), [], null) { Baselines = new(null) };
        foreach (var project in gated.Values.Where(project => SettingsOf(project).Enabled && File.Exists(project.Assembly)))
        {
            if (
                isInterrupted
                || new Report([batch.Check(project)], SettingsOf(project), project.Path).Diagnostics.Exists(found => found.IsError)
            )
                project.All("Shipped").FindAll(File.Exists).ForEach(Delete);
        }
    }

    private static Settings SettingsOf(BuiltProject project) => new(project.TextOf, setting => setting.Property);

    private void Delete(string file)
    {
        try
        {
            File.Delete(file);
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            terminal.Errors.WriteLine(Phrases.OneLine($"The gate rejects '{file}', which could not be removed: {exception.Message}"));
        }
    }
}
