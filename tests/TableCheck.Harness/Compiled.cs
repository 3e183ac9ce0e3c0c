using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;
using TableCheck.Configuration;
using TableCheck.Metadata;
using TableCheck.Reporting;

namespace TableCheck.Harness;

/// <summary>A snippet, compiled in memory together with the attributes. Its source is on disk, as in a build.</summary>
internal sealed class Compiled
{
    public static readonly string[] Framework =
    [
        .. Directory.GetFiles(Workspace.Runtime, "System*.dll").Where(path => !Path.GetFileName(path).HasPart("Native")),
    ];

    public static readonly MetadataReference[] FrameworkReferences = [.. Framework.Select(Reference)];

    public static readonly string Attributes = File.ReadAllText(
        Path.Combine(Workspace.Repository, "src/TableCheck.Attributes/TableCheck.Attributes.cs")
    );

    public static readonly OptimizationLevel[] Levels = [OptimizationLevel.Debug, OptimizationLevel.Release];

    private const string Usings = """
        global using System;
        global using System.Collections.Frozen;
        global using System.Collections.Generic;
        global using System.Collections.Immutable;
        global using System.Collections.ObjectModel;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using TableCheck;
        """;

    private static readonly ReferenceCache Cache = new();
    private static readonly CSharpParseOptions Language = new(LanguageVersion.CSharp14, preprocessorSymbols: ["SNIPPET"]);
    private static readonly SyntaxTree[] Common = [CommonFile(Attributes, "Attributes.cs"), CommonFile(Usings, "Usings.cs")];

    private readonly string[] libraries;

    public Compiled(
        string source,
        OptimizationLevel level = OptimizationLevel.Release,
        bool withSymbols = true,
        string name = "Snippet",
        string? folder = null,
        params string[] libraries
    )
    {
        (this.libraries, Folder) = (libraries, folder ?? Workspace.NewFolder());
        (SourcePath, AssemblyPath) = (Path.Combine(Folder, name + ".cs"), Path.Combine(Folder, name + ".dll"));
        File.WriteAllText(SourcePath, source, new UTF8Encoding(false));
        var compilation = CSharpCompilation.Create(
            name,
            [Parse(source, SourcePath), .. Common],
            [.. FrameworkReferences, .. libraries.Select(Reference)],
            new(
                OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: level,
                allowUnsafe: true,
                deterministic: true,
                concurrentBuild: false
            )
        );
        using var bytes = new MemoryStream();
        var result = compilation.Emit(bytes, options: withSymbols ? new(debugInformationFormat: DebugInformationFormat.Embedded) : null);
        var errors = result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Bytes = result.Success ? bytes.ToArray() : throw new InvalidOperationException(string.Join("\n", errors.Take(5)));
    }

    public string Folder { get; }

    public string SourcePath { get; }

    public string AssemblyPath { get; }

    public byte[] Bytes { get; }

    public string[] References => [.. Framework, .. libraries];

    /// <summary>Settings as <c>Name=Value</c>.</summary>
    public static Settings Settings(params string[] given) =>
        new(
            setting => given.LastOrDefault(pair => pair.HasPrefix(setting.Name + "="))?[(setting.Name.Length + 1)..],
            setting => setting.Property
        );

    public static ReferenceSet ReferencesWith(params string[] libraries) => new([.. Framework, .. libraries], Cache, areExact: false);

    public CheckRequest Request(params string[] settings) =>
        new(AssemblyPath, ReferencesWith(libraries), Settings(settings))
        {
            Content = new MemoryStream(Bytes),
            Source = new() { Files = () => [SourcePath, .. Common.Select(file => file.FilePath)], Defines = "SNIPPET" },
        };

    public Report Check(params string[] settings) => Check(Request(settings));

    public static Report Check(CheckRequest request) =>
        new([Checker.Check(request, CancellationToken.None)], request.Settings, "Snippet.csproj");

    /// <summary>Writes the assembly, for the tool or as a reference.</summary>
    public string Save()
    {
        File.WriteAllBytes(AssemblyPath, Bytes);
        return AssemblyPath;
    }

    private static MetadataReference Reference(string path) => MetadataReference.CreateFromFile(path);

    private static SyntaxTree CommonFile(string source, string name)
    {
        var path = Path.Combine(Workspace.NewFolder(), name);
        File.WriteAllText(path, source, new UTF8Encoding(false));
        return Parse(source, path);
    }

    private static SyntaxTree Parse(string source, string path) =>
        CSharpSyntaxTree.ParseText(SourceText.From(source, new UTF8Encoding(false), SourceHashAlgorithm.Sha256), Language, path);
}
