using Microsoft.Build.Framework;
using TableCheck.Configuration;

namespace TableCheck.Build;

// Projects may call the task themselves, so a parameter is never renamed or removed.
public sealed partial class CheckTables
{
    [Required]
    public string Assembly { get; set; } = "";

    /// <summary>The project's full path. Every other path may be relative to its folder.</summary>
    [Required]
    public string Project { get; set; } = "";

    public string? Symbols { get; set; }

    public ITaskItem[] References { get; set; } = [];

    public ITaskItem[] Sources { get; set; } = [];

    /// <summary>The Razor files that generated code was made from.</summary>
    public ITaskItem[] Pages { get; set; } = [];

    /// <summary>Where the Roslyn that compiled the project may be. Without them, the one beside MSBuild is used.</summary>
    public ITaskItem[] CompilerFolders { get; set; } = [];

    /// <summary>The <c>.editorconfig</c> files and global analyzer configurations that the compiler was given.</summary>
    public ITaskItem[] AnalyzerConfigFiles { get; set; } = [];

    /// <summary>The <c>TableCheckEnum</c> items.</summary>
    public ITaskItem[] Enums { get; set; } = [];

    /// <summary>The target framework, if the project has several.</summary>
    public string? Framework { get; set; }

    public string? DefineConstants { get; set; }

    public string? LangVersion { get; set; }

    public string? CodePage { get; set; }

    /// <summary>Written by a run that need not be made again, and deleted by any other. It lists the files that the run wrote.</summary>
    public string? Stamp { get; set; }

    /// <summary>Where warnings are saved for <see cref="RepeatTableWarnings"/>. Without it, a run with warnings writes no stamp.</summary>
    public string? Warnings { get; set; }

    /// <summary>Where to keep what was read from source files, so that those which stay the same are not parsed again.</summary>
    public string? SourceCache { get; set; }

    /// <summary>Tells a target that ran the task from one that was up to date.</summary>
    [Output]
    public bool HasRun { get; private set; }

    public string? Report { get; set; }

    public string? Sarif { get; set; }

    /// <summary>
    /// An item for each setting, with its text as <c>Value</c>. A parameter below takes the place of the item of its name.
    /// </summary>
    public ITaskItem[] Settings { get; set; } = [];

    // They are text, so that a bad one gets TableCheck's message and not MSBuild's.
    public string? Enabled { get; set; }

    public string? Severity { get; set; }

    public string? Enforce { get; set; }

    public string? Discovery { get; set; }

    public string? Threshold { get; set; }

    public string? MinRows { get; set; }

    public string? MaxWarnings { get; set; }

    public string? MinCoverage { get; set; }

    public string? EndMarkers { get; set; }

    public string? NoWarn { get; set; }

    public string? WarningsAsErrors { get; set; }

    public string? WarningsNotAsErrors { get; set; }

    public string? TreatWarningsAsErrors { get; set; }

    private string? TextOf(Setting setting) =>
        typeof(CheckTables).GetProperty(setting.Name)?.GetValue(this) as string
        ?? Array.Find(Settings, item => item.ItemSpec == setting.Name)?.GetMetadata("Value");
}
