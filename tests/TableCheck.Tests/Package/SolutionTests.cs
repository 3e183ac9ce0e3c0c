using System.Text.Json;

namespace TableCheck.Tests.Package;

/// <summary>The installed tool, on solutions that <c>dotnet build</c> builds.</summary>
[TestClass]
[TestCategory("Slow")]
public class SolutionTests
{
    private static readonly Lazy<string> Tool = new(Packages.InstallTool);

    private static readonly string Bare = Fixture.Table.Replace("    [TableCheck.TableFor(typeof(Plan))]\n", "");

    [TestMethod]
    public void A_solution_with_central_versions_two_frameworks_a_linked_file_and_Visual_Basic()
    {
        var root = Workspace.NewFolder("it's a shop");
        var app = new Project(
            properties: "<TargetFrameworks>net10.0;netstandard2.0</TargetFrameworks>",
            items: "",
            folder: Path.Combine(root, "App")
        )
            .Write("Rates.cs", Bare)
            .Write("Plan.cs", Fixture.ThreePlans);
        var linking = new Project("Linking.csproj", items: """<Compile Include="../App/*.cs" />""", folder: Path.Combine(root, "Linking"));
        new Project("Basic.vbproj", items: "", folder: Path.Combine(root, "Basic")).Write(
            "Days.vb",
            """
            Public Module Days
                ReadOnly Hours As Integer() = {0, 8, 8, 8, 8, 8, 0}
                Function HoursOf(day As DayOfWeek) As Integer
                    Return Hours(day)
                End Function
            End Module
            """
        );
        app.Write(
                "../Directory.Packages.props",
                "<Project><PropertyGroup><ManagePackageVersionsCentrally>true</ManagePackageVersionsCentrally></PropertyGroup></Project>"
            )
            .Write(
                "../Shop.slnx",
                """<Solution><Project Path="App/App.csproj" /><Project Path="Linking/Linking.csproj" /><Project Path="Basic/Basic.vbproj" /></Solution>"""
            );

        var annotated = Run(root, 1, "annotate").Output;
        Assert.Contains("Annotated 1 table, with the package added to 2 projects.", annotated);
        Assert.Contains("Write <TableFor(GetType(DayOfWeek))> on it, and add the package TableCheck.Build.", annotated);
        Assert.Contains("""<PackageReference Include="TableCheck.Build" PrivateAssets="all" />""", File.ReadAllText(linking.FilePath));

        // The gate now fails in three compilations, which have one finding between them.
        app.Write("Plan.cs", Fixture.FourPlans);
        Assert.Contains("error TBL001", Command.Dotnet(root, "build", "-tl:off").Output);
        Run(root, 1, "check", "-c", "Release", "--sarif", "all.sarif", "--gitlab", "quality.json").Logs("error TBL001");
        Assert.AreEqual(1, Json(root, "all.sarif").GetProperty("runs").GetArrayLength());
        Assert.AreEqual(
            "App/Rates.cs",
            Json(root, "quality.json").EnumerateArray().Single().GetProperty("location").GetProperty("path").GetString()
        );
    }

    [TestMethod]
    public void A_project_has_its_own_settings_and_takes_properties()
    {
        var app = new Project(properties: "<TableCheckMinRows>9</TableCheckMinRows>", items: "", folder: Workspace.NewFolder("a;b"))
            .Write("Rates.cs", Bare)
            .Write("Plan.cs", Fixture.FourPlans);
        Run(app.Folder, 0, "check").Logs();
        Run(app.Folder, 0, "check", "-p:TableCheckMinRows=4").Logs("warning TBL101");
    }

    [TestMethod]
    public void A_project_with_its_own_EmbeddedAttribute_gets_the_setting_that_it_needs()
    {
        var app = new Project(items: "")
            .Write("Rates.cs", Bare)
            .Write("Plan.cs", Fixture.ThreePlans)
            .Write("Own.cs", "namespace Microsoft.CodeAnalysis { internal sealed class EmbeddedAttribute : System.Attribute { } }");
        Run(app.Folder, 0, "annotate");
        Assert.Contains("<TableCheckEmbedAttributes>false<", File.ReadAllText(app.FilePath));
    }

    [TestMethod]
    public void Two_solutions_or_none_get_a_message_that_says_what_to_pass()
    {
        var folder = Workspace.NewFolder();
        Assert.Contains("There is no solution or project in this folder. Pass the path of one.", Run(folder, 2, "annotate").Output);
        Array.ForEach(["A.sln", "B.slnx"], name => File.WriteAllText(Path.Combine(folder, name), ""));
        Assert.Contains("There are 'A.sln' and 'B.slnx' in this folder. Pass the one that you mean.", Run(folder, 2, "check").Output);
    }

    [TestMethod]
    public void Editing_the_analyzer_configuration_checks_again()
    {
        var app = new Project()
            .Write("Rates.cs", Bare)
            .Write("Plan.cs", Fixture.FourPlans)
            .Write(".editorconfig", "[*.cs]\ndotnet_diagnostic.TBL101.severity = none\n");
        app.Build().Logs();
        app.Edit(".editorconfig", "none", "error").Build("--no-restore").Logs("error TBL101");
    }

    private static JsonElement Json(string folder, string file) => JsonElement.Parse(File.ReadAllText(Path.Combine(folder, file)));

    private static Command Run(string folder, int exitCode, params string[] arguments)
    {
        var run = Command.Run(Tool.Value, folder, arguments);
        Assert.AreEqual(exitCode, run.ExitCode, run.Output);
        return run;
    }
}
