using TableCheck.Baselines;

namespace TableCheck.Tests.Package;

[TestClass]
[TestCategory("Slow")]
public class BaselineTests
{
    [TestMethod]
    [DataRow(
        "App.vbproj",
        "Mine.vb",
        """
            Public Enum Ore
                Iron
                Gold
                Tin
            End Enum
            Public Module Mine
                Public Function Whole(kind As Ore) As Integer
                    Select Case kind
                        Case Ore.Iron : Return 1
                        Case Ore.Gold : Return 2
                        Case Ore.Tin : Return 0
                        Case Else : Return 0
                    End Select
                End Function
                Public Function Lacking(kind As Ore) As Integer
                    Select Case kind
                        Case Ore.Iron : Return 1
                        Case Ore.Gold : Return 2
                        Case Else : Return 0
                    End Select
                End Function
            End Module
            """,
        "App.Ore",
        16
    )]
    [DataRow(
        "App.fsproj",
        "Mine.fs",
        """
            module Mine
            type Ore = Iron = 0 | Gold = 1 | Tin = 2
            let whole kind =
                match kind with
                | Ore.Iron -> 1
                | Ore.Gold -> 2
                | Ore.Tin -> 0
                | _ -> 0
            let lacking kind =
                match kind with
                | Ore.Iron -> 1
                | Ore.Gold -> 2
                | _ -> 0
            """,
        "Mine.Ore",
        10
    )]
    public void Other_languages_have_places_too(string projectFile, string file, string source, string name, int line)
    {
        var items = Project.Reference + (file.HasSuffix(".fs") ? $"<Compile Include=\"{file}\" />" : "");
        var project = new Project(projectFile, items: items)
            .Write(file, source)
            .Write(Baseline.FileName, $"tablecheck baseline 1\nenum {name} in App\n  Iron = 0\n  Gold = 1\n");
        var entry = project.Build().Entries.Single();
        Assert.AreEqual(("error TBL013", line), (entry.Kind, entry.Line), entry.Message);
    }

    [TestMethod]
    public void The_shop_sample_follows_its_enum_outside_the_code()
    {
        var shop = Project.Sample("Shop");
        shop.Build().Succeeded();
        Assert.IsNull(shop.Build().Succeeded().Milliseconds("CheckTables"));
        Assert.AreEqual("error TBL016", shop.Edit("web/order-state.ts", "Shipped = 2", "Shipped = 3").Build().Entries.Single().Kind);
        var kinds = shop.Edit("OrderState.cs", "Delivered = 3,", "Delivered = 3, Returned = 4,")
            .Build()
            .Entries.Select(entry => entry.Kind[^6..]);
        Assert.AreEqual("TBL013 TBL013 TBL015 TBL016 TBL016", string.Join(" ", kinds.Order()));
    }

    [TestMethod]
    public void What_the_tool_built_and_the_gate_rejects_cannot_be_shipped()
    {
        var project = new Project().Write("T.cs", "class T { [TableCheck.TableLength(2)] static readonly int[] Rows = [1]; }");
        Assert.AreEqual(1, Command.Run(Packages.InstallTool(), project.Folder, ["check", "-c", "Release"]).ExitCode);
        Assert.AreNotEqual(0, project.Dotnet("publish", "--no-build").ExitCode);
        Assert.AreNotEqual(0, project.Dotnet("pack", "--no-build").ExitCode);
    }
}
