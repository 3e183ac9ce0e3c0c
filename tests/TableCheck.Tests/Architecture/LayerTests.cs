using TableCheck.Evaluation;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Tests.Architecture;

/// <summary>Which folder of the engine may use which, checked on the compiled code. Each folder is a namespace.</summary>
[TestClass]
public class LayerTests
{
    private static readonly List<(string User, string Used)> Uses = ReadUses();

    [TestMethod]
    public void Each_folder_uses_only_those_before_it_in_the_architecture()
    {
        var stages = File.ReadLines(Path.Combine(Workspace.Repository, "docs/architecture.md"))
            .SkipWhile(line => line != "## Stages")
            .Skip(1)
            .TakeWhile(line => !line.HasPrefix("#"))
            .Where(line => line.HasPrefix("| `"))
            .Select(line => line.Split('`')[1])
            .ToList();
        var folders = Uses.Select(use => FolderOf(use.User)).OfType<string>().Distinct().ToList();

        CollectionAssert.AreEquivalent(stages, folders);
        AssertNone(use => FolderOf(use.User) is { } user && FolderOf(use.Used) is { } used && stages.IndexOf(used) > stages.IndexOf(user));
        AssertNone(use => FolderOf(use.User) is not null && use.Used == typeof(Checker).FullName);
    }

    [TestMethod]
    [DataRow("TableCheck.", "Microsoft.Build.")]
    [DataRow("TableCheck.Reads.Links.", "TableCheck.Reads.Verdicts.")]
    [DataRow("TableCheck.Reads.Links.", "TableCheck.Evaluation.Evaluator")]
    [DataRow("TableCheck.Evaluation.Changes.", "TableCheck.Evaluation.Evaluator")]
    [DataRow("TableCheck.Evaluation.Memory.", "TableCheck.Evaluation.Run")]
    [DataRow("TableCheck.Evaluation.ControlFlow.", "TableCheck.Evaluation.Run")]
    [DataRow("TableCheck.Rules.Inferred.", "TableCheck.Rules.Annotated.")]
    [DataRow("TableCheck.Rules.Inferred.", "TableCheck.Rules.Changed.")]
    [DataRow("TableCheck.Rules.Changed.", "TableCheck.Rules.Annotated.")]
    [DataRow("TableCheck.Rules.Changed.", "TableCheck.Rules.Inferred.")]
    [DataRow("TableCheck.Rules.Annotated.", "TableCheck.Rules.Changed.")]
    [DataRow("TableCheck.Rules.Annotated.", "TableCheck.Rules.Inferred.")]
    public void One_part_does_without_another(string user, string used)
    {
        Assert.IsTrue(Uses.Exists(use => use.User.HasPrefix(user)));
        AssertNone(use => use.User.HasPrefix(user) && use.Used.HasPrefix(used));
    }

    [TestMethod]
    public void Only_the_folders_for_CSharp_load_Roslyn()
    {
        var users = Uses.FindAll(use => use.Used.HasPrefix("Microsoft.CodeAnalysis.")).Select(use => use.User[..use.User.LastIndexOf('.')]);
        Assert.AreEqual("TableCheck.Places.CSharp, TableCheck.Source.CSharp", string.Join(", ", users.Distinct().Order()));
    }

    private static void AssertNone(Predicate<(string User, string Used)> isForbidden) =>
        Assert.AreEqual("", string.Join("\n", Uses.FindAll(isForbidden).Select(use => $"{use.User} uses {use.Used}")));

    private static string? FolderOf(string type) => type.Split('.') is ["TableCheck", var folder, _, ..] ? folder : null;

    private static List<(string, string)> ReadUses()
    {
        using var image = AssemblyImage.Open(typeof(Evaluator).Assembly.Location, Compiled.ReferencesWith());
        var code = new AssemblyCode(image, CancellationToken.None);
        var uses =
            from type in image.Types
            where type.Sig.Name.HasPrefix("TableCheck.")
            from used in type
                .Fields.Select(field => field.Type)
                .Concat(type.Methods.SelectMany(method => TypesIn(code, method)))
                .SelectMany(Parts)
            select (type.Sig.Name.Before('+'), used.Name.Before('+'));
        return [.. uses.Distinct()];
    }

    private static IEnumerable<TypeSig> Parts(TypeSig type) => type.Arguments.SelectMany(Parts).Append(type);

    private static IEnumerable<TypeSig> TypesIn(AssemblyCode code, MethodDef method)
    {
        List<TypeSig> types = [method.Type, .. method.Signature.Parameters];
        for (var at = 0; method.HasBody && code.Of(method) is var body && at < body.Exit; at++)
            types.AddRange(
                body[at].UsesField ? [body.FieldAt(at).Owner]
                : body[at].UsesMethod ? [body.MethodAt(at).Owner]
                : []
            );
        return types;
    }
}
