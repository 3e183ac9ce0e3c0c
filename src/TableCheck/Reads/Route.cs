using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads;

/// <summary>
/// An instruction, and the calls that lead to it: the first point is the instruction, and each other calls the method of the one before.
/// </summary>
internal sealed class Route(CodePoint[] points)
{
    public CodePoint this[int level] => points[level];

    /// <summary>The level of the outermost method.</summary>
    public int Top => points.Length - 1;

    public static Route To(CodePoint point) => new([point]);

    public Route From(Usage call) => new([.. points, new(call.Method, call.At)]);

    /// <summary>The call that gave the method of this node its arguments, if the node or the route says which.</summary>
    public Node? CallOf(AssemblyCode code, Node node)
    {
        if (node.Caller is not null || node.Level == Node.OffRoute || node.Level >= Top)
            return node.Caller;
        var call = points[node.Level + 1];
        return new(code.FlowOf(call.Method), call.At, node.Level + 1);
    }

    /// <summary>Every call that may have given the method of this node its arguments, each with the route through it.</summary>
    public List<Entrance> Entrances(AssemblyCode code, Node node) =>
        CallOf(code, node) is { } known ? [new(known, this)] : Through(code, node, code.Usages.CallsOf(node.Method));

    /// <summary>The same for some of the calls of a node's method, where <see cref="CallOf"/> knows of none.</summary>
    public List<Entrance> Through(AssemblyCode code, Node node, List<Usage> calls) =>
        node.Level == Node.OffRoute
            ? calls.ConvertAll(call => new Entrance(Node.Anywhere(code, call), this))
            : calls.ConvertAll(call => new Entrance(new(code.FlowOf(call.Method), call.At, node.Level + 1), From(call)));

    public static bool IsUnused(AssemblyCode code, MethodDef method) =>
        !method.IsVisibleOutside && !method.IsVirtual && !code.Usages.IsUsed(method);

    /// <summary>
    /// Whether the calls in this assembly are all that a method has. One that nothing calls is taken to be called from elsewhere.
    /// </summary>
    public static bool KnowsAllCallers(AssemblyCode code, MethodDef method) =>
        !method.IsVisibleOutside
        && !method.IsVirtual
        && code.Usages.Of(method) is var usages
        && usages.Exists(usage => usage.Method != method)
        && usages.TrueForAll(usage => usage.IsCall);
}

/// <summary>A call, and the route that goes through it.</summary>
internal sealed record Entrance(Node Call, Route Route);
