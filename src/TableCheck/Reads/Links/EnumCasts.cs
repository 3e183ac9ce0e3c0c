using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Metadata;

namespace TableCheck.Reads.Links;

/// <summary>A value of one enum that is used as another.</summary>
/// <param name="Use">The operand that is declared to be of the other enum.</param>
/// <param name="Source">Where the value comes from, and its own enum.</param>
/// <param name="Target">The other enum.</param>
internal sealed record EnumCast(Operand Use, Index Source, TypeSig Target);

/// <summary>
/// Finds the casts between enums in a method. IL has no instruction for one, so each operand that is declared to be of an enum
/// is followed backwards, as an index is, to see whether it was made as another.
/// </summary>
internal sealed class EnumCasts(AssemblyCode code)
{
    private readonly IndexTracer values = new(code) { StaysInMethod = true };
    private readonly EnumMentions mentions = code.Usages.Enums;

    public List<EnumCast> In(MethodDef method)
    {
        List<EnumCast> casts = [];
        var flow = code.FlowOf(method);
        for (var at = 0; at < flow.Code.Exit; at++)
        {
            if (!MayTakeEnum(flow.Code, at))
                continue;
            var user = new Node(flow, at);
            for (var position = 0; position < user.OperandCount; position++)
            {
                if (WantedType(user, position) is { Kind: TypeKind.Named, Primitive: 0, Arguments: [], SeenAsValueType: not false } target)
                    AddCasts(user, position, target, casts);
            }
        }
        return casts;
    }

    private static TypeSig? WantedType(Node user, int position) => user.Instruction switch
    {
        { Op: ILOpCode.Newobj } => user.Callee.ArgumentType(position + 1),
        { IsCall: true } => position > 0 || !user.Callee.HasThis ? user.Callee.ArgumentType(position) : null,
        _ when position < user.OperandCount - 1 => null,
        { Op: ILOpCode.Ret } => user.Method.Type,
        { Op: ILOpCode.Box } => user.Flow.Code.TypeAt(user.At),
        { StoresVariable: true } => user.Flow.Code.VariableType(user.At),
        { StoresField: true } => user.Field.Type,
        _ => user.Operand(0)?.DeclaredType()?.Element,
    };

    private bool MayTakeEnum(MethodCode body, int at) => body[at] switch
    {
        { IsCall: true } or { StoresField: true } or { Op: ILOpCode.Newobj or ILOpCode.Box } => mentions.Of(body[at].Operand) != 0,
        { Op: ILOpCode.Ret } => mentions.Of(body.Method.Token) != 0,
        { StoresVariable: true } => body.VariableType(at).SeenAsValueType == true,
        { Op: ILOpCode.Stelem_ref or ILOpCode.Stind_ref } => false,
        var other => other.StoresElement || other.StoresIndirect,
    };

    private void AddCasts(Node user, int position, TypeSig target, List<EnumCast> casts)
    {
        // Telling that a type is an enum may open its assembly, so the many values that keep their type are left out first.
        var makers = user.Makers(position).FindAll(maker => !maker.Instruction.IsInteger && maker.DeclaredType()?.Name != target.Name);
        if (makers.Count == 0)
            return;
        foreach (var (source, _) in values.Trace(user, makers))
        {
            if (source is { Stride: 1, Offset: 0, IsExact: true } && source.Enum!.MetadataName != target.Name)
                casts.Add(new(new(user.Point, position), source, target));
        }
    }
}
