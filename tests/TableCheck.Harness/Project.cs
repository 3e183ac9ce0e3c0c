namespace TableCheck.Harness;

/// <summary>A project outside the repository that uses the packed package. Every such project is written here.</summary>
internal sealed class Project
{
    public const string Reference = $"""<PackageReference Include="TableCheck.Build" Version="{Packages.Version}" PrivateAssets="all" />""";

    /// <summary>Declares the SDK's own post-compile gate.</summary>
    public const string ApiCompatTask = """
        <UsingTask TaskName="ValidateAssembliesTask"
                   AssemblyFile="$(MSBuildSDKsPath)/Microsoft.NET.Sdk/tools/net$(BundledNETCoreAppTargetFrameworkVersion)/Microsoft.DotNet.ApiCompat.Task.dll" />
        """;

    /// <param name="file">The project file's name.</param>
    /// <param name="properties">XML for its properties.</param>
    /// <param name="items">XML for its items.</param>
    /// <param name="folder">Where it goes, if not in a new folder.</param>
    /// <param name="targets">XML for its targets.</param>
    public Project(string file = "App.csproj", string properties = "", string items = Reference, string? folder = null, string targets = "")
    {
        Folder = Directory.CreateDirectory(folder ?? Workspace.NewFolder()).FullName;
        FilePath = Path.Combine(Folder, file);
        var framework = properties.Contains("<TargetFramework", StringComparison.Ordinal)
            ? ""
            : "<TargetFramework>net10.0</TargetFramework>";
        Write(
            file,
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>{framework}{Packages.RestoreProperties}{properties}</PropertyGroup>
              <ItemGroup>{items}</ItemGroup>
              {targets}
            </Project>
            """
        );
    }

    public string Folder { get; }

    public string FilePath { get; }

    /// <summary>A copy of a sample program, with its own project file.</summary>
    public static Project Sample(string name = "Vm")
    {
        var (project, folder) = (new Project(name + ".csproj").WithSharedRestore(), Path.Combine(Workspace.Repository, "samples", name));
        foreach (
            var file in Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(folder, file))
                .Where(file => file.Before(Path.DirectorySeparatorChar) is not ("bin" or "obj"))
        )
            project.Write(file, File.ReadAllText(Path.Combine(folder, file)));
        return project;
    }

    /// <summary>Lets whatever else is in this folder restore the packages too.</summary>
    public Project WithSharedRestore() =>
        Write("Directory.Build.props", $"<Project><PropertyGroup>{Packages.RestoreProperties}</PropertyGroup></Project>");

    public string PathOf(string file) => Path.GetFullPath(Path.Combine(Folder, file));

    public Project Write(string file, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(file))!);
        File.WriteAllText(PathOf(file), text);
        return this;
    }

    public Project Edit(string file, string old, string replacement) =>
        File.ReadAllText(PathOf(file)) is var text && text.HasPart(old)
            ? Write(file, text.Replace(old, replacement, StringComparison.Ordinal))
            : throw new InvalidOperationException($"{file} does not contain '{old}'.");

    public Command Dotnet(string verb, params string[] options) => Command.Dotnet(Folder, [verb, FilePath, "-tl:off", .. options]);

    public Command Build(params string[] options) => Dotnet("build", ["-clp:PerformanceSummary", .. options]);
}
