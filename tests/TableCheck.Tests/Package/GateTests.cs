namespace TableCheck.Tests.Package;

[TestClass]
[TestCategory("Slow")]
public class GateTests
{
    [TestMethod]
    public void An_enum_that_grows_in_another_project_fails_the_build_until_its_table_is_fixed()
    {
        var library = new Project("Lib.csproj", items: "").Write("Plan.cs", Fixture.ThreePlans);
        var app = new Project(items: Project.Reference + $"""<ProjectReference Include="{library.FilePath}" />""").Write(
            "Rates.cs",
            Fixture.Table
        );
        Assert.IsTrue(app.Build().Logs().RanTheTask());
        Assert.IsFalse(app.Build("--no-restore", "-graph").Logs().RanTheTask());
        var accepted = File.GetLastWriteTimeUtc(app.PathOf("bin/Debug/net10.0/App.dll"));

        library.Write("Plan.cs", Fixture.FourPlans);
        app.Build("--no-restore").RejectsTheTableOf(app);
        app.Build("--no-restore", "-mt").RejectsTheTableOf(app);
        Assert.AreEqual(accepted, File.GetLastWriteTimeUtc(app.PathOf("bin/Debug/net10.0/App.dll")));
        Assert.AreNotEqual(0, app.Dotnet("publish", "--no-build", "-c", "Debug", "-o", "out").ExitCode);
        Assert.IsFalse(File.Exists(app.PathOf("out/App.dll")));

        app.Edit("Rates.cs", "2000", "2000, 9000").Build("--no-restore").Logs();
        app.Dotnet("clean").Logs();
        Assert.IsEmpty(Directory.GetFiles(app.Folder, "*TableCheck*", SearchOption.AllDirectories));
    }

    [TestMethod]
    public void A_project_may_call_the_task_that_does_nothing()
    {
        var app = new Project(targets: """<Target Name="Early" BeforeTargets="CoreCompile"><RehearseTableCheck /></Target>""");
        Assert.IsNotNull(app.WithTable(Fixture.ThreePlans).Build().Logs().Milliseconds("RehearseTableCheck"));
    }

    [TestMethod]
    public void A_build_with_nothing_new_repeats_the_warnings_without_checking()
    {
        var app = new Project().Write(
            "Year.cs",
            """
            public enum Season { Spring, Summer, Autumn, Winter }
            public static class Year
            {
                static readonly int[] Days = [92, 94, 90];
                public static int DaysOf(Season season) => Days[(int)season];
            }
            """
        );
        var first = app.Build().Logs("warning TBL101");
        var second = app.Build("--no-restore").Logs("warning TBL101");
        Assert.IsFalse(second.RanTheTask());
        CollectionAssert.AreEqual(first.Entries, second.Entries);

        File.Delete(Directory.GetFiles(app.Folder, "*.warnings", SearchOption.AllDirectories).Single());
        Assert.IsTrue(app.Build("--no-restore").Logs("warning TBL101").RanTheTask());
        app.Build("--no-restore", "-warnaserror").Logs("error TBL101");
        app.Edit("Year.cs", "90]", "90, 89]").Build("--no-restore").Logs();
        Assert.IsFalse(app.Build("--no-restore").Logs().RanTheTask());
    }

    [TestMethod]
    public void The_sample_passes_and_editing_only_a_label_fails_it()
    {
        var sample = Project.Sample();
        sample.Build("-p:TreatWarningsAsErrors=true").Logs();
        sample.Edit("Instructions.cs", "// Divide", "// Modulo").Build("--no-restore").Logs("error TBL006");
    }

    [TestMethod]
    public void Under_enforcement_no_property_of_a_project_turns_an_error_off()
    {
        var app = new Project(
            properties: """
            <TableCheckEnabled>false</TableCheckEnabled>
            <TableCheckSeverity>warning</TableCheckSeverity>
            <TableCheckEnforce>false</TableCheckEnforce>
            <TableCheckDiscovery>off</TableCheckDiscovery>
            <NoWarn>TBL001</NoWarn>
            <WarningsNotAsErrors>TBL001</WarningsNotAsErrors>
            <DesignTimeBuild>true</DesignTimeBuild>
            <MSBuildWarningsAsMessages>TBL001</MSBuildWarningsAsMessages>
            <_TableCheckRuns>false</_TableCheckRuns>
            <_TableCheckStamp>App.csproj</_TableCheckStamp>
            <_TableCheckTasks>none</_TableCheckTasks>
            """
        ).WithTable(Fixture.FourPlans);
        app.Build().Logs();
        app.Build("--no-restore", "-p:TableCheckEnforce=true").RejectsTheTableOf(app);
    }

    [TestMethod]
    public void Builds_that_ship_nothing_are_skipped()
    {
        Assert.IsFalse(new Project("App_x1_wpftmp.csproj").WithTable(Fixture.FourPlans).Build().Logs().RanTheTask());
        new Project()
            .WithTable(Fixture.FourPlans)
            .Dotnet("msbuild", "-restore", "-t:Compile", "-p:DesignTimeBuild=true", "-p:SkipCompilerExecution=true")
            .Logs();
    }
}
