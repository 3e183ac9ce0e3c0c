using System.Reflection;
using TableCheck.Metadata;

namespace TableCheck.Tests.Library;

/// <summary>Types and methods that reflection found, as the engine would read them from an assembly that uses them.</summary>
internal sealed class Reflected(AssemblyImage image)
{
    private readonly Dictionary<Type, TypeSig> known = [];

    public TypeSig Of(Type type) => known.GetValueOrDefault(type) ?? (known[type] = Read(type));

    public MethodRef Of(MethodBase method)
    {
        var declared = method.Module.ResolveMethod(method.MetadataToken)!;
        var signature = new Signature(
            !method.IsStatic,
            Of((declared as MethodInfo)?.ReturnType ?? typeof(void)),
            [.. declared.GetParameters().Select(parameter => Of(parameter.ParameterType))]
        );
        return new(
            Of(method.DeclaringType!),
            method.Name,
            signature,
            null,
            method.IsGenericMethod ? [.. method.GetGenericArguments().Select(Of)] : []
        );
    }

    private TypeSig Read(Type type) =>
        type switch
        {
            { IsGenericParameter: true } => TypeSig.Parameter(
                type.IsGenericMethodParameter ? TypeKind.MethodParameter : TypeKind.TypeParameter,
                type.GenericParameterPosition
            ),
            { IsFunctionPointer: true } => Of(typeof(nint)),
            { IsSZArray: true } => TypeSig.Around(TypeKind.Vector, Of(type.GetElementType()!)),
            { IsArray: true } => TypeSig.Around(TypeKind.Array, Of(type.GetElementType()!), type.GetArrayRank()),
            { HasElementType: true } => TypeSig.Around(type.IsByRef ? TypeKind.Reference : TypeKind.Pointer, Of(type.GetElementType()!)),
            { IsGenericType: true } => Named(type.GetGenericTypeDefinition()).With([.. type.GetGenericArguments().Select(Of)]),
            _ => Named(type),
        };

    private TypeSig Named(Type type) =>
        PrimitiveNames.Code(type.FullName!) is not 0 and var code
            ? TypeSig.Of(code)
            : image.FindType(type.FullName!)?.Sig
                ?? new(image, type.FullName!, type.Assembly.GetName().Name, null) { SeenAsValueType = type.IsValueType };
}
