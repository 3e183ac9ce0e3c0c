using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Links;

/// <summary>
/// Methods that choose which collection a field gets, as in <c>rows = kind == Kind.Wide ? Long : Short</c>. A probe starts after the choice
/// was made, so if the enum had a say in it, it cannot be told which members come with which collection.
/// </summary>
internal sealed class Choosers(AssemblyCode code)
{
    private readonly Dictionary<Asked, bool> answers = [];

    /// <summary>Whether the enum that a read indexes by may have had a say in which collection it gets.</summary>
    public bool ConsultEnumOf(Read read) =>
        read.Index.Enum is { } info
        && Array.Exists(read.Choosers, method =>
            answers.TryGetValue(new(method, info), out var known) ? known : answers[new(method, info)] = Consults(method, info)
        );

    // Whether a method does more with a value of the enum than keep it or index by it.
    private bool Consults(MethodDef method, EnumInfo info)
    {
        var flow = code.FlowOf(method);
        return flow.Code.Any(at =>
            new Node(flow, at).DeclaredEnum() == info
            && Array.Exists(flow.Uses(at), use =>
                flow.Code[use.At] is not ({ StoresField: true } or { StoresVariable: true } or { LoadsElement: true } or { Exits: true })
            )
        );
    }

    private sealed record Asked(MethodDef Method, EnumInfo Enum);
}
