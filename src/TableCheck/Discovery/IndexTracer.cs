using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Metadata;

namespace TableCheck.Discovery;

/// <summary>Follows an index back to where it comes from: through casts, constant offsets, locals, fields and getters.</summary>
internal sealed class IndexTracer(AssemblyCode code)
{
    private const int Farthest = 16;
    private const int LongestHelper = 16;

    /// <param name="flow">The method.</param>
    /// <param name="at">An instruction.</param>
    /// <param name="position">Which of its operands is the index.</param>
    /// <param name="stopsAtEnum">Do not ask where an enum's value comes from in turn, which only matters to guards.</param>
    public Term Trace(ValueFlow flow, int at, int position, bool stopsAtEnum = false)
    {
        var term = new Term();
        var node = new Node(flow, at).Operand(position);
        for (var steps = 0; node is not null && steps < Farthest; steps++)
            node = Step(node, term, stopsAtEnum);
        return term;
    }

    private static long? ConstantOf(Node? node) =>
        (node is { Instruction.IsConversion: true } ? node.Operand(0) : node) is { Instruction.IsInteger: true } constant
            ? constant.Flow.Code.ConstantAt(constant.At)
            : null;

    private Node? Step(Node node, Term term, bool stopsAtEnum)
    {
        var instruction = node.Instruction;
        if (instruction.IsInteger)
            return EndAtConstant(node, term);
        if (instruction.IsConversion || instruction.Op == ILOpCode.Box)
            return node.Operand(0);
        if (instruction.Op is ILOpCode.Add or ILOpCode.Add_ovf or ILOpCode.Sub or ILOpCode.Sub_ovf)
            return Shifted(node, term, adds: instruction.Op is ILOpCode.Add or ILOpCode.Add_ovf);

        term.IsComputed |= instruction.Op is >= ILOpCode.Mul and <= ILOpCode.Not;
        term.Path.Add(node);
        var type = node.DeclaredType();
        if (term.Enum is null && type is { Kind: TypeKind.Named, Primitive: 0, Enum: { } info })
            (term.Enum, term.EnumOffset) = (info, term.Offset);
        var goesOn = term.Enum is null ? type is { IsInteger: true } : !stopsAtEnum;
        return goesOn ? Source(node, term) : null;
    }

    private static Node? EndAtConstant(Node constant, Term term)
    {
        // A constant that went through a field may not be the only value there.
        term.IsConstant = term.Path.TrueForAll(step => step.Flow == constant.Flow && !step.Instruction.UsesField);
        term.IsComputed = true;
        term.Offset += constant.Flow.Code.ConstantAt(constant.At);
        if (term.IsConstant)
            term.Enum = null;
        return null;
    }

    private static Node? Shifted(Node node, Term term, bool adds)
    {
        var (left, right) = (node.Operand(0), node.Operand(1));
        if (ConstantOf(right) is { } after)
        {
            term.Offset += adds ? after : -after;
            return left;
        }
        if (adds && ConstantOf(left) is { } before)
        {
            term.Offset += before;
            return right;
        }
        term.IsComputed = true;
        return null;
    }

    private Node? Source(Node node, Term term) => node.Instruction switch
    {
        { Op: ILOpCode.Ldloc } => StoredInLocal(node, term),
        { LoadsField: true } => StoredInField(node.Flow.Code.FieldAt(node.At).Definition, term),
        { IsCall: true } => node.Flow.Code.MethodAt(node.At) switch
        {
            { Owner.Name: "System.Convert", ArgumentCount: 1 } => node.Operand(0),
            { Definition: { HasBody: true, CanBeOverridden: false } callee } => Result(callee),
            _ => null,
        },
        _ => null,
    };

    private static Node? StoredInLocal(Node read, Term term)
    {
        var variables = read.Flow.Variables;
        if (term.Enum is null && variables.IsAddressed(Variables.Of(read.Instruction)))
            return null;
        return variables.StoreBefore(read.At) is { } store ? new Node(read.Flow, store).Operand(0) : null;
    }

    private Node? StoredInField(FieldDef? field, Term term)
    {
        if (field is null || !(term.Enum is null || field.Owner.IsGenerated) || code.OnlyStore(field) is not { } store)
            return null;
        var flow = code.FlowOf(store.Method);
        return new Node(flow, store.At).Operand(flow.OperandCount(store.At) - 1);
    }

    // Only a helper without branches passes its value on unchanged.
    private Node? Result(MethodDef method)
    {
        var (flow, body) = (code.FlowOf(method), code.Of(method));
        var last = body.Exit - 1;
        if (body.Exit > LongestHelper || body[last].Op != ILOpCode.Ret || body.Any(at => body[at].Branches))
            return null;
        return flow.OperandCount(last) == 1 ? new Node(flow, last).Operand(0) : null;
    }
}
