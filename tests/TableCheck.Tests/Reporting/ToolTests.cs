using System.Text.Json;
using TableCheck.Tool;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tests.Reporting;

[TestClass]
[TestCategory("Slow")]
public class ToolTests
{
    private const string Source = """
        namespace App;
        public enum Side { Left, Right }
        public class Outer
        {
            public static class T
            {
                [TableFor(typeof(Side))] static readonly int[] Short = [1];
                static readonly string[] Files = Directory.GetFiles(".");
                static ReadOnlySpan<byte> Pair => [1, 2];
                [StaticAssert("\"{0}\" é [a](b)")] const bool Wrong = false;
                public static int Read(Side side) => Pair[(int)side];
            }
        }
        """;

    private static Command Run(params string[] arguments)
    {
        using var output = new StringWriter { NewLine = "\n" };
        return new(
            CommandLine.Run(arguments, new(output, output), (path, options) => ProjectBuild.Run(path, options, CancellationToken.None)),
            output.ToString()
        );
    }

    /// <summary>Users keep these files: version 1 of the format may gain members, and none may change.</summary>
    [TestMethod]
    public void The_JSON_report()
    {
        var compiled = new Compiled(Source);
        var run = Run("check", compiled.Save(), "--json", "--source-root", compiled.Folder, "--no-warn", "TBL008", "--severity", "warning");
        Assert.AreEqual(
            new(
                0,
                """
                {
                  "version": 1,
                  "tables": [
                    {
                      "assembly": "Snippet.dll",
                      "name": "App.Outer.T.Files",
                      "rows": null,
                      "enums": [],
                      "annotated": false,
                      "status": "unknown",
                      "reason": "it depends on 'Directory.GetFiles'",
                      "file": "Snippet.cs",
                      "line": 8,
                      "column": 34
                    },
                    {
                      "assembly": "Snippet.dll",
                      "name": "App.Outer.T.Pair",
                      "rows": 2,
                      "enums": [
                        "App.Side"
                      ],
                      "annotated": false,
                      "status": "complete",
                      "reason": null,
                      "file": "Snippet.cs",
                      "line": 9,
                      "column": 35
                    },
                    {
                      "assembly": "Snippet.dll",
                      "name": "App.Outer.T.Short",
                      "rows": 1,
                      "enums": [
                        "App.Side"
                      ],
                      "annotated": true,
                      "status": "annotated",
                      "reason": null,
                      "file": "Snippet.cs",
                      "line": 7,
                      "column": 56
                    }
                  ],
                  "findings": [
                    {
                      "code": "TBL001",
                      "severity": "warning",
                      "member": "App.Outer.T.Short",
                      "file": "Snippet.cs",
                      "line": 7,
                      "column": 56,
                      "message": "'T.Short' has 1 row but 'Side' needs 2: 'Right' has no row. Add one, or write Except = Side.Right."
                    }
                  ]
                }

                """
            ),
            run
        );
    }

    [TestMethod]
    public void The_SARIF_log()
    {
        var compiled = new Compiled(Source, name: "My App");
        var path = Path.Combine(compiled.Folder, "logs", "tables.sarif");
        Run("check", compiled.Save(), "--sarif", path, "--source-root", compiled.Folder).Logs("error TBL001", "error TBL008");
        var run = JsonDocument.Parse(File.ReadAllText(path)).RootElement.GetProperty("runs")[0];
        var result = run.GetProperty("results")[1];
        var rule = run.GetProperty("tool").GetProperty("driver").GetProperty("rules")[result.GetProperty("ruleIndex").GetInt32()];
        var place = result.GetProperty("locations")[0].GetProperty("physicalLocation");

        Assert.AreEqual(("TBL008", "TBL008"), (result.GetProperty("ruleId").GetString(), rule.GetProperty("id").GetString()));
        Assert.AreEqual(
            ("My%20App.cs", 10),
            (
                place.GetProperty("artifactLocation").GetProperty("uri").GetString(),
                place.GetProperty("region").GetProperty("startLine").GetInt32()
            )
        );
        Assert.Contains("\"{{0}}\" é [a\\](b)", result.GetProperty("message").GetProperty("text").GetString()!);
        Assert.HasCount(1, Directory.GetFiles(Path.GetDirectoryName(path)!));
    }

    [TestMethod]
    public void List_answers_questions()
    {
        var compiled = new Compiled(Source);
        var assembly = compiled.Save();
        Assert.AreEqual(
            new(0, "    Rows  Table\n       2  App.Outer.T.Pair  by App.Side  complete  (Snippet.dll)  Snippet.cs(9,35)\n"),
            Run("list", assembly, "--rows", "2", "--source-root", compiled.Folder)
        );
        Assert.HasCount(3, Run("list", assembly, "--enum", "side").Output.TrimEnd().Split('\n'));
    }

    [TestMethod]
    public void A_built_repository_gives_each_finding_once()
    {
        var library = new Compiled("public enum Side { Left, Right }", name: "Lib").Save();
        const string App = "static class T { [TableFor(typeof(Side))] static readonly int[] Short = [1]; }";
        var (debug, root) = (
            new Compiled(App, Microsoft.CodeAnalysis.OptimizationLevel.Debug, name: "App", libraries: library),
            Workspace.NewFolder()
        );
        SourceLocation("Lib/bin/Lib.dll", File.ReadAllBytes(library));
        SourceLocation("App/obj/App.dll", debug.Bytes);
        SourceLocation("App/bin/App.dll", debug.Bytes);
        SourceLocation("Other/bin/App.dll", [.. debug.Bytes, 0]);

        var run = Run("check", root);
        Assert.AreEqual($"{debug.SourcePath}(1,65)", run.Output.Before(')') + ")");
        Assert.EndsWith("Side.Right.\nChecked 3 assemblies; 1 error, 0 warnings.\n", run.Output);

        void SourceLocation(string file, byte[] bytes) =>
            File.WriteAllBytes(
                Path.Combine(Directory.CreateDirectory(Path.Combine(root, Path.GetDirectoryName(file)!)).FullName, Path.GetFileName(file)),
                bytes
            );
    }

    [TestMethod]
    public void Bad_input_is_refused_and_the_rest_still_checked()
    {
        var compiled = new Compiled(Source);
        File.WriteAllBytes(Path.Combine(compiled.Folder, "native.dll"), [0x7F, .. "ELF"u8]);
        Assert.AreEqual(1, Run("check", Path.GetDirectoryName(compiled.Save())!).Logs("error TBL001", "error TBL008").ExitCode);
        Assert.AreEqual(
            2,
            Run("check", "missing.dll", compiled.SourcePath, compiled.AssemblyPath)
                .Logs("error TBL902", "error TBL902", "error TBL001", "error TBL008")
                .ExitCode
        );
        Assert.AreEqual(2, Run("check", Workspace.NewFolder()).Logs("error TBL902").ExitCode);
        Assert.AreEqual(
            2,
            Run("check", compiled.AssemblyPath, "--report", compiled.Folder).Logs("error TBL001", "error TBL008", "error TBL902").ExitCode
        );
        Assert.AreEqual(2, Run("check", compiled.AssemblyPath, "--threshold", "most").Logs("error TBL901").ExitCode);
        Assert.AreEqual(2, Run("check", compiled.AssemblyPath, "--treshold").Logs("error TBL901").ExitCode);
        Assert.AreEqual(2, Run().ExitCode);
        Assert.AreEqual(0, Run("--version").ExitCode);
        Assert.Contains("tablecheck check", Run("check", "--help").Output);
        Assert.Contains("--min-coverage", Run("check", "--help").Logs().Output);
    }
}
