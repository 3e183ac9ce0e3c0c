using Microsoft.Build.Framework;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace TableCheck.Benchmarks;

/// <summary>The other way to build such a gate, at its cheapest: make a Roslyn compilation and read its fields' attributes.</summary>
public sealed class CompileAgain : Microsoft.Build.Utilities.Task
{
    public string[] Sources { get; set; } = [];

    public string[] References { get; set; } = [];

    public override bool Execute()
    {
        var compilation = CSharpCompilation.Create(
            "Again",
            Sources.Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
            References.Select(path => MetadataReference.CreateFromFile(path))
        );
        var tables = compilation
            .Assembly.GlobalNamespace.GetTypeMembers()
            .SelectMany(type => type.GetMembers())
            .OfType<IFieldSymbol>()
            .SelectMany(field => field.GetAttributes())
            .Count(attribute => attribute is { AttributeClass.Name: "TableForAttribute", ConstructorArguments.Length: 1 });
        Log.LogMessage(MessageImportance.Low, "{0} tables", tables);
        return tables > 0;
    }
}
