using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using TableCheck.Source;
using TableCheck.Source.CSharp;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Annotating;

/// <summary>
/// Roslyn's view of the projects that get attributes. It is only asked what a name means at a place; no generator is run.
/// </summary>
internal sealed class Compilations
{
    private readonly Dictionary<BuiltProject, CSharpCompilation> known = [];
    private readonly Dictionary<string, MetadataReference> references = [];

    public CSharpCompilation Of(BuiltProject project) => known.GetValueOrDefault(project) ?? (known[project] = Create(project));

    public SemanticModel ModelOf(BuiltProject project, string path) =>
        Of(project).GetSemanticModel(Of(project).SyntaxTrees.First(tree => tree.FilePath == path));

    private CSharpCompilation Create(BuiltProject project)
    {
        var options = CSharpSource.ParseOptions(project["DefineConstants"], project["LangVersion"]);
        var trees = project
            .Sources.Distinct()
            .AsParallel()
            .AsOrdered()
            .Select(path => CSharpSyntaxTree.ParseText(SourceFile.TextAt(path, project["CodePage"]), options, path));
        return CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(project.Assembly),
            [.. trees],
            project
                .References.Where(File.Exists)
                .Select(path => references.GetValueOrDefault(path) ?? (references[path] = MetadataReference.CreateFromFile(path))),
            new(OutputKind.DynamicallyLinkedLibrary)
        );
    }
}
