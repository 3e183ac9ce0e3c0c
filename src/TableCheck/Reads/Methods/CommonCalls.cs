using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Reads.Methods;

/// <summary>
/// The calls in a method table that do the same for every member, so that each is followed once: those that are given only unknowns,
/// and no object that they could change. A table of 900 states may lead to 50 actions.
/// </summary>
internal sealed class CommonCalls
{
    private readonly Dictionary<Callee, Value> results = [];

    /// <summary>Null unless the call at the frame's instruction is of this kind.</summary>
    public static Callee? At(Frame frame, Value[] operands)
    {
        if (!frame.Code[frame.At].IsCall || frame.Constraint is not null)
            return null;
        var function = operands is [Function first, ..] && frame.MethodOperand().Name == "Invoke" ? first : null;
        var method = function?.Method ?? frame.MethodOperand();
        if (
            method.Definition is null
            || function?.Target is not (null or Null or Instance)
            || (function?.Target as Instance)?.Heap == frame.Heap
        )
            return null;
        for (var i = function is null ? 0 : 1; i < operands.Length; i++)
        {
            if (operands[i] is not Unknown { ReachesHeap: false, Taint: Taint.None })
                return null;
        }

        // What a callee throws on some of its ways would matter to a catch block.
        var depth = 0;
        for (var caller = frame; caller is not null; caller = caller.Caller, depth++)
        {
            if (caller.Code.Regions.Length > 0)
                return null;
        }
        return new(method, function?.Target, depth);
    }

    public Value? ResultOf(Callee callee) => results.GetValueOrDefault(callee);

    /// <summary>Notes that a call has returned. An object would be of one member's run, so it is not kept.</summary>
    public void Add(Callee callee, Value result)
    {
        if (!result.ReachesHeap)
            results[callee] = result;
    }

    /// <param name="Method">What runs.</param>
    /// <param name="Target">A delegate's object.</param>
    /// <param name="Depth">How many calls lead to it, which decides how far its own calls are followed.</param>
    internal sealed record Callee(MethodRef Method, Value? Target, int Depth);
}
