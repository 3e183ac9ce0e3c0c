using Microsoft.CodeAnalysis;
using TableCheck.Metadata;
using TypeKind = TableCheck.Metadata.TypeKind;

namespace TableCheck.Source.CSharp;

/// <summary>Compares Roslyn's types with those in metadata.</summary>
internal static class SymbolNames
{
    /// <summary>A name from metadata, as <see cref="Of"/> gives it.</summary>
    public static string Comparable(string metadataName) => CompilerNames.WithoutPathHash(metadataName);

    /// <summary>Such as <c>Ns.Outer+Inner`1</c>.</summary>
    public static string Of(INamedTypeSymbol type)
    {
        var name = Comparable(type.MetadataName);
        if (type.ContainingType is { } outer)
            return $"{Of(outer)}+{name}";
        for (var space = type.ContainingNamespace; space is { IsGlobalNamespace: false }; space = space.ContainingNamespace)
            name = $"{space.MetadataName}.{name}";
        return name;
    }

    /// <summary>A type that does not bind may be any.</summary>
    public static bool AreSame(ITypeSymbol symbol, TypeSig type) =>
        symbol switch
        {
            IErrorTypeSymbol or IFunctionPointerTypeSymbol => true,
            IDynamicTypeSymbol => type.Name == TypeSig.Object.Name,
            IArrayTypeSymbol array => type.Kind is TypeKind.Vector or TypeKind.Array
                && type.Number == array.Rank
                && AreSame(array.ElementType, type.Element),
            IPointerTypeSymbol pointer => type.Kind == TypeKind.Pointer && AreSame(pointer.PointedAtType, type.Element),
            ITypeParameterSymbol parameter => type.Kind is TypeKind.TypeParameter or TypeKind.MethodParameter && IsAt(parameter, type),
            INamedTypeSymbol named => Of(named) == Comparable(type.Name) && AreSame([.. ArgumentsOf(named)], type.Arguments),
            _ => false,
        };

    /// <summary>Whether a type is the block <c>extension(...) { }</c>, whose members are compiled into the class around it.</summary>
    public static bool IsExtensionBlock(INamedTypeSymbol type) => type.Name.Length == 0 && type.ContainingType is { IsStatic: true };

    private static bool AreSame(List<ITypeSymbol> symbols, TypeSig[] types) =>
        symbols.Count == types.Length && symbols.Zip(types, AreSame).All(isSame => isSame);

    // Metadata counts the type parameters of enclosing types first, and gives those of an extension block to each of its methods.
    private static bool IsAt(ITypeParameterSymbol parameter, TypeSig type)
    {
        var owner = parameter.ContainingType;
        if (IsExtensionBlock(owner))
            return type.Number == parameter.Ordinal + (parameter.DeclaringMethod is null ? 0 : owner.Arity);
        if (parameter.DeclaringMethod is not null)
            return type.Kind == TypeKind.MethodParameter && type.Number == parameter.Ordinal;
        return type.Kind == TypeKind.TypeParameter && type.Number == parameter.Ordinal + ArgumentsOf(owner.ContainingType).Count();
    }

    private static IEnumerable<ITypeSymbol> ArgumentsOf(INamedTypeSymbol? type) =>
        type is null ? [] : ArgumentsOf(type.ContainingType).Concat(type.TypeArguments);
}
