using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Links;

/// <summary>
/// The integers that go through the members of an enum: the items of <c>Enum.GetValues</c>, and a counter up to its length.
/// </summary>
internal static class EnumLoops
{
    /// <summary>The enum whose values an instruction takes one of, as a plain number.</summary>
    public static EnumInfo? OfItem(Node item)
    {
        var current = item.Instruction.Op == ILOpCode.Unbox_any ? item.Operand(0) : item;
        if (current is { Instruction.LoadsElement: true })
            return Listed(current.Operand(0), "GetValues");
        var opening = IsCall(current, "get_Current") ? current!.Operand(0)?.Behind() : null;
        var source = IsCall(opening, "GetEnumerator") ? opening!.Operand(0)?.Behind() : null;
        return Listed(IsCall(source, "Cast") ? source!.Operand(0) : source, "GetValues");
    }

    /// <summary>
    /// The enum whose number of members a local counts up to. Only if they are numbered from zero is it each of them in turn.
    /// </summary>
    public static EnumInfo? OfCounter(Node load)
    {
        var (flow, stores) = (load.Flow, load.Stores());
        if (stores.Count < 2 || !flow.Code.IsInLoop(load.At))
            return null;
        var tests = flow
            .Variables.Reads(Variables.Of(load.Instruction))
            .SelectMany(read => flow.Uses(read))
            .Where(use => use.Position == 0 && flow.Code[use.At].Op is ILOpCode.Blt or ILOpCode.Clt)
            .Select(use => load with { At = use.At });
        return tests
            .Where(test => test.Operand(0)?.Stores().Exists(stores.Contains) == true)
            .Select(test => test.Operand(1)?.Behind())
            .Select(bound => bound?.Instruction.Op == ILOpCode.Ldlen || IsCall(bound, "get_Length") ? Listed(bound!.Operand(0)) : null)
            .FirstOrDefault(info => info is not null && !info.Ascending.Where((field, index) => field.Value != index).Any());
    }

    private static bool IsCall(Node? node, string name) =>
        node is { Instruction.IsCall: true, OperandCount: 1 } && node.Callee.Name == name;

    private static EnumInfo? Listed(Node? list, string? only = null)
    {
        if (
            list?.Behind() is not { Instruction.IsCall: true, Callee: { Owner.Name: "System.Enum", Name: "GetValues" or "GetNames" } } call
            || (only is not null && call.Callee.Name != only)
        )
            return null;
        var handle = call.Operand(0)?.Behind().Operand(0);
        return call.Callee.TypeArguments.FirstOrDefault()?.Enum
            ?? (
                handle is { Instruction.Op: ILOpCode.Ldtoken } ? handle.Method.Image.MemberOf(handle.Instruction.Operand) as TypeSig : null
            )?.Enum;
    }
}
