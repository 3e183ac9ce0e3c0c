using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Metadata;
using TypeKind = TableCheck.Metadata.TypeKind;

namespace TableCheck.Source.CSharp;

/// <summary>Tells the overloads of a method apart by how their parameters' types are written.</summary>
internal static class Overloads
{
    /// <summary>How many parameters of a declaration do not look like those of a method.</summary>
    public static int Distance(MemberDeclarationSyntax written, MethodDef method)
    {
        var block = written.Modifiers.Any(SyntaxKind.StaticKeyword) ? null : written.Parent as ExtensionBlockDeclarationSyntax;
        var own = (written as BaseMethodDeclarationSyntax)?.ParameterList;
        List<ParameterSyntax> parameters = [.. block?.ParameterList?.Parameters ?? [], .. own?.Parameters ?? []];
        var types = method.Signature.Parameters;
        return parameters.Count != types.Length
            ? int.MaxValue
            : parameters.Where((parameter, i) => !Names(parameter.Type, types[i])).Count();
    }

    /// <summary>Whether a type could be what is written, going by its last name.</summary>
    public static bool Names(TypeSyntax? written, TypeSig type) =>
        (written, type) switch
        {
            (_, { Kind: TypeKind.Reference }) => Names(written, type.Element),
            (NullableTypeSyntax optional, _) => Names(optional.ElementType, type.Name == "System.Nullable`1" ? type.Element : type),
            (ArrayTypeSyntax array, { Kind: TypeKind.Vector or TypeKind.Array }) => Names(array.ElementType, type.Element),
            (PredefinedTypeSyntax keyword, _) => keyword.Keyword.Text == type.Spelling,
            (NameSyntax name, _) => type.Kind is TypeKind.TypeParameter or TypeKind.MethodParameter
                || CSharpFile.NameOf(name) == type.ShortName,
            _ => false,
        };
}
