using System.IO.Compression;
using System.Text.Json;

namespace TableCheck.Tests.Package;

[TestClass]
[TestCategory("Slow")]
public class ProjectKindTests
{
    [TestMethod]
    public void The_attributes_raise_no_warning_and_leave_no_trace()
    {
        var library = new Project(
            "Lib.csproj",
            """
            <TargetFrameworks>net472;netstandard2.0;net10.0</TargetFrameworks>
            <LangVersion>7.3</LangVersion>
            <AnalysisLevel>latest-all</AnalysisLevel>
            <EnableNETAnalyzers>true</EnableNETAnalyzers>
            <EnforceCodeStyleInBuild>true</EnforceCodeStyleInBuild>
            <WarningLevel>9999</WarningLevel>
            <GenerateDocumentationFile>true</GenerateDocumentationFile>
            <NoWarn>CS1591;CA1050;CA1823</NoWarn>
            """,
            Project.Reference + """<InternalsVisibleTo Include="App" />"""
        )
            .WithTable(Fixture.ThreePlans)
            .Write(
                "Strict.cs",
                """
                [assembly: System.CLSCompliant(true)]
                public static class Grid { [TableCheck.TableLength(1, 2)] internal static readonly int[][] Cells = { new[] { 1, 2 } }; }
                """
            );
        library.Dotnet("pack", "-c", "Debug", "-o", "out").Logs();
        using (var package = ZipFile.OpenRead(library.PathOf("out/Lib.1.0.0.nupkg")))
        {
            Assert.DoesNotContain("TableCheck", string.Concat(package.Entries.Select(entry => entry.FullName)));
            Assert.DoesNotContain("TableCheck", new StreamReader(package.GetEntry("Lib.nuspec")!.Open()).ReadToEnd());
            Assert.DoesNotContain("TableCheck", new StreamReader(package.GetEntry("lib/net10.0/Lib.xml")!.Open()).ReadToEnd());
        }

        new Project(
            properties: "<Nullable>enable</Nullable>",
            items: Project.Reference + $"""<ProjectReference Include="{library.FilePath}" />"""
        )
            .Write("Friend.cs", Fixture.Table.Replace("Rates", "Friend", StringComparison.Ordinal))
            .Build()
            .Logs();
    }

    [TestMethod]
    public void The_editor_gets_the_help_text()
    {
        var items = new Project().Dotnet(
            "msbuild",
            "-restore",
            "-t:Compile",
            "-p:DesignTimeBuild=true",
            "-p:SkipCompilerExecution=true",
            "-getItem:Compile"
        );
        var source = JsonDocument
            .Parse(items.Output)
            .RootElement.GetProperty("Items")
            .GetProperty("Compile")
            .EnumerateArray()
            .Select(item => item.GetProperty("FullPath").GetString()!)
            .Single(path => path.HasSuffix("TableCheck.Attributes.cs"));
        Assert.Contains("/// <summary>The build fails unless", File.ReadAllText(source));
    }

    [TestMethod]
    public void Markup_that_is_compiled_before_the_code_finds_the_attributes()
    {
        var early = new Project(
            properties: "<PrepareResourcesDependsOn>XamlPreCompile;$(PrepareResourcesDependsOn)</PrepareResourcesDependsOn>",
            items: Project.Reference + """<Page Include="Main.xaml" /><XamlIntermediateAssembly Include="obj/early.dll" />"""
        );
        early.Write("Main.xaml", "").WithTable(Fixture.FourPlans).Build().RejectsTheTableOf(early);

        var wpf = new Project(
            properties: """
            <TargetFramework>net10.0-windows</TargetFramework>
            <UseWPF>true</UseWPF>
            <EnableWindowsTargeting>true</EnableWindowsTargeting>
            <DisableTransitiveFrameworkReferenceDownloads>true</DisableTransitiveFrameworkReferenceDownloads>
            """
        ).WithTable(Fixture.FourPlans).Write("Dial.cs", "namespace App { public class Dial : System.Windows.Controls.Button { } }").Write("Main.xaml", """<UserControl xmlns="http://schemas.microsoft.com/winfx/2006/xaml/presentation" xmlns:own="clr-namespace:App"><own:Dial /></UserControl>""");
        wpf.Build().RejectsTheTableOf(wpf);
        wpf.Build("--no-incremental", "-p:IncludePackageReferencesDuringMarkupCompilation=false", "-p:TableCheckEmbedAttributes=false")
            .RejectsTheTableOf(wpf);
    }

    [TestMethod]
    public void A_reference_assembly_has_nothing_to_check() =>
        Assert.IsFalse(
            new Project(properties: "<ProduceOnlyReferenceAssembly>true</ProduceOnlyReferenceAssembly>")
                .Write("Rates.cs", "public static class Rates { [TableCheck.TableLength(1)] public static readonly int[] Cents = { 1 }; }")
                .Build()
                .Logs()
                .RanTheTask()
        );

    [TestMethod]
    public void A_project_that_Fody_weaves()
    {
        const string Weaver =
            """<PackageReference Include="PropertyChanged.Fody" Version="4.1.0" PrivateAssets="all" /><PackageReference Include="Fody" Version="6.9.3" PrivateAssets="all" />""";
        var app = new Project(items: Project.Reference + Weaver)
            .WithTable(Fixture.ThreePlans)
            .Write("FodyWeavers.xml", "<Weavers><PropertyChanged /></Weavers>")
            .Write(
                "Account.cs",
                "[PropertyChanged.AddINotifyPropertyChangedInterface] public class Account { public Plan Plan { get; set; } }"
            );
        app.Build().Logs();
        Assert.Contains("OnPropertyChanged", File.ReadAllText(app.PathOf("bin/Debug/net10.0/App.dll")));
        app.Build("--no-restore", "-p:TableCheckMinRows=2").Logs();
        app.Write("Plan.cs", Fixture.FourPlans).Build("--no-restore").RejectsTheTableOf(app);
    }

    [TestMethod]
    public void Odd_folders_mapped_paths_and_no_symbols()
    {
        var app = new Project(
            properties: "<PathMap>$(MSBuildProjectDirectory)=/_/</PathMap>",
            folder: Workspace.NewFolder("Größe (50%) it's")
        ).WithTable(Fixture.FourPlans);
        app.Build().RejectsTheTableOf(app);
        app.Build("--no-restore", "-p:DebugType=none").RejectsTheTableOf(app);
        app.Write("Plan.cs", Fixture.ThreePlans).Write("Wire.cs", "class Wire { void Send() { TableCheck.StaticAssert.That(false); } }");
        Assert.AreEqual(app.PathOf("Wire.cs"), app.Build("--no-restore", "-p:EmbedAllSources=true").Logs("error TBL008").Entries[0].File);
    }

    [TestMethod]
    public void A_program_in_one_file()
    {
        var app = new Project("Unused.proj")
            .WithSharedRestore()
            .Write(
                "app.cs",
                $$"""
                #:package TableCheck.Build@{{Packages.Version}}
                #:property PublishAot=false
                TableCheck.StaticAssert.That(Rates.Of(Plan.Pro) == 1, "{0}\nerror");
                {{Fixture.FourPlans}}
                {{Fixture.Table}}
                """
            );
        File.Delete(app.FilePath);
        var entries = Command.Dotnet(app.Folder, "run", "app.cs").Logs("error TBL008", "error TBL001").Entries;
        Assert.AreEqual("(3,1) (8,27)", string.Join(" ", entries.Select(entry => $"({entry.Line},{entry.Column})")));
        Assert.Contains(@"{0}\nerror", entries[0].Message);
    }
}
