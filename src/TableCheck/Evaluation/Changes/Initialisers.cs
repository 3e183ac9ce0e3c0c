using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

/// <summary>Tells the code that initialises a field from the code that runs later.</summary>
internal sealed class Initialisers(AssemblyCode code)
{
    private const int MostCallers = 1000;
    private readonly Dictionary<MethodDef, List<FieldDef>> caches = [];
    private readonly Dictionary<MethodDef, List<MethodDef>?> staticRoots = [];
    private readonly Dictionary<MethodDef, List<MethodDef>?> instanceRoots = [];

    /// <summary>The method that initialises a type's static fields.</summary>
    public static MethodDef? Of(TypeDef type) =>
        (type.StaticConstructor ?? type.Methods.Find(IsInitialiser)) is { HasBody: true, Ref.ArgumentCount: 0 } initialiser
            ? initialiser
            : null;

    /// <summary>The type whose initialiser sets this one's static fields: itself, or in F# the one for its whole file.</summary>
    public TypeSig HomeOf(TypeSig type)
    {
        if (type.Definition is not { StaticConstructor: { HasBody: true } constructor, Self.IsOpen: false })
            return type;
        var body = code.Of(constructor);
        var trigger = body.Exit > 1 && body[1].Op == ILOpCode.Stsfld ? body.FieldAt(1) : null;
        return trigger is { Name: "init@", Owner.Definition: not null } ? trigger.Owner : type;
    }

    /// <summary>Whether a method runs only while this field's type, or its object, is being initialised.</summary>
    public bool Initialises(MethodDef method, FieldDef field)
    {
        // A closure's fields are the variables of the method that makes it.
        if (field is { IsStatic: false, Owner.IsGenerated: true })
            return !method.Owner.IsGenerated && !CompilerNames.IsGenerated(method.Name);
        var found = InitialisersOf(method, field.IsStatic);
        var home = field.IsStatic && found is not null ? HomeOf(field.Owner.Sig).Definition : field.Owner;
        return found is not null && found.TrueForAll(root => root.Owner == home && root.IsStatic == field.IsStatic);
    }

    /// <summary>The initialisers through which alone a method is reached; null if it also runs otherwise.</summary>
    public List<MethodDef>? InitialisersOf(MethodDef method, bool ofStatics)
    {
        if (method.IsVirtual || (method.IsVisibleOutside && !IsInitialiser(method)))
            return null;
        // To a static field, a constructor that only the type's initialiser calls is a helper like any other.
        var roots = ofStatics ? staticRoots : instanceRoots;
        if (!roots.TryGetValue(method, out var found))
            roots[method] = found = RootsOf(method, ofStatics ? caller => caller.IsStatic && IsInitialiser(caller) : IsInitialiser);
        return found;
    }

    /// <summary>Whether every chain of calls that leads to a method passes through one of the given kind.</summary>
    public bool RunsOnlyFrom(MethodDef method, Predicate<MethodDef> isRoot) => RootsOf(method, isRoot) is not null;

    /// <summary>Whether a method is a lambda that is only ever handed straight to a <c>ForEach</c>, which calls it at once.</summary>
    public bool RunsInPlace(MethodDef method) => code.Usages.Of(method) is [{ Op: ILOpCode.Ldftn } usage] && RunsInPlace(usage);

    /// <summary>The fields that a getter fills on first use and that nothing else assigns, unless to empty them.</summary>
    public List<FieldDef> CachesOf(MethodDef getter)
    {
        if (caches.TryGetValue(getter, out var fields))
            return fields;
        caches[getter] = fields = [];
        if (getter.Type is { IsScalar: true, Primitive: not PrimitiveTypeCode.String })
            return fields;
        var body = code.Of(getter);
        for (var at = 0; at < body.Exit; at++)
        {
            if (
                body[at].UsesField
                && code.DefinitionOf(body[at].Operand) is FieldDef { IsReadOnly: false, HasData: false, Owner.IsGenerated: false } field
                && !fields.Contains(field)
                && IsCacheOf(field, getter)
            )
            {
                fields.Add(field);
            }
        }
        return fields;
    }

    // A constructor, or the entry point that F# adds to initialise the values of a program's last file.
    private static bool IsInitialiser(MethodDef method) => method.IsConstructor || (method.IsStatic && method.Name == "main@");

    private bool IsCacheOf(FieldDef field, MethodDef getter)
    {
        var stores = code.Writes(field);
        return stores.Count > 0
            && (field.IsStatic || field.Owner == getter.Owner)
            && !Initialises(getter, field)
            && stores.TrueForAll(store => RunsOnlyFrom(store.Method, caller => caller == getter));
    }

    // Null if the method can also be reached in another way: from outside, through a delegate, or not visibly at all.
    private List<MethodDef>? RootsOf(MethodDef method, Predicate<MethodDef> isRoot)
    {
        List<MethodDef> found = [],
            callers = [];
        HashSet<MethodDef> seen = [];
        var isClosed = Admit(method);
        for (var i = 0; isClosed && i < callers.Count; i++)
            isClosed = code.Usages.All(callers[i], usage => (!usage.MakesDelegate || RunsInPlace(usage)) && Admit(usage.Method));
        return isClosed && found.Count > 0 ? found : null;

        bool Admit(MethodDef caller)
        {
            if (!seen.Add(caller))
                return true;
            var isFound = isRoot(caller);
            (isFound ? found : callers).Add(caller);
            return isFound || (!caller.IsVirtual && !caller.IsVisibleOutside && seen.Count <= MostCallers && code.Usages.IsUsed(caller));
        }
    }

    private bool RunsInPlace(Usage usage)
    {
        // The call follows within a few instructions, so most methods need no analysis.
        const int Nearby = 6;
        var body = code.Of(usage.Method);
        var call = usage.At;
        while (call < Math.Min(usage.At + Nearby, body.Exit - 1) && !body[call].IsCall)
            call++;
        if (
            !body[call].IsCall
            || body.MethodAt(call).ReturnsValue
            || body.MethodAt(call) is not { Name: "ForEach", Owner.Name: "System.Array" or "System.Collections.Generic.List`1" }
        )
            return false;
        return Array.TrueForAll(code.FlowOf(usage.Method).Uses(usage.At + 1), use =>
            use.At == call || (body[use.At].StoresField && body.FieldAt(use.At).Definition is { Owner.IsGenerated: true })
        );
    }
}
