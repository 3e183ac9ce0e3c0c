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
        method = OriginOf(code, new(method, 0)).Method;
        return (
            method.IsSpecial
                ? method.Owner.PropertyGotBy(method) ?? method.Owner.Properties.Find(property => property.Setter == method)
                : null
        ) ?? (Member)method;
    }

    /// <summary>For an instruction in a lambda or the like, the one in the user's own method that makes or calls that.</summary>
    public static CodePoint OriginOf(AssemblyCode code, CodePoint point)
    {
        for (var depth = 0; depth < Limits.TypeDepth && IsGenerated(point.Method) && Creator(code, point.Method) is { } creator; depth++)
            point = new(creator.Method, creator.At);
        return point;
    }

    public static bool IsGenerated(MethodDef method) =>
        method.Owner.IsGenerated || (CompilerNames.IsGenerated(method.Name) && !method.Name.HasPrefix("<Main>"));

    // Whoever calls it or makes a delegate of it, else whoever makes its object.
    private static Usage? Creator(AssemblyCode code, MethodDef method)
    {
        var uses = code
            .Usages.Of(method)
            .Where(usage => usage.Method != method && (!method.IsVirtual || usage.Method.Owner != method.Owner));
        var makers = method
            .Owner.Constructors.SelectMany(code.Usages.Of)
            .Concat(method.Owner.Fields.SelectMany(code.Usages.Of))
            .Where(usage => usage.Method.Owner != method.Owner && usage.Method.Owner.Outer != method.Owner);
        return uses.FirstOrDefault() ?? (method.Owner.IsGenerated ? makers.FirstOrDefault() : null);
    }
}
