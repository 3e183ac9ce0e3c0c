using TableCheck.Metadata;

namespace TableCheck.IL;

/// <summary>The other way from <see cref="Holders"/>: from a method to the code that a compiler has moved out of it.</summary>
internal static class NestedFunctions
{
    /// <summary>The method, and then its lambdas, local functions and state machines.</summary>
    public static List<MethodDef> With(AssemblyCode code, MethodDef method)
    {
        List<MethodDef> found = [method];
        HashSet<MethodDef> seen = [method];
        for (var next = 0; next < found.Count; next++)
        {
            var body = code.Of(found[next]);
            for (var at = 0; at < body.Exit; at++)
                found.AddRange(NamedAt(body, at).Where(nested => nested.HasBody && seen.Add(nested)));
        }
        return found;
    }

    private static IEnumerable<MethodDef> NamedAt(MethodCode body, int at)
    {
        var callee = body[at].UsesMethod ? body.MethodAt(at).Definition : null;
        if (callee is { IsConstructor: false })
            return Holders.IsGenerated(callee) ? [callee] : [];
        // The code of a state machine, or of a closure of F#, is only ever called through an interface or a base class.
        var owner = callee?.Owner ?? (body[at].UsesField ? body.FieldAt(at).Definition?.Owner : null);
        return owner is { IsGenerated: true } && owner != body.Method.Owner ? owner.Methods.Where(method => method.IsVirtual) : [];
    }
}
