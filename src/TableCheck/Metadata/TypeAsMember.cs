using System.Reflection.Metadata;

namespace TableCheck.Metadata;

/// <summary>A type where it is what an attribute stands on, or what a finding is about. It is its own owner.</summary>
internal sealed class TypeAsMember(TypeDef type) : Member(type.Image)
{
    public override string Name => type.Sig.ShortName;

    public override TypeDef Owner => type;

    public override bool IsStatic => true;

    public override TypeSig Type => type.Sig;

    public override CustomAttributeHandleCollection Attributes => type.Row.GetCustomAttributes();

    public override string FullName => type.FullName;

    public override string ShortName => Name;
}
