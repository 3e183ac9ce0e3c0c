using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;
using TableCheck.Reporting;
using TableCheck.Source;
using TableCheck.Source.CSharp;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Annotating;

/// <summary>Turns proposals into edits: the attributes, the marks on enums, and the package wherever an edited file is compiled.</summary>
/// <param name="surveys">Every compilation.</param>
/// <param name="files">What may be edited.</param>
/// <param name="compilations">Says what names mean.</param>
/// <param name="ownEmbedding">The projects that declare their own <c>EmbeddedAttribute</c>.</param>
internal sealed class Draft(List<Survey> surveys, EditableFiles files, Compilations compilations, HashSet<string> ownEmbedding)
{
    private readonly Dictionary<EditableFile, AttributeWriter> writers = [];
    private readonly Dictionary<string, List<BuiltProject>> compilers = [];

    /// <summary>Otherwise attributes are named in full where their namespace is not imported.</summary>
    public bool AddsUsings { get; init; }

    public ChangeSet Changes { get; } = new();

    public List<Proposal> Written { get; } = [];

    public List<EnumMark> Marks { get; } = [];

    public List<Leftover> Left { get; } = [];

    /// <summary>The project files that gain the package.</summary>
    public HashSet<string> Gated { get; } = [];

    public Draft Write(List<Proposal> proposals, bool marksEnums)
    {
        var possible = proposals.FindAll(IsPossible);
        var enums = possible
            .Where(proposal => marksEnums && proposal is { IsAddition: false, Attribute: Proposal.TableFor })
            .Select(proposal => proposal.Enum);
        foreach (var info in enums.DistinctBy(info => info.MetadataName))
            Mark(info, possible.FindAll(proposal => proposal.Layouts.Exists(layout => layout.Enum.MetadataName == info.MetadataName)));
        possible.ForEach(Write);
        foreach (var (file, writer) in writers)
            Changes.Add(file, writer.Edits());
        return this;
    }

    private static SyntaxNode NodeAt(SemanticModel model, int position) => model.SyntaxTree.GetRoot().FindToken(position).Parent!;

    // The name that a type has at a place; null if it cannot be named there.
    private static string? NameAt(SemanticModel model, int position, string metadataName, string? member = null)
    {
        var type = model.Compilation.GetTypesByMetadataName(metadataName).FirstOrDefault(symbol => model.IsAccessible(position, symbol));
        return type is null || type.IsGenericType || (member is not null && model.LookupSymbols(position, type, member).IsEmpty)
            ? null
            : type.ToMinimalDisplayString(model, position, SymbolDisplayFormat.MinimallyQualifiedFormat);
    }

    // A generator's enum is not in the compilation, and is named in full.
    private static string? NameAt(SemanticModel model, int position, EnumInfo info) =>
        model.Compilation.GetTypesByMetadataName(info.MetadataName).IsEmpty
            ? "global::" + info.FullName
            : NameAt(model, position, info.MetadataName);

    private static string? LengthAt(SemanticModel model, int position, string type, string name) =>
        model.LookupSymbols(position, name: name) is [{ ContainingType: { } owner }]
        && SymbolEqualityComparer.Default.Equals(owner.OriginalDefinition, model.Compilation.GetTypeByMetadataName(type))
            ? AttributeText.Identifier(name)
        : NameAt(model, position, type, name) is { } qualifier ? $"{qualifier}.{AttributeText.Identifier(name)}"
        : null;

    private bool IsPossible(Proposal proposal)
    {
        var obstacle =
            proposal.Site is var (source, position) ? ObstacleTo(source, proposal.Project) ?? ObstacleTo(proposal, source, position)
            : proposal.Project.IsCSharp ? "its declaration was not found"
            : "only C# is edited";
        var isRazor = Path.GetExtension(proposal.Location?.File) is ".razor" or ".cshtml";
        var package =
            (isRazor ? " with '@using TableCheck' at the top" : "")
            + (
                proposal.Project.HasPackage || (proposal.Project.IsCSharp && !isRazor)
                    ? ""
                    : $", and add the package {PackageReferences.Package}"
            );
        if (obstacle is not null)
            Left.Add(
                new(
                    proposal.Member,
                    proposal.Location,
                    $"{proposal.Name} was skipped, as {obstacle}. Write {AttributeText.ToPaste(proposal)} on it{package}."
                )
            );
        return obstacle is null;
    }

    private string? ObstacleTo(Proposal proposal, SourceFile source, int position)
    {
        var model = compilations.ModelOf(proposal.Project, source.Path);
        return model.SyntaxTree.ToString() != source.Text ? $"{Path.GetFileName(source.Path)} {EditableFile.Changed}"
            : proposal.Layouts.Find(layout => NameAt(model, position, layout.Enum) is null) is { } hidden
                ? $"an attribute cannot name '{hidden.Enum.Name}' there"
            : proposal.Length is var (type, name) && LengthAt(model, position, type, name) is null
                ? $"an attribute cannot name '{name}' there"
            : !files
                .Open(source, proposal.Project)
                .CanHold(
                    proposal.Length
                        + string.Concat(
                            proposal.Layouts.SelectMany(layout =>
                                layout.Enum.Fields.Select(field => field.Name).Append(layout.Enum.FullName)
                            )
                        )
                )
                ? "the file's encoding cannot hold the enum's names"
            : AttributeWriter.ObstacleTo(NodeAt(model, position))
                ?? (proposal.Comments is var (rows, _) ? files.ObstacleTo(rows, proposal.Project) : null);
    }

    // A linked file needs the package in every project that compiles it.
    private string? ObstacleTo(SourceFile source, BuiltProject project) =>
        files.ObstacleTo(source, project)
        ?? CompilersOf(source.Path)
            .Where(other => !other.HasPackage)
            .Select(ObstacleToPackage)
            .FirstOrDefault(obstacle => obstacle is not null)
        ?? CompilersOf(source.Path)
            .SelectMany(other => PackageReferences.For(other, files))
            .Where(change => change.File.Obstacle is not null || change.Edit is null)
            .Select(change => $"{Path.GetFileName(change.File.Path)} {change.File.Obstacle ?? "has no place for the package"}")
            .FirstOrDefault();

    private string? ObstacleToPackage(BuiltProject project) =>
        project.UsesPackagesConfig ? $"{project.Name} uses packages.config and lacks the package {PackageReferences.Package}"
        : PackageReferences.For(project, files).Exists(change => !files.IsOurs(change.File.Path))
            ? $"the packages of {project.Name} are managed outside the repository"
        : null;

    private List<BuiltProject> CompilersOf(string path) =>
        compilers.GetValueOrDefault(path)
        ?? (
            compilers[path] = [
                .. surveys
                    .Select(survey => survey.Project)
                    .Where(project =>
                        project.Sources.Exists(other =>
                            Path.GetFileName(other) == Path.GetFileName(path) && Repository.RealPath(other) == Repository.RealPath(path)
                        )
                    ),
            ]
        );

    private void Mark(EnumInfo info, List<Proposal> proposals)
    {
        var marks = EnumMarks.For(proposals, info);
        if (
            marks.Count == 0
            || surveys.Exists(survey => survey.NamedEnums.Contains(info.MetadataName))
            || surveys.FindAll(survey => survey.DeclaredEnums.Contains(info.MetadataName))
                is not [{ Project: { IsCSharp: true } project }, ..] declarers
            || declarers.Exists(other => other.Project.Path != project.Path)
            || compilations.Of(project).Assembly.GetTypeByMetadataName(info.MetadataName)?.DeclaringSyntaxReferences is not [var reference]
        )
            return;
        var source = new SourceFile(
            reference.SyntaxTree.FilePath,
            () => SourceFile.Bytes(reference.SyntaxTree.FilePath),
            project["CodePage"]
        );
        var members = ((EnumDeclarationSyntax)reference.GetSyntax()).Members.ToDictionary(member => member.Identifier.ValueText);
        if (
            source.Text != reference.SyntaxTree.ToString()
            || ObstacleTo(source, project) is not null
            || !marks.TrueForAll(mark => members.ContainsKey(mark.Field.Name))
        )
            return;
        marks.ForEach(mark =>
            WriterOf(source, project).Add(compilations.ModelOf(project, source.Path), members[mark.Field.Name], mark.Attribute)
        );
        Marks.AddRange(marks);
    }

    private void Write(Proposal proposal)
    {
        var (source, position) = proposal.Site!.Value;
        var model = compilations.ModelOf(proposal.Project, source.Path);
        var node = NodeAt(model, position);
        if (proposal.IsAddition)
        {
            var arguments = CSharpDeclaration.AttributeOn(node, "TableFor")?.ArgumentList?.Arguments;
            // An attribute that several variables share, or that turns labels off, is left as it is.
            if (
                arguments is not [.., var last]
                || node.Parent is VariableDeclarationSyntax { Variables.Count: > 1 }
                || arguments.Value.Any(argument => argument.NameEquals?.Name.Identifier.Text == "Labels")
            )
                return;
            Changes.Add(files.Open(source, proposal.Project), [TextEdit.Insert(last.Span.End, ", Labels = true")]);
        }
        else if (proposal.Length is var (owner, constant))
        {
            var holes = proposal.AllowNull ? ", AllowNull = true" : "";
            WriterOf(source, proposal.Project).Add(model, node, $"TableLength({LengthAt(model, position, owner, constant)}{holes})");
        }
        else
        {
            var marked = Marks
                .Where(mark => mark.Enum.MetadataName == proposal.Enum.MetadataName)
                .Select(mark => mark.Field.Value)
                .ToHashSet();
            var rowType = proposal is { RowType: { } type, Evidence.Key: { } key } ? NameAt(model, position, type, key.Name) : null;
            WriterOf(source, proposal.Project)
                .Add(model, node, new AttributeText("C#", info => NameAt(model, position, info)!).Of(proposal, marked, rowType));
        }
        if (proposal.Comments is var (rows, comments))
            Changes.Add(files.Open(rows, proposal.Project), comments);
        Written.Add(proposal);
    }

    private AttributeWriter WriterOf(SourceFile source, BuiltProject project)
    {
        foreach (var compiler in CompilersOf(source.Path).Where(other => !other.HasPackage && Gated.Add(other.Path)))
        {
            var projectFile = files.Open(compiler.Path, compiler);
            if (ownEmbedding.Contains(compiler.Path) && PackageReferences.WithoutEmbedding(projectFile.Text) is { } setting)
                Changes.Add(projectFile, [setting]);
            PackageReferences.For(compiler, files).ForEach(change => Changes.Add(change.File, [change.Edit!]));
        }
        var file = files.Open(source, project);
        return writers.GetValueOrDefault(file) ?? (writers[file] = new(file.Text, AddsUsings));
    }
}
