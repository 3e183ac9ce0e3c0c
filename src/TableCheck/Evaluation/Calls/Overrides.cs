using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Calls;

/// <summary>Finds the method that a virtual call runs.</summary>
internal static class Overrides
{
    /// <summary>Null if the receiver's type, or its override, is not known.</summary>
    public static MethodRef? Resolve(MethodRef method, Value receiver) =>
        receiver switch
        {
            _ when method.Definition is { CanBeOverridden: false } => method,
            Instance instance => Find(method, instance.Type),
            Box box => Find(method, box.Type),
            Collection or Text or Token when method.Definition is null => method,
            _ => null,
        };

    public static MethodRef? Find(MethodRef method, TypeSig receiver)
    {
        foreach (var type in TypeDef.Lineage(receiver))
        {
            var definition = type.Definition!;
            if (Explicit(method, type) is { } implementation)
                return Instantiate(implementation, type, method);
            foreach (var member in definition.Named(method.Name))
            {
                if (
                    member is not MethodDef candidate
                    || (!candidate.IsVirtual && !candidate.IsStatic)
                    || !Matches(Instantiate(candidate, type, method), method)
                )
                    continue;
                return candidate.HasBody && IsSure(candidate, type, method) ? Instantiate(candidate, type, method) : null;
            }
        }
        return null;
    }

    // A method that starts a slot of its own may hide the one that is called, or not implement the interface.
    private static bool IsSure(MethodDef candidate, TypeSig type, MethodRef called)
    {
        if (candidate == called.Definition)
            return true;
        var isInterface = called.Owner.Definition is { } declarer ? declarer.Base is null : called.Owner.Name != "System.Object";
        return isInterface ? !candidate.IsNewSlot || Implements(type, called.Owner) : !candidate.IsNewSlot && !IsHidden(type, called);
    }

    private static bool Implements(TypeSig type, TypeSig contract)
    {
        var (definition, image) = (type.Definition!, type.Definition!.Image);
        foreach (var handle in definition.Row.GetInterfaceImplementations())
        {
            if (image.TypeOf(image.Reader.GetInterfaceImplementation(handle).Interface).Name == contract.Name)
                return true;
        }
        return false;
    }

    private static bool IsHidden(TypeSig type, MethodRef method) =>
        TypeDef
            .Lineage(type)
            .TakeWhile(ancestor => ancestor.Definition != method.Owner.Definition)
            .SelectMany(ancestor => ancestor.Definition!.Named(method.Name))
            .Any(member => member is MethodDef { IsVirtual: true, IsNewSlot: true });

    private static MethodDef? Explicit(MethodRef method, TypeSig type)
    {
        var image = type.Definition!.Image;
        foreach (var handle in type.Definition.Row.GetMethodImplementations())
        {
            var implementation = image.Reader.GetMethodImplementation(handle);
            var declared = image.MethodOf(implementation.MethodDeclaration).Substitute(type.Arguments, []);
            if (
                declared.Name == method.Name
                && declared.Owner.Identity == method.Owner.Identity
                && Matches(new(declared.Owner, declared.Name, declared.Signature, null, method.TypeArguments), method)
            )
            {
                return image.MethodOf(implementation.MethodBody).Definition;
            }
        }
        return null;
    }

    private static MethodRef Instantiate(MethodDef method, TypeSig owner, MethodRef called) =>
        new(owner, method.Name, method.Signature, method, called.TypeArguments);

    private static bool Matches(MethodRef left, MethodRef right)
    {
        if (left.ArgumentCount != right.ArgumentCount || left.Return.Identity != right.Return.Identity)
            return false;
        for (var i = left.HasThis ? 1 : 0; i < left.ArgumentCount; i++)
        {
            if (left.ArgumentType(i).Identity != right.ArgumentType(i).Identity)
                return false;
        }
        return true;
    }
}
