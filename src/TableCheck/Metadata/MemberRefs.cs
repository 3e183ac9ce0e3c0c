using System.Reflection.Metadata;

namespace TableCheck.Metadata;

/// <summary>A field as code names it. <see cref="Definition"/> is null if another assembly declares it.</summary>
internal sealed class FieldRef(TypeSig owner, string name, TypeSig declaredType, FieldDef? definition)
{
    public TypeSig Owner => owner;

    public string Name => name;

    public FieldDef? Definition => definition;

    public TypeSig Type => field ??= declaredType.Substitute(owner.Arguments, []);

    public string ShortName => definition?.ShortName ?? owner.ShortName + "." + name;

    public FieldRef Substitute(TypeSig[] typeArguments, TypeSig[] methodArguments) =>
        owner.IsOpen ? new(owner.Substitute(typeArguments, methodArguments), name, declaredType, definition) : this;
}

/// <summary>Where the library models keep what they have found out from a method's name, since every call asks.</summary>
internal sealed class LibraryAnswers
{
    public bool? IsCovered { get; set; }
    public bool? NeverReturns { get; set; }
}

/// <summary>A method as code calls it. <see cref="Definition"/> is null if another assembly declares it.</summary>
internal sealed class MethodRef(TypeSig owner, string name, Signature signature, MethodDef? definition, TypeSig[] typeArguments)
{
    public TypeSig Owner => owner;

    public string Name => name;

    public Signature Signature => signature;

    public MethodDef? Definition => definition;

    public TypeSig[] TypeArguments => typeArguments;

    public bool HasThis => signature.HasThis;

    /// <summary>Where the library models keep the model of this overload, once they have looked it up.</summary>
    public Delegate? Model { get; set; }

    /// <summary>Shared by the instances of one generic method.</summary>
    public LibraryAnswers Library
    {
        get => field ??= new();
        private init;
    }

    /// <summary>Its name and its parameters' types as they were declared, which together name one overload.</summary>
    public (string Name, string Parameters) Overload => (name, signature.ParameterList);

    public bool IsConstructor => name == ".ctor";

    /// <summary>Counting <c>this</c>.</summary>
    public int ArgumentCount => signature.Parameters.Length + (HasThis ? 1 : 0);

    public bool ReturnsValue => signature.Return.Primitive != PrimitiveTypeCode.Void;

    public TypeSig Return => field ??= signature.Return.Substitute(owner.Arguments, typeArguments);

    public string ShortName => field ??= definition?.ShortName ?? owner.ShortName + Suffix(name);

    /// <summary>What follows the type's name when a message names a method: accessors go by their property.</summary>
    public static string Suffix(string method) =>
        method switch
        {
            ".ctor" or ".cctor" => "()",
            _ when method.HasPrefix("get_") || method.HasPrefix("set_") => "." + method[4..],
            _ => "." + method,
        };

    /// <summary>Only for such a method is it worth opening another assembly, to see whether it is marked as never returning.</summary>
    public static bool IsNamedLikeThrowHelper(string method) =>
        (method.HasPart("Throw") && !method.HasPrefix("ThrowIf")) || method.HasPrefix("Fail") || method.HasPrefix("Unreachable");

    /// <summary>The type of an argument, counting <c>this</c> as the first.</summary>
    public TypeSig ArgumentType(int position) =>
        (HasThis ? position - 1 : position) switch
        {
            < 0 => owner,
            var index when index < signature.Parameters.Length => signature.Parameters[index].Substitute(owner.Arguments, typeArguments),
            _ => TypeSig.Object,
        };

    public MethodRef Substitute(TypeSig[] ownerArguments, TypeSig[] methodArguments) =>
        owner.IsOpen || (typeArguments.Length > 0 && Array.Exists(typeArguments, argument => argument.IsOpen))
            ? new(
                owner.Substitute(ownerArguments, methodArguments),
                name,
                signature,
                definition,
                TypeSig.Substitute(typeArguments, ownerArguments, methodArguments)
            )
            {
                Library = Library,
            }
            : this;
}
