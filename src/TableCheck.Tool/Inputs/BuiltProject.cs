using TableCheck.Configuration;
using TableCheck.Files;
using TableCheck.Source;

namespace TableCheck.Tool.Inputs;

/// <summary>One project as it was compiled for one framework: what <c>Record.targets</c> wrote down.</summary>
internal sealed class BuiltProject
{
    private readonly Dictionary<string, List<string>> values = [];

    /// <param name="lines">Each starts with <c>#Name=</c>, or continues the value before it.</param>
    /// <param name="started">When the build began.</param>
    public BuiltProject(IEnumerable<string> lines, DateTime started)
    {
        Started = started;
        List<string> latest = [""];
        foreach (var line in lines)
        {
            if (line.StartsWith('#') && line.IndexOf('=') is > 0 and var equals)
                (latest = values.Ensure(line[1..equals])).Add(line[(equals + 1)..]);
            else if (line.Trim().Length > 0)
                latest[^1] += " " + line.Trim();
        }
    }

    public DateTime Started { get; }

    public string Path => this["Project"]!;

    public string Folder => System.IO.Path.GetDirectoryName(Path)!;

    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Assembly => this["Assembly"]!;

    public List<string> References => All("Reference");

    public List<string> Sources => All("Source");

    public List<EnumItem> Items =>
        [
            .. All("Enum")
                .Select(
                    (name, at) => new EnumItem(name, All("EnumFiles")[at], All("EnumKey")[at], All("EnumText")[at], All("EnumExcept")[at])
                ),
        ];

    public bool IsCSharp => this["Language"] == "C#";

    public bool HasPackage => this["Attributes"] is not null;

    /// <summary>A reference to a package would change how it restores.</summary>
    public bool UsesPackagesConfig =>
        File.Exists(System.IO.Path.Combine(Folder, "packages.config"))
        || File.Exists(System.IO.Path.Combine(Folder, $"packages.{Name}.config"));

    /// <summary>Where restore may write down the versions that it chose.</summary>
    public IEnumerable<string> LockFiles =>
        new[] { this["LockFile"], "packages.lock.json", $"packages.{Name.Replace(' ', '_')}.lock.json" }
            .OfType<string>()
            .Select(file => System.IO.Path.GetFullPath(System.IO.Path.Combine(Folder, file.Replace('\\', '/'))));

    /// <summary>The file that holds the versions of its packages, if they are managed centrally.</summary>
    public string? CentralFile => IsTrue("CentralVersions") ? this["CentralFile"] : null;

    public SourceOptions Source =>
        new()
        {
            Files = () => Sources,
            Pages = () => All("Page"),
            Configurations = () => All("Configuration"),
            Defines = this["DefineConstants"] ?? "",
            LanguageVersion = this["LangVersion"],
            CodePage = this["CodePage"],
            PdbPath = this["Symbols"],
        };

    /// <summary>Null if it is not set.</summary>
    public string? this[string name] => All(name) is [{ Length: > 0 } first, ..] ? first : null;

    public List<string> All(string name) => values.GetValueOrDefault(name) ?? [];

    /// <summary>A setting, with what MSBuild itself does to the warnings of a task.</summary>
    public string? TextOf(Setting setting) =>
        setting.Name switch
        {
            "TreatWarningsAsErrors" when IsTrue("MSBuildTreatWarningsAsErrors") => "true",
            "WarningsAsErrors" or "WarningsNotAsErrors" => $"{this[setting.Name]};{this["MSBuild" + setting.Name]}",
            "NoWarn" => $"{this[setting.Name]};{this["MSBuildWarningsAsMessages"]}",
            _ => this[setting.Name],
        };

    public bool IsTrue(string name) => "true".Equals(this[name]?.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a file is one that the build made, or that a package brought.</summary>
    public bool IsBuildProduct(string file) =>
        new[] { this["Intermediate"], this["Packages"] }
            .OfType<string>()
            .Any(folder => new Reporting.Repository(System.IO.Path.Combine(Folder, folder.Replace('\\', '/'))).Relative(file) is not null);
}
