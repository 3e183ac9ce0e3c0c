using TableCheck.Metadata;

namespace TableCheck.IL;

/// <summary>
/// Leads from code that a compiler moved into a lambda, closure or state machine back to the member that the user wrote it in.
/// </summary>
internal static class Holders
{
    /// <summary>The method, or the property of an accessor.</summary>
    public static Member Of(AssemblyCode code, MethodDef method)
    {
        for (var depth = 0; depth < Limits.TypeDepth && IsGenerated(method) && Creator(code, method) is { } creator; depth++)
            method = creator;
        return (method.IsSpecial ? method.Owner.Properties.Find(property => property.Getter == method || property.Setter == method) : null)
            ?? (Member)method;
    }

    public static bool IsGenerated(MethodDef method) =>
        method.Owner.IsGenerated || (CompilerNames.IsGenerated(method.Name) && !method.Name.HasPrefix("<Main>"));

    // Whoever calls it or makes a delegate of it, else whoever makes its object.
    private static MethodDef? Creator(AssemblyCode code, MethodDef method)
    {
        var uses = code
            .Usages.Of(method)
            .Where(usage => usage.Method != method && (!method.IsVirtual || usage.Method.Owner != method.Owner));
        var makers = method
            .Owner.Constructors.SelectMany(code.Usages.Of)
            .Concat(method.Owner.Fields.SelectMany(code.Usages.Of))
            .Where(usage => usage.Method.Owner != method.Owner && usage.Method.Owner.Outer != method.Owner);
        return (uses.FirstOrDefault() ?? (method.Owner.IsGenerated ? makers.FirstOrDefault() : null))?.Method;
    }
}
