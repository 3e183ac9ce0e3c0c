using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads;

/// <summary>An instruction, and the value that it makes, on the way back from a read to where its table or its index comes from.</summary>
/// <param name="Flow">Its method.</param>
/// <param name="At">Its number there.</param>
/// <param name="Level">Which method of the read's <see cref="Route"/> this is, or was called from; <see cref="OffRoute"/> if none.</param>
/// <param name="Caller">The call that was followed into this method, if one was.</param>
internal sealed record Node(ValueFlow Flow, int At, int Level = 0, Node? Caller = null)
{
    /// <summary>The level of code that stores a value in a field, and that may run at any time.</summary>
    public const int OffRoute = -1;

    public Instruction Instruction => Flow.Code[At];

    public MethodDef Method => Flow.Code.Method;

    public CodePoint Point => new(Method, At);

    public MethodRef Callee => Flow.Code.MethodAt(At);

    public FieldRef Field => Flow.Code.FieldAt(At);

    public int OperandCount => Flow.OperandCount(At);

    public int CallDepth => Caller is null ? 0 : Caller.CallDepth + 1;

    /// <summary>The integer that it loads, perhaps widened.</summary>
    public long? Constant =>
        Instruction.IsInteger ? Flow.Code.ConstantAt(At)
        : Instruction.IsConversion ? Operand(0)?.Constant
        : null;

    /// <summary>The length of the array or text that it makes, if that is a constant.</summary>
    public long? ConstantLength =>
        Instruction.Op switch
        {
            ILOpCode.Newarr => Operand(0)?.Constant,
            ILOpCode.Ldstr => Method.Image.StringOf(Instruction.Operand).Length,
            _ => null,
        };

    public static Node Anywhere(AssemblyCode code, Usage usage) => new(code.FlowOf(usage.Method), usage.At, OffRoute);

    /// <summary>Null if more than one instruction may have made that operand.</summary>
    public Node? Operand(int position) =>
        (uint)position < (uint)OperandCount && Flow.Operand(At, position) is var value && Flow.IsSingle(value)
            ? this with
            {
                At = value,
            }
            : null;

    /// <summary>Each instruction that may have made an operand.</summary>
    public List<Node> Makers(int position)
    {
        List<Node> makers = [];
        foreach (var value in (uint)position < (uint)OperandCount ? Flow.Makers(Flow.Operand(At, position)) : [])
            makers.Add(this with { At = value });
        return makers;
    }

    /// <summary>
    /// For a call, each instruction that may have made an argument. A constructor's own object is the first, and no operand.
    /// </summary>
    public List<Node> Arguments(int position) => Makers(Instruction.Op == ILOpCode.Newobj ? position - 1 : position);

    /// <summary>For a load of a variable, the stores that it may see.</summary>
    public List<Node> Stores()
    {
        var (stores, nodes) = (Flow.Variables.StoresBefore(At), new List<Node>());
        for (var i = 0; i < stores.Count; i++)
            nodes.Add(this with { At = stores[i] });
        return nodes;
    }

    /// <summary>For a load of a local that is given one value, what made that, through conversions too; else itself.</summary>
    public Node Behind()
    {
        var node = this;
        for (var steps = 0; steps < Limits.TypeDepth; steps++)
        {
            var next =
                node.Instruction.Op is ILOpCode.Ldloc or ILOpCode.Ldloca ? (node.Stores() is [var store] ? store.Operand(0) : null)
                : node.Instruction.IsConversion || node.Instruction.Op == ILOpCode.Castclass ? node.Operand(0)
                : null;
            if (next is null)
                break;
            node = next;
        }
        return node;
    }

    /// <summary>For a call, the <c>ret</c> instructions of the method that it calls.</summary>
    public List<Node> Returns(AssemblyCode code, MethodDef callee)
    {
        var (flow, returns) = (code.FlowOf(callee), new List<Node>());
        for (var at = 0; at < flow.Code.Exit; at++)
        {
            if (flow.Code[at].Op == ILOpCode.Ret)
                returns.Add(new(flow, at, Level, this));
        }
        return returns;
    }

    /// <summary>The type of the value as it was declared, where IL still tells.</summary>
    public TypeSig? DeclaredType(int depth = 0) =>
        Instruction switch
        {
            _ when depth > Limits.TypeDepth => null,
            { Op: ILOpCode.Ldarg or ILOpCode.Ldloc } => Flow.Code.VariableType(At),
            { Op: ILOpCode.Ldarga or ILOpCode.Ldloca } => TypeSig.Around(TypeKind.Reference, Flow.Code.VariableType(At)),
            { LoadsField: true } => Field.Type,
            { AddressesField: true } => TypeSig.Around(TypeKind.Reference, Field.Type),
            { IsCall: true } => Callee.IsConstructor ? Callee.Owner : Callee.Return,
            { Op: ILOpCode.Newobj } => Callee.Owner,
            { Op: ILOpCode.Newarr } => TypeSig.Around(TypeKind.Vector, Flow.Code.TypeAt(At)),
            { Op: ILOpCode.Ldstr } => TypeSig.Of(PrimitiveTypeCode.String),
            { Op: ILOpCode.Unbox_any or ILOpCode.Ldelem or ILOpCode.Ldobj or ILOpCode.Castclass } => Flow.Code.TypeAt(At),
            { Op: ILOpCode.Ldelema } => TypeSig.Around(TypeKind.Reference, Flow.Code.TypeAt(At)),
            { LoadsElement: true } or { LoadsIndirect: true } => Operand(0)?.DeclaredType(depth + 1)?.Element,
            _ => null,
        };

    /// <summary>The enum that it is declared to be of.</summary>
    public EnumInfo? DeclaredEnum() => DeclaredType() is { Kind: TypeKind.Named, Primitive: 0 } type ? type.Enum : null;
}
