using System.Reflection.Metadata;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// Which calls a probe follows. Most calls of a method have nothing to do with one read in it, and following them would cost dearly.
/// </summary>
internal sealed class Callees(AssemblyCode code, Assumption assumption, Aim aim)
{
    private const int LongestGetter = 12;
    private const int LongestTest = 150;
    private const int DeepestTest = 3;
    private const int LongestRelevant = 3_000;
    private const int DeepestRelevant = 6;
    private static readonly string[] CheckPrefixes =
    [
        "Throw",
        "Check",
        "Valid",
        "Ensure",
        "Verify",
        "Require",
        "Guard",
        "Is",
        "Not",
        "Must",
    ];

    private readonly Dictionary<MethodDef, bool> touches = [];

    /// <summary>It is only called in some builds, as an assertion is, so it guards nothing.</summary>
    public static bool IsConditional(MethodDef method) =>
        !method.Ref.ReturnsValue
        && method.Image.Reader.HasAttribute(method.Attributes, "System.Diagnostics", "ConditionalAttribute", out _);

    public static bool NeverReturns(AssemblyCode code, MethodDef method) =>
        method is { HasBody: true, CanBeOverridden: false } && code.Of(method) is { Exit: <= LongestRelevant } body && !body.HasExit;

    /// <summary>
    /// A method is followed if it is given the index or the table, if it may test them through a field, or if that costs nothing.
    /// </summary>
    public bool IsWorthFollowing(Frame caller, MethodDef method, Value[] operands, Taint taint)
    {
        var (length, depth) = (code.Of(method).Exit, 0);
        for (var frame = caller; frame.Caller is not null && depth <= DeepestRelevant; frame = frame.Caller)
            depth++;
        if (taint != Taint.None)
            return aim != Aim.Arrival || (length <= LongestRelevant && depth <= DeepestRelevant);
        // A short helper may throw for its caller, or make its result.
        if (
            aim != Aim.Arrival
            && length <= LongestTest
            && depth <= DeepestTest
            && (aim == Aim.Result || !code.Of(method).Any(code.Of(method).IsInLoop))
        )
            return true;
        var mayBuildTable = Array.Exists(operands, operand => operand is Collection) || TableShape.OfCollection(method.Type) is not null;
        return length <= LongestTest
            && depth <= DeepestTest
            && (length <= LongestGetter || mayBuildTable || Touches(method, DeepestTest - depth));
    }

    private bool Touches(MethodDef method, int depth)
    {
        if (touches.TryGetValue(method, out var known))
            return known;
        touches[method] = false;
        var body = code.Of(method);
        return touches[method] =
            body.Exit <= LongestTest
            && body.Any(at =>
                assumption.IsTouchedAt(body, at)
                || (depth > 0 && body[at].IsCall && body.MethodAt(at).Definition is { HasBody: true } callee && Touches(callee, depth - 1))
            );
    }

    /// <summary>Whether a call that is not followed is named like a check of its argument, which throws for some values.</summary>
    public static bool MayBeACheck(MethodRef method) =>
        !method.Owner.Name.HasPrefix("System.Diagnostics.Debug")
        && !method.Owner.Name.HasPrefix("System.Diagnostics.Trace")
        && method.Return.Primitive != PrimitiveTypeCode.Boolean
        && (
            Array.Exists(CheckPrefixes, method.Name.HasPrefix)
            || method.Name.HasPart("Assert")
            || method.Name.HasPart("InRange")
            || method.Name.HasPart("OutOfRange")
        );
}
