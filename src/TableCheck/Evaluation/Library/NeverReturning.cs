using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of other assemblies that always throw, or end the process.</summary>
internal static class NeverReturning
{
    public static bool Includes(MethodRef method) => method.Definition is null && (method.Library.NeverReturns ??= IsKnownOrMarked(method));

    private static bool IsKnownOrMarked(MethodRef method) =>
        method.Owner.Name switch
        {
            "System.Runtime.ExceptionServices.ExceptionDispatchInfo" => method.Name == "Throw",
            "System.Environment" => method.Name is "FailFast" or "Exit",
            // These are marked as never returning, but a listener may let them.
            "System.Diagnostics.Debug" or "System.Diagnostics.Trace" => false,
            _ => MethodRef.IsNamedLikeThrowHelper(method.Name) && method.Owner.NeverReturnsFrom(method.Name),
        };
}
