using TableCheck.Baselines;

namespace TableCheck.Tests.Package;

/// <summary>The places of Visual Basic, F# and Razor, after <c>Ore</c> has gained <c>Zinc</c>.</summary>
[TestClass]
[TestCategory("Slow")]
public class PlaceLanguageTests
{
    [TestMethod]
    [DataRow(
        "App.vbproj",
        "Mine.vb",
        "App.Ore",
        """
            Public Enum Ore
                Iron
                Gold
                Tin
                Lead
                Zinc
            End Enum
            Public Module Mine
                Function Spanned(kind As Ore) As Integer
                    Select Case kind
                        Case Ore.Iron : Return 1
                        Case Ore.Gold : Return 2
                        Case Ore.Tin To Ore.Zinc : Return 3
                    End Select
                    Return 0
                End Function
                Function SpannedShort(kind As Ore) As Integer
                    <<TBL013>>Select Case kind
                        Case Ore.Iron : Return 1
                        Case Ore.Gold To Ore.Lead : Return 3
                    End Select
                    Return 0
                End Function
                Function Bounded(kind As Ore) As Integer
                    Select Case kind
                        Case Ore.Iron : Return 1
                        Case Ore.Gold : Return 2
                        Case Ore.Tin : Return 4
                        Case Is >= Ore.Lead : Return 3
                    End Select
                    Return 0
                End Function
                Function Maybe(kind As Ore?) As Integer
                    Select Case kind
                        Case Ore.Iron, Ore.Gold : Return 1
                        Case Ore.Tin, Ore.Lead : Return 2
                        Case Ore.Zinc : Return 0
                    End Select
                    Return 0
                End Function
                Function MaybeShort(kind As Ore?) As Integer
                    <<TBL013>>Select Case kind
                        Case Ore.Iron, Ore.Gold : Return 1
                        Case Ore.Tin, Ore.Lead : Return 2
                    End Select
                    Return 0
                End Function
            End Module
            """
    )]
    [DataRow(
        "App.fsproj",
        "Mine.fs",
        "Mine.Ore",
        """
            module Mine
            open TableCheck
            type Ore = Iron = 0 | Gold = 1 | Tin = 2 | Lead = 3 | Zinc = 4
            let guarded kind other =
                <<TBL013>>match kind with
                | Ore.Iron when other = Ore.Zinc -> 9
                | Ore.Iron -> 1
                | Ore.Gold -> 2
                | Ore.Tin | Ore.Lead -> 3
                | _ -> 0
            [<PartialTable("the old mines")>]
            let old = [ Ore.Iron; Ore.Gold; Ore.Tin; Ore.Lead ]
            let <<TBL013>>all = [ Ore.Iron; Ore.Gold; Ore.Tin; Ore.Lead ]
            let inline weight kind =
                <<TBL013>>match kind with
                | Ore.Iron -> 1
                | Ore.Gold -> 2
                | Ore.Tin | Ore.Lead -> 3
                | _ -> 0
            let twice kind = 2 * weight kind
            """
    )]
    public void Other_languages(string projectFile, string file, string enumName, string marked)
    {
        var compile = file.HasSuffix(".fs") ? $"""<Compile Include="{file}" />""" : "";
        var app = new Project(projectFile, items: Project.Reference + compile)
            .Write(file, Snippet.Unmarked(marked))
            .Write(Baseline.FileName, BaselineOf(enumName));
        foreach (var level in Compiled.Levels)
            Snippet.Compare(marked, app.Build("-c", level.ToString()).Entries.ConvertAll(LanguageTests.AsDiagnostic), level.ToString());
    }

    [TestMethod]
    [DataRow("portable", "List.cshtml(2), Switch.razor(5)")]
    [DataRow("none", "List.cshtml(0), Switch.razor(0)")]
    public void A_finding_in_Razor_is_in_the_file_that_the_user_wrote(string debugType, string expected)
    {
        var app = new Project(
            properties: $"<DebugType>{debugType}</DebugType><AddRazorSupportForMvc>true</AddRazorSupportForMvc>",
            items: Project.Reference + """<FrameworkReference Include="Microsoft.AspNetCore.App" />"""
        )
            .Edit("App.csproj", "Microsoft.NET.Sdk", "Microsoft.NET.Sdk.Razor")
            .Write("Ore.cs", "public enum Ore { Iron, Gold, Tin, Lead, Zinc }")
            .Write(
                "Pages/List.cshtml",
                "<ul>\n@foreach (var ore in new[] { Ore.Iron, Ore.Gold, Ore.Tin, Ore.Lead }) { <li>@ore</li> }\n</ul>"
            )
            .Write(
                "Switch.razor",
                """
                <p>@Weight</p>
                @code {
                    public Ore Kind { get; set; }

                    int Weight => Kind switch { Ore.Iron => 1, Ore.Gold => 2, Ore.Tin => 3, Ore.Lead => 4, _ => 0 };
                }
                """
            )
            .Write(Baseline.FileName, BaselineOf("Ore"));
        var entries = app.Build().Entries;
        Assert.IsTrue(entries.TrueForAll(entry => entry.Kind == "error TBL013" && File.Exists(entry.File)), string.Join("\n", entries));
        Assert.AreEqual(expected, string.Join(", ", entries.Select(entry => $"{Path.GetFileName(entry.File)}({entry.Line})").Order()));
    }

    private static string BaselineOf(string name) =>
        $"tablecheck baseline 1\nenum {name} in App\n  Iron = 0\n  Gold = 1\n  Tin = 2\n  Lead = 3\n";
}
