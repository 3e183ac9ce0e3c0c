using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter;

namespace TableCheck.Reads.Links;

/// <summary>A value of one enum that is used as another.</summary>
/// <param name="Use">The operand that is declared to be of the other enum.</param>
/// <param name="Source">Where the value comes from, and its own enum.</param>
/// <param name="Target">The other enum.</param>
internal sealed record EnumCast(Operand Use, Index Source, TypeSig Target);

/// <summary>
/// Finds the casts between enums. IL has no instruction for one, so each operand that is declared to be of an enum
/// is followed backwards, as an index is, to see whether it was made as another.
/// </summary>
internal sealed class EnumCasts(AssemblyCode code, IPrefilter prefilter)
{
    private readonly IndexTracer values = new(code, prefilter) { StaysInMethod = true };

    /// <summary>The casts whose results an instruction takes.</summary>
    public List<EnumCast> At(CodePoint point)
    {
        List<EnumCast> casts = [];
        var user = new Node(code.FlowOf(point.Method), point.At);
        for (var position = 0; position < user.OperandCount; position++)
        {
            if (WantedType(user, position) is { Kind: TypeKind.Named, Primitive: 0, SeenAsValueType: not false } target)
                AddCasts(user, position, target, casts);
        }
        return casts;
    }

    /// <summary>The type that an operand is declared to be of.</summary>
    public static TypeSig? WantedType(Node user, int position) =>
        user.Instruction switch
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
