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

    /// <summary>For an extension property of an instance, the static method that is given the receiver and gives the value.</summary>
    public MethodDef? ExtensionGetter
    {
        get
        {
            if (Owner == owner || IsStatic)
                return null;
            var getters = Owner.Named("get_" + Name).OfType<MethodDef>().Where(method => method.Signature.Parameters is [_]).ToList();
            return getters.Find(getter => getter.Signature.Parameters[0].Identity == Receiver()?.Identity) ?? getters.FirstOrDefault();
        }
    }

    private PropertyDefinition Row => Image.Reader.GetPropertyDefinition(handle);

    // An attribute names a nested type, whose one method has the receiver as its parameter.
    private TypeSig? Receiver()
    {
        var isMarked = Image.Reader.HasAttribute(Attributes, MetadataNames.CompilerServices, "ExtensionMarkerAttribute", out var arguments);
        var name = isMarked ? arguments.ReadSerializedString() : null;
        var marker = owner.Row.GetNestedTypes().Select(Image.Type).FirstOrDefault(nested => nested.Name == name);
        return marker?.Methods.FirstOrDefault()?.Signature.Parameters.FirstOrDefault();
    }

    private MethodDef? Accessor(MethodDefinitionHandle accessor)
    {
        if (accessor.IsNil)
            return null;
        var method = Image.Method(accessor);
        // The code of an extension property is a method of the enclosing class.
        return Owner == owner ? method : Owner.FindMethod(method.Name, method.Row.Signature);
    }
}
