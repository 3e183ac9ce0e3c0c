using System.Runtime.Loader;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;
using TableCheck.Tool;
using TableCheck.Tool.Inputs;
using TableCheck.Tool.Output;

namespace TableCheck.Tests.Editing;

/// <summary>A project on disk that the tool edits for real. Roslyn builds it in this process, in place of <c>dotnet build</c>.</summary>
internal sealed class Sandbox
{
    public const string Main = "Tables.cs";

    private readonly string folder = Workspace.NewFolder();

    static Sandbox() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public Sandbox(string source = "") => Write("App.csproj", "<Project>\n</Project>\n").Write(Main, source);

    /// <summary>The constant that each of its frameworks defines.</summary>
    public string[] Frameworks { get; init; } = ["MODERN"];

    public string LanguageVersion { get; init; } = "14";

    /// <summary>Further lines of the build's record, such as <c>#TreatWarningsAsErrors=true</c>.</summary>
    public string[] Recorded { get; init; } = [];

    public CancellationToken Cancellation { get; init; }

    public int? CodePage { get; init; }

    /// <summary>Runs after each build, as someone might who saves a file while the tool works.</summary>
    public Action? AfterBuild { get; set; }

    public string Text => Read(Main);

    public string PathOf(string file) => Path.Combine(folder, file);

    public string Read(string file) => File.ReadAllText(PathOf(file));

    public byte[] Bytes(string file = Main) => File.ReadAllBytes(PathOf(file));

    public Sandbox Write(string file, string text) => Write(file, Encoding.UTF8.GetBytes(text));

    public Sandbox Write(string file, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(file), bytes);
        return this;
    }

    public Sandbox WithPackage() => Write("App.csproj", $"<Project><ItemGroup>{Project.Reference}</ItemGroup></Project>");

    /// <summary>Runs the tool on the project, and gives what it printed.</summary>
    public string Run(int exitCode, params string[] arguments)
    {
        using var output = new StringWriter { NewLine = "\n" };
        var actual = CommandLine.Run([.. arguments, PathOf("App.csproj")], new Terminal(output, output), Build, Cancellation);
        Assert.AreEqual(exitCode, actual, $"{output}\n{Text}");
        return output.ToString().Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
    }

    /// <summary>What <c>Probe.Dump()</c> of the latest build returns.</summary>
    public string Dump()
    {
        var context = new AssemblyLoadContext(null, isCollectible: true);
        var assembly = context.LoadFromStream(new MemoryStream(Bytes(Path.Combine("obj", Frameworks[0], "App.dll"))));
        var result = (string)assembly.GetType("Probe")!.GetMethod("Dump")!.Invoke(null, null)!;
        context.Unload();
        return result;
    }

    private BuildOutcome Build(string project, List<string> options)
    {
        if (options.Contains("-c"))
            return new([], "error MSB4126: There is no such configuration.");
        var (started, hasPackage) = (
            DateTime.UtcNow,
            Directory.GetFiles(folder, "*.*pro*").Any(file => Read(file).HasPart("TableCheck.Build"))
        );
        var sources = Directory.GetFiles(folder, "*.cs").Order(StringComparer.Ordinal).ToList();
        List<BuiltProject> built = [];
        foreach (var framework in Frameworks)
        {
            var assembly = Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "obj", framework)).FullName, "App.dll");
            var attributes = Path.Combine(folder, "obj", "TableCheck.Attributes.cs");
            File.WriteAllText(attributes, Compiled.Attributes);
            List<string> files = hasPackage ? [.. sources, attributes] : sources;
            if (Compile(files, framework, assembly) is [_, ..] errors)
                return new([], errors);
            built.Add(
                new(
                    [
                        $"#Project={project}",
                        $"#Assembly={assembly}",
                        "#Language=C#",
                        "#IsSdkStyle=true",
                        .. Recorded,
                        "#Intermediate=obj/",
                        $"#DefineConstants={framework}",
                        $"#LangVersion={LanguageVersion}",
                        $"#CodePage={CodePage}",
                        $"#Attributes={(hasPackage ? attributes : "")}",
                        .. files.Select(file => $"#Source={file}"),
                        .. Compiled.Framework.Select(file => $"#Reference={file}"),
                    ],
                    started
                )
            );
        }
        AfterBuild?.Invoke();
        return new(built, null);
    }

    private string Compile(List<string> files, string framework, string assembly)
    {
        Assert.IsTrue(LanguageVersionFacts.TryParse(LanguageVersion, out var version));
        var encoding = CodePage is { } page ? Encoding.GetEncoding(page) : new UTF8Encoding(false);
        var trees = files.Select(file =>
            CSharpSyntaxTree.ParseText(
                SourceText.From(new MemoryStream(File.ReadAllBytes(file)), encoding, SourceHashAlgorithm.Sha256),
                new(version, preprocessorSymbols: [framework]),
                file
            )
        );
        using var image = File.Create(assembly);
        var result = CSharpCompilation
            .Create("App", trees, Compiled.FrameworkReferences, new(OutputKind.DynamicallyLinkedLibrary))
            .Emit(image, options: new(debugInformationFormat: DebugInformationFormat.Embedded));
        // Projects that treat warnings as errors must go on building, so an ambiguous name or a needless directive counts too.
        return string.Join(
            "\n",
            result
                .Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error || found.Id is "CS0105" or "CS3016")
                .Select(found => found.ToString())
        );
    }
}
