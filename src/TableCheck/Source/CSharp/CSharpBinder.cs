using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;
using TypeKind = TableCheck.Metadata.TypeKind;

namespace TableCheck.Source.CSharp;

/// <summary>
/// A compilation of the assembly's source, which says what each name means. Making it parses every file, so it is made only when asked.
/// No generator is run: what one wrote is taken from the PDB.
/// </summary>
internal sealed class CSharpBinder(CSharpSource source, SourceFiles files, AssemblyImage image) : IDisposable
{
    private readonly List<AssemblyMetadata> openReferences = [];
    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];

    private CSharpCompilation Compilation => field ??= Compile();

    private ILookup<string, TypeDef> Types =>
        field ??= image.Types.Where(type => !type.IsGenerated).ToLookup(type => SymbolNames.Comparable(type.Sig.Name));

    public void Dispose() => openReferences.ForEach(reference => reference.Dispose());

    /// <summary>False in a file that only <c>#line</c> leads to.</summary>
    public bool Compiles(SyntaxNode node) => Compilation.ContainsSyntaxTree(node.SyntaxTree);

    public SemanticModel ModelOf(SyntaxNode node) =>
        models.GetValueOrDefault(node.SyntaxTree) ?? (models[node.SyntaxTree] = Compilation.GetSemanticModel(node.SyntaxTree));

    /// <summary>For two of one full name. A project may declare an enum that one of its references has too.</summary>
    public bool IsSameEnum(INamedTypeSymbol symbol, EnumInfo info)
    {
        var isDeclaredHere = Types[SymbolNames.Of(symbol)].Any(type => type.Facts.Enum == info);
        return isDeclaredHere == SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, Compilation.Assembly);
    }

    /// <summary>What a declaration was compiled to; null if the assembly has no such member.</summary>
    public Member? MemberOf(SyntaxNode declaration) => MemberOf(SymbolOf(declaration));

    /// <summary>Whether a declaration is that of a member, or of the property that it is an accessor of.</summary>
    public bool Declares(SyntaxNode declaration, Member member)
    {
        var symbol = SymbolOf(declaration);
        ISymbol?[] symbols = symbol is IPropertySymbol property ? [property, property.GetMethod, property.SetMethod] : [symbol];
        var code = member is PropertyDef compiled ? compiled.Getter ?? compiled.Setter : member;
        return symbols.Select(MemberOf).Any(found => found is not null && (found == member || found == code));
    }

    /// <summary>False only if the ID of a documentation comment, such as <c>M:T.Of(System.Int32)</c>, names other members.</summary>
    public bool MayBeNamedBy(SyntaxNode declaration, string id)
    {
        var named = DocumentationCommentId.GetSymbolsForDeclarationId(id, Compilation);
        if (named.IsEmpty || SymbolOf(declaration) is not { } symbol)
            return true;
        var definition = (symbol as IMethodSymbol)?.PartialDefinitionPart ?? symbol;
        return named.Contains(definition, SymbolEqualityComparer.Default);
    }

    // Overloads cannot be told apart if the types of their parameters do not bind.
    private static MethodDef? OnlyOne(IEnumerable<MethodDef> methods) => methods.ToList() is [var only] ? only : null;

    private static bool HasParameters(Signature signature, List<IParameterSymbol> parameters) =>
        signature.Parameters.Length == parameters.Count && parameters.Zip(signature.Parameters, IsOfType).All(isSame => isSame);

    private static bool IsOfType(IParameterSymbol parameter, TypeSig type) =>
        parameter.RefKind == RefKind.None
            ? type.Kind != TypeKind.Reference && SymbolNames.AreSame(parameter.Type, type)
            : type.Kind == TypeKind.Reference && SymbolNames.AreSame(parameter.Type, type.Element);

    private ISymbol? SymbolOf(SyntaxNode declaration)
    {
        if (!Compiles(declaration))
            return null;
        if (declaration is not PrimaryConstructorBaseTypeSyntax { Parent.Parent: TypeDeclarationSyntax type })
            return ModelOf(declaration).GetDeclaredSymbol(declaration);
        var constructors = ModelOf(type).GetDeclaredSymbol(type)?.InstanceConstructors ?? [];
        return constructors.FirstOrDefault(constructor =>
            constructor.DeclaringSyntaxReferences.Any(written => written.GetSyntax() == type)
        );
    }

    private Member? MemberOf(ISymbol? symbol)
    {
        if (symbol?.ContainingType is not { } owner)
            return null;
        var isExtension = SymbolNames.IsExtensionBlock(owner);
        if (isExtension && symbol is IPropertySymbol extension)
            return MemberOf(extension.GetMethod ?? extension.SetMethod);
        var namesakes = Types[SymbolNames.Of(isExtension ? owner.ContainingType : owner)]
            .SelectMany(type => type.Named(symbol.MetadataName));
        return symbol switch
        {
            IMethodSymbol method => OnlyOne(namesakes.OfType<MethodDef>().Where(compiled => IsCompiledFrom(compiled, method))),
            IPropertySymbol property => namesakes
                .OfType<PropertyDef>()
                .FirstOrDefault(compiled => HasParameters(compiled.Signature, [.. property.Parameters])),
            _ => namesakes.OfType<FieldDef>().FirstOrDefault(),
        };
    }

    // Conversions differ only in what they return.
    private bool IsCompiledFrom(MethodDef compiled, IMethodSymbol method)
    {
        var block = SymbolNames.IsExtensionBlock(method.ContainingType) ? method.ContainingType : null;
        List<IParameterSymbol> parameters = [.. method.Parameters];
        if (block is not null && !method.IsStatic && ReceiverOf(block) is { } receiver)
            parameters.Insert(0, receiver);
        return compiled.Row.GetGenericParameters().Count == method.Arity + (block?.Arity ?? 0)
            && HasParameters(compiled.Signature, parameters)
            && (method.MethodKind != MethodKind.Conversion || SymbolNames.AreSame(method.ReturnType, compiled.Type));
    }

    // The oldest Roslyn that is supported has no property for it.
    private IParameterSymbol? ReceiverOf(INamedTypeSymbol extensionBlock) =>
        extensionBlock.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax()
            is TypeDeclarationSyntax { ParameterList.Parameters: [var receiver] }
            ? ModelOf(receiver).GetDeclaredSymbol(receiver)
            : null;

    private CSharpCompilation Compile()
    {
        // With the assembly's name and key, it sees the internals of the assemblies that have it as a friend.
        var key = image.Reader.IsAssembly ? image.Reader.GetBlobContent(image.Reader.GetAssemblyDefinition().PublicKey) : [];
        // Top-level statements bind only in an application, and a library binds just as well in one.
        var options = new CSharpCompilationOptions(
            OutputKind.ConsoleApplication,
            allowUnsafe: true,
            cryptoPublicKey: key
        ).WithAssemblyIdentityComparer(DesktopAssemblyIdentityComparer.Default);
        var trees = source.ParseAll(files.InCSharp).Select(file => file.Root.SyntaxTree);
        var references = image.References.ForCompiling(image).Select(Open).OfType<MetadataReference>();
        return CSharpCompilation.Create(image.Name, trees, references, options);
    }

    // Mapped into memory and not read, since most of each is never looked at. So it must be closed.
    private PortableExecutableReference? Open(string path)
    {
        try
        {
            openReferences.Add(AssemblyMetadata.CreateFromFile(path));
            return openReferences[^1].GetReference(filePath: path);
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            return null;
        }
    }
}
