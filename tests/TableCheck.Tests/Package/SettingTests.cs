namespace TableCheck.Tests.Package;

[TestClass]
[TestCategory("Slow")]
public class SettingTests
{
    [TestMethod]
    public void A_changed_setting_or_a_lost_report_runs_the_check_again()
    {
        var app = new Project(properties: "<TableCheckReport>out/tables.json</TableCheckReport>").WithTable(Fixture.ThreePlans);
        app.Build().Logs();
        Assert.IsFalse(app.Build("--no-restore").Logs().RanTheTask());
        File.Delete(app.PathOf("out/tables.json"));
        app.Build("--no-restore").Logs();
        Assert.Contains("\"Rates.Cents\"", File.ReadAllText(app.PathOf("out/tables.json")));

        Command.Run("dotnet", app.Folder, ["build", "--no-restore", "-tl:off"], "TableCheckEndMarkers=Max;Pro").Logs("error TBL001");
        app.Build("--no-restore", "-p:TableCheckEnabled=it's off").Logs("error TBL901");
        Assert.Contains("TBL901", File.ReadAllText(app.PathOf("out/tables.json")));
    }

    [TestMethod]
    public void One_reference_and_one_report_path_serve_a_whole_repository()
    {
        var root = Workspace.NewFolder();
        Directory.CreateDirectory(Path.Combine(root, ".git"));
        var library = new Project(
            "Lib.csproj",
            "<TargetFrameworks>netstandard2.0;net10.0</TargetFrameworks>",
            "",
            Path.Combine(root, "src", "Lib")
        ).WithTable(Fixture.FourPlans);
        var app = new Project(items: $"""<ProjectReference Include="{library.FilePath}" />""", folder: Path.Combine(root, "App"))
            .Write("Rates.cs", Fixture.Table)
            .Write(
                "../Directory.Build.props",
                """
                <Project><PropertyGroup>
                  <UseArtifactsOutput>true</UseArtifactsOutput>
                  <TableCheckSeverity>warning</TableCheckSeverity>
                  <TableCheckSarif>$(MSBuildThisFileDirectory)logs/tables.sarif</TableCheckSarif>
                </PropertyGroup></Project>
                """
            )
            .Write(
                "../Directory.Packages.props",
                $"""
                <Project><PropertyGroup><ManagePackageVersionsCentrally>true</ManagePackageVersionsCentrally></PropertyGroup>
                <ItemGroup><GlobalPackageReference Include="TableCheck.Build" Version="{Packages.Version}" /></ItemGroup></Project>
                """
            );
        library.Build("-m:2").Logs("warning TBL001");
        app.Build("-m:2").Logs("warning TBL001", "warning TBL001");
        Assert.AreEqual(
            "tables.App.sarif tables.src.Lib.net10.0.sarif tables.src.Lib.netstandard2.0.sarif",
            string.Join(" ", Directory.GetFiles(Path.Combine(root, "logs")).Select(Path.GetFileName).Order(StringComparer.Ordinal))
        );
        Assert.Contains("\"uri\": \"App/Rates.cs\"", File.ReadAllText(Path.Combine(root, "logs", "tables.App.sarif")));
    }
}
