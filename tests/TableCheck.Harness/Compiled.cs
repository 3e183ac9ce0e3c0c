using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using TableCheck.Metadata;
using TableCheck.Reporting;

namespace TableCheck.Harness;

/// <summary>A snippet, compiled in memory together with the attributes. Its source is on disk, as in a build.</summary>
internal sealed class Compiled
{
    public static readonly string[] Framework = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System*.dll").Where(path => !path.Contains("Native", StringComparison.Ordinal)).ToArray();
    public static readonly OptimizationLevel[] Levels = [OptimizationLevel.Debug, OptimizationLevel.Release];

    private static readonly ReferenceCache Cache = new();
    private static readonly CSharpParseOptions Language = new(LanguageVersion.CSharp14, preprocessorSymbols: ["SNIPPET"]);
    private static readonly MetadataReference[] FrameworkReferences = [.. Framework.Select(path => MetadataReference.CreateFromFile(path))];
    private static readonly SyntaxTree[] Common =
    [
        Parse(File.ReadAllText(Path.Combine(Workspace.Repository, "src/TableCheck.Attributes/TableCheck.Attributes.cs")), "Attributes.cs"),
        Parse(string.Concat(new[] { "System", "System.Collections.Frozen", "System.Collections.Generic", "System.Collections.Immutable", "System.Collections.ObjectModel", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks", "TableCheck" }
            .Select(name => $"global using {name};")), "Usings.cs"),
    ];

    private readonly string[] libraries;

    public Compiled(string source, OptimizationLevel level = OptimizationLevel.Release, bool withSymbols = true, string name = "Snippet", params string[] libraries)
    {
        (this.libraries, Folder) = (libraries, Workspace.NewFolder());
        (SourcePath, AssemblyPath) = (Path.Combine(Folder, name + ".cs"), Path.Combine(Folder, name + ".dll"));
        File.WriteAllText(SourcePath, source, new UTF8Encoding(false));
        var compilation = CSharpCompilation.Create(name, [Parse(source, SourcePath), .. Common], [.. FrameworkReferences, .. libraries.Select(path => MetadataReference.CreateFromFile(path))],
            new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: level, allowUnsafe: true, deterministic: true, concurrentBuild: false));
        using var bytes = new MemoryStream();
        var result = compilation.Emit(bytes, options: withSymbols ? new EmitOptions(debugInformationFormat: DebugInformationFormat.Embedded) : null);
        if (!result.Success)
            throw new InvalidOperationException(string.Join("\n", result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Take(5)));
        Bytes = bytes.ToArray();
    }

    public string Folder { get; }

    public string SourcePath { get; }

    public string AssemblyPath { get; }

    public byte[] Bytes { get; }

    public string[] References => [.. Framework, .. libraries];

    /// <summary>Settings as <c>Name=Value</c>.</summary>
    public static Settings Settings(params string[] given) =>
        new(name => given.Where(pair => pair.StartsWith(name + "=", StringComparison.Ordinal)).Select(pair => pair[(name.Length + 1)..]).LastOrDefault(), name => "TableCheck" + name);

    public static ReferenceSet ReferencesWith(params string[] libraries) => new([.. Framework, .. libraries], Cache, areExact: false);

    public CheckRequest Request(params string[] settings) => new(AssemblyPath, ReferencesWith(libraries), Settings(settings))
    {
        Content = new MemoryStream(Bytes),
        Source = new() { Files = () => [SourcePath], Defines = "SNIPPET" },
    };

    public Report Check(params string[] settings) => Check(Request(settings));

    public static Report Check(CheckRequest request) => new([Checker.Check(request, CancellationToken.None)], request.Settings, "Snippet.csproj");

    /// <summary>Writes the assembly, for the tool or as a reference.</summary>
    public string Save()
    {
        File.WriteAllBytes(AssemblyPath, Bytes);
        return AssemblyPath;
    }

    private static SyntaxTree Parse(string source, string path) =>
        CSharpSyntaxTree.ParseText(Microsoft.CodeAnalysis.Text.SourceText.From(source, new UTF8Encoding(false), Microsoft.CodeAnalysis.Text.SourceHashAlgorithm.Sha256), Language, path);
}
