using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Metadata;

namespace TableCheck.Discovery;

/// <summary>A value in a method.</summary>
internal sealed record Node(ValueFlow Flow, int At)
{
    /// <summary>Equal for two loads of one variable, field or getter; null for anything else.</summary>
    public string? Key => Flow.Code[At] switch
    {
        { UsesVariable: true } variable => "v" + Variables.Of(variable).Invariant(),
        { UsesField: true } or { IsCall: true } => "m" + Flow.Code[At].Operand.Invariant(),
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

/// <summary>Follows an index back to where it comes from: through casts, constant offsets, locals, fields and getters.</summary>
internal sealed class IndexTracer(AssemblyCode code)
{
    private const int Farthest = 16;

    /// <param name="flow">The method.</param>
    /// <param name="value">The index.</param>
    /// <param name="stopsAtEnum">Do not ask where an enum's value comes from in turn, which only matters to guards.</param>
    public Term Trace(ValueFlow flow, int value, bool stopsAtEnum = false)
    {
        var term = new Term();
        var node = flow.IsSingle(value) ? new Node(flow, value) : null;
        for (var steps = 0; node is not null && steps < Farthest; steps++)
            node = Step(node, term, stopsAtEnum);
        return term;
    }

    /// <summary>The one instruction that gives a field a value other than null.</summary>
    public Usage? OnlyStore(FieldDef field) =>
        code.Usages.Of(field)
            .FindAll(usage => usage.Op is not (ILOpCode.Ldfld or ILOpCode.Ldsfld)
                && !(field.Type.IsValueType == true && !field.Type.IsScalar && usage.Op == ILOpCode.Ldflda)
            && !Evaluation.Changes.Initialisers.StoresNull(code, usage)) is [{ Op: ILOpCode.Stfld or ILOpCode.Stsfld } only] ? only : null;

    private static Node? Operand(Node node, int position) =>
        node.Flow.Operand(node.At, position) is var value && node.Flow.IsSingle(value) ? new(node.Flow, value) : null;

    private static long? ConstantOf(Node? node) => node is null ? null
        : node.Flow.Code[node.At] is { IsInteger: true } constant ? constant.Operand
        : node.Flow.Code[node.At].IsConversion && Operand(node, 0) is { } inner && inner.Flow.Code[inner.At].IsInteger ? ConstantOf(inner) : null;

    private static TypeSig? TypeOf(Node? node, int depth = 0) => node is null || depth > Farthest ? null : node.Flow.Code[node.At] switch
    {
        { Op: ILOpCode.Ldarg or ILOpCode.Ldloc } => node.Flow.Code.VariableType(node.At),
        { Op: ILOpCode.Ldarga or ILOpCode.Ldloca } => TypeSig.Around(TypeKind.Reference, node.Flow.Code.VariableType(node.At)),
        { LoadsField: true } => node.Flow.Code.FieldAt(node.At).Type,
        { AddressesField: true } => TypeSig.Around(TypeKind.Reference, node.Flow.Code.FieldAt(node.At).Type),
        { IsCall: true } => node.Flow.Code.MethodAt(node.At).Return,
        { Op: ILOpCode.Unbox_any or ILOpCode.Ldelem or ILOpCode.Ldobj or ILOpCode.Castclass } => node.Flow.Code.TypeAt(node.At),
        { Op: ILOpCode.Ldelema } => TypeSig.Around(TypeKind.Reference, node.Flow.Code.TypeAt(node.At)),
        { LoadsElement: true } or { LoadsIndirect: true } => TypeOf(Operand(node, 0), depth + 1)?.Element,
        _ => null,
    };

    private Node? Step(Node node, Term term, bool stopsAtEnum)
    {
        ref var instruction = ref node.Flow.Code[node.At];
        if (instruction.IsInteger)
        {
            // A constant that went through a field may not be the only value there.
            term.IsConstant = term.Path.TrueForAll(step => step.Flow == node.Flow && !step.Flow.Code[step.At].UsesField);
            term.IsComputed = true;
            (term.Offset, term.Enum) = (term.Offset + instruction.Operand, term.IsConstant ? null : term.Enum);
            return null;
        }
        if (instruction.IsConversion || instruction.Op == ILOpCode.Box)
            return Operand(node, 0);
        if (instruction.Op is ILOpCode.Add or ILOpCode.Add_ovf or ILOpCode.Sub or ILOpCode.Sub_ovf)
            return Shifted(node, term, instruction.Op is ILOpCode.Add or ILOpCode.Add_ovf);

        term.IsComputed |= instruction.Op is >= ILOpCode.Mul and <= ILOpCode.Not;
        term.Path.Add(node);
        var type = TypeOf(node);
        if (term.Enum is null && type is { Kind: TypeKind.Named, Primitive: 0, Enum: { } info })
            (term.Enum, term.EnumOffset) = (info, term.Offset);
        return (term.Enum is null ? type is { IsInteger: true } : !stopsAtEnum) ? Source(node, term) : null;
    }

    private static Node? Shifted(Node node, Term term, bool adds)
    {
        var (left, right) = (Operand(node, 0), Operand(node, 1));
        var constant = ConstantOf(right) ?? (adds ? ConstantOf(left) : null);
        term.Offset += (adds ? constant : -constant) ?? 0;
        term.IsComputed |= constant is null;
        return constant is null ? null : ConstantOf(right) is null ? right : left;
    }

    private Node? Source(Node node, Term term)
    {
        var (flow, at) = node;
        if (flow.Code[at].Op == ILOpCode.Ldloc)
        {
            var isPlain = flow.Variables.Reads(Variables.Of(flow.Code[at]))
                .TrueForAll(read => flow.Code[read].Op == ILOpCode.Ldloc || term.Enum is not null);
            return isPlain && flow.Variables.StoreBefore(at) is { } store ? Operand(new(flow, store), 0) : null;
        }
        if (flow.Code[at].LoadsField && flow.Code.FieldAt(at).Definition is { } field && (term.Enum is null || field.Owner.IsGenerated)
            && OnlyStore(field) is { } only)
            return code.FlowOf(only.Method) is var other ? Operand(new(other, only.At), other.OperandCount(only.At) - 1) : null;
        if (!flow.Code[at].IsCall)
            return null;
        var method = flow.Code.MethodAt(at);
        return method is { Owner.Name: "System.Convert", ArgumentCount: 1 } ? Operand(node, 0)
            : method.Definition is { HasBody: true, CanBeOverridden: false } callee ? Result(callee)
            : null;
    }

    // Only a helper without branches passes its value on unchanged.
    private Node? Result(MethodDef method)
    {
        const int LongestHelper = 16;
        var body = code.Of(method);
        if (body.Exit > LongestHelper || body[body.Exit - 1].Op != ILOpCode.Ret || body.Branches)
            return null;
        return code.FlowOf(method) is var flow && flow.OperandCount(body.Exit - 1) == 1 ? Operand(new(flow, body.Exit - 1), 0) : null;
    }
}
