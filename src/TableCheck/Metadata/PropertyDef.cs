using System.Reflection.Metadata;

namespace TableCheck.Metadata;

/// <summary>A property that the assembly being read declares.</summary>
internal sealed class PropertyDef(AssemblyImage image, TypeDef owner, PropertyDefinitionHandle handle) : Member(image)
{
    public PropertyDefinitionHandle Handle => handle;

    public override string Name => field ??= Image.Reader.GetString(Row.Name);

    public override TypeDef Owner => CompilerNames.IsExtensionBlock(owner.Name) ? owner.Written : owner;

    public override TypeSig Type => Signature.Return;

    public override bool IsStatic => !Signature.HasThis;

    public override CustomAttributeHandleCollection Attributes => Row.GetCustomAttributes();

    public Signature Signature => field ??= Image.Signatures.Method(Row.Signature);

    public MethodDef? Getter => field ??= Accessor(Row.GetAccessors().Getter);

    public MethodDef? Setter => Accessor(Row.GetAccessors().Setter);

    private PropertyDefinition Row => Image.Reader.GetPropertyDefinition(handle);

    private MethodDef? Accessor(MethodDefinitionHandle accessor)
    {
        if (accessor.IsNil)
            return null;
        var method = Image.Method(accessor);
        // The code of an extension property is a method of the enclosing class.
        return Owner == owner ? method : Owner.FindMethod(method.Name, method.Row.Signature);
    }
}
