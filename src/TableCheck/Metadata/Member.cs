using System.Reflection.Metadata;

namespace TableCheck.Metadata;

/// <summary>A field, property or method of the assembly being read.</summary>
internal abstract class Member(AssemblyImage image)
{
    public AssemblyImage Image { get; } = image;

    public abstract string Name { get; }

    public abstract TypeDef Owner { get; }

    public abstract bool IsStatic { get; }

    /// <summary>The type of the value that it holds or returns.</summary>
    public abstract TypeSig Type { get; }

    public abstract CustomAttributeHandleCollection Attributes { get; }

    /// <summary>As reports name it: <c>Ns.Outer.Inner.Names</c>.</summary>
    public virtual string FullName => Owner.FullName + "." + Name;

    /// <summary>As messages name it: <c>Inner.Names</c>.</summary>
    public virtual string ShortName => Owner.Written.Sig.ShortName + "." + WrittenName;

    /// <summary>The name of the member that the user wrote, which for a lambda, state machine or backing field is another one.</summary>
    public virtual string WrittenName => CompilerNames.Origin(Name) ?? (Name.Contains('.') ? Name : Name.Before('@'));
}
