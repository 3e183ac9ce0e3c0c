using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Metadata;

namespace TableCheck.Discovery;

/// <summary>A value in a method.</summary>
internal sealed record Node(ValueFlow Flow, int At)
{
    public Instruction Instruction => Flow.Code[At];

    /// <summary>Equal for two loads of one variable, field or getter; null for anything else.</summary>
    public int? Key => KeyOf(Instruction);

    /// <summary>The variable of a closure or state machine that it loads, if it loads one.</summary>
    public FieldDef? Captured => Instruction.LoadsField && Flow.Code.FieldAt(At).Definition is { Owner.IsGenerated: true } held ? held : null;

    // No token is as small as the number of a variable.
    public static int? KeyOf(in Instruction instruction) => instruction switch
    {
        { UsesVariable: true } => Variables.Of(instruction),
        { UsesField: true } or { IsCall: true } => instruction.Operand,
        _ => null,
    };

    /// <summary>Null if more than one instruction may have made that operand.</summary>
    public Node? Operand(int position) => Flow.Operand(At, position) is var value && Flow.IsSingle(value) ? new(Flow, value) : null;

    /// <summary>The type of the value as it was declared, where IL still tells.</summary>
    public TypeSig? DeclaredType(int depth = 0) => Instruction switch
    {
        _ when depth > Limits.TypeDepth => null,
        { Op: ILOpCode.Ldarg or ILOpCode.Ldloc } => Flow.Code.VariableType(At),
        { Op: ILOpCode.Ldarga or ILOpCode.Ldloca } => TypeSig.Around(TypeKind.Reference, Flow.Code.VariableType(At)),
        { LoadsField: true } => Flow.Code.FieldAt(At).Type,
        { AddressesField: true } => TypeSig.Around(TypeKind.Reference, Flow.Code.FieldAt(At).Type),
        { IsCall: true } => Flow.Code.MethodAt(At).Return,
        { Op: ILOpCode.Unbox_any or ILOpCode.Ldelem or ILOpCode.Ldobj or ILOpCode.Castclass } => Flow.Code.TypeAt(At),
        { Op: ILOpCode.Ldelema } => TypeSig.Around(TypeKind.Reference, Flow.Code.TypeAt(At)),
        { LoadsElement: true } or { LoadsIndirect: true } => Operand(0)?.DeclaredType(depth + 1)?.Element,
        _ => null,
    };
}

/// <summary>An index, as a constant, or as some source plus a constant.</summary>
internal sealed class Term
{
    /// <summary>The enum whose value the source is.</summary>
    public EnumInfo? Enum { get; set; }

    /// <summary>What is added to the enum's value.</summary>
    public long EnumOffset { get; set; }

    /// <summary>What is added to the last of <see cref="Path"/>; for a constant, its value.</summary>
    public long Offset { get; set; }

    public bool IsConstant { get; set; }

    /// <summary>The value was computed, as by a mask, so it need not take every member of its enum.</summary>
    public bool IsComputed { get; set; }

    /// <summary>The variables, fields and calls that the value came through, the nearest first.</summary>
    public List<Node> Path { get; } = [];
}
