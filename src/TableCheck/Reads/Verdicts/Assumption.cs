using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// "The index is this member, and the collection is this table." Where the evaluator would load something unknown from the index's origin,
/// it gets the member instead. That goes for every load of the same field or getter, since a test and the read each make their own.
/// <see cref="TableAssumption"/> does the same for the table.
/// </summary>
internal sealed class Assumption(AssemblyCode code, Question question, Origin? origin)
{
    private readonly Node? root = origin is null ? null : RootOf(code, question.Route, origin.Node);
    private readonly TableAssumption table = new(question);
    private Value[] otherArguments = [];

    /// <summary>The field that the index comes from, if it does from one.</summary>
    public FieldRef? Field { get; } = origin?.Node is { Instruction.LoadsField: true } load ? load.Field : null;

    /// <summary>
    /// The getter that it comes from, if it does from one. A method that gives a plain number may give another each time.
    /// </summary>
    public MethodRef? Getter { get; } =
        origin?.Node is { Instruction.IsCall: true, OperandCount: <= 1 } call
        && (call.Callee.Name.HasPrefix("get_") || call.DeclaredEnum() is not null || call.Callee.Owner.Name == Casts.Nullable)
            ? call.Callee
            : null;

    /// <summary>The value that the index's origin is part of: an argument, or the item of a loop.</summary>
    public Node? Root => root;

    /// <summary>The arguments of the outermost method. Each is an unknown of its own, so that their fields can be told apart.</summary>
    public Value[] Arguments(Run run, MethodDef method)
    {
        var arguments = Array.ConvertAll(Evaluator.AnyArguments(method), any => (Value)new Unknown(((Unknown)any).Reason));
        if (
            root is { Instruction.Op: ILOpCode.Ldarg or ILOpCode.Ldarga, Instruction.Operand: var position }
            && root.Method == method
            && position < arguments.Length
        )
        {
            otherArguments = Array.FindAll(arguments, argument => argument != arguments[position]);
            if (origin!.IsParameter)
            {
                var type = method.Ref.ArgumentType(position);
                arguments[position] =
                    type.Kind == TypeKind.Reference ? run.Memory.Temporary(type.Element, Member(type.Element)) : Member(type);
            }
        }
        return arguments;
    }

    /// <summary>Whether the origin lies inside a call of this method, which must therefore be followed.</summary>
    public bool IsInside(MethodDef callee)
    {
        for (var node = origin?.Node; node?.Caller is not null; node = node.Caller)
        {
            if (node.Method == callee)
                return true;
        }
        return false;
    }

    /// <summary>What a call gives by assumption, so that it need not be followed; null for any other call.</summary>
    public Value? ResultOf(MethodRef callee)
    {
        // An await goes on at once, which is the same to the code after it.
        if (callee is { Name: "get_IsCompleted", Owner.Name: var awaiter } && awaiter.HasPart("Awaiter"))
            return Number.Of(1);
        if (callee.Name == "get_HasValue" && IsOfOptional(callee))
            return Number.Of(1);
        // A method that can see the member may choose the table by it.
        return table.IsCarrier(callee) && callee.Signature.Parameters.Length == 0 && Field is null && Getter is null
            ? question.Collection
            : null;
    }

    /// <summary>The result of an instruction under this assumption.</summary>
    public Value Apply(Run run, Frame frame, int at, Value[] operands, Value result, PathState state)
    {
        var instruction = frame.Code[at];
        if (table.Apply(run, frame.Code, at, operands, result) is { } rows)
            return rows;
        if (origin is null || !IsOrigin(frame, at, operands, state))
            return result;
        if (instruction.AddressesField)
            return result is Unknown ? run.Memory.Temporary(Field!.Type, Member(Field.Type)) : result;
        var assumed = result switch
        {
            Number number when number.Bits == origin.Value || origin.IsCounter => number.With(Taint.Index),
            Unknown { Taint: Taint.None } => Member(origin.Node.DeclaredType()),
            _ when origin.IsResult => Member(origin.Node.DeclaredType()),
            _ => result,
        };
        if (instruction.UsesVariable && assumed != result)
            run.Heap.Write(frame, frame.SlotOf(instruction), assumed);
        return assumed;
    }

    // Back through the fields and getters that the origin is read with, to the object that they start from.
    private static Node RootOf(AssemblyCode code, Route route, Node node)
    {
        for (var steps = 0; steps < Limits.TypeDepth; steps++)
        {
            var next = node.Instruction switch
            {
                { Op: ILOpCode.Ldfld or ILOpCode.Ldflda or ILOpCode.Castclass or ILOpCode.Unbox_any } or { LoadsIndirect: true } =>
                    node.Operand(0),
                { IsCall: true } when node.OperandCount == 1 && node.Callee is { HasThis: true, Name: not "get_Current" } => node.Operand(
                    0
                ),
                { Op: ILOpCode.Ldloc or ILOpCode.Ldloca } when node.Stores() is [var store] => store.Operand(0),
                { Op: ILOpCode.Ldarg or ILOpCode.Ldarga } => route.CallOf(code, node)?.Arguments(node.Instruction.Operand) is [var given]
                    ? given
                    : null,
                _ => null,
            };
            if (next is null)
                break;
            node = next;
        }
        return node;
    }

    private Number Member(TypeSig? type) =>
        Number.Of(origin!.Value, isWide: type?.Storage.Size() == 8 || origin.Value is < int.MinValue or > uint.MaxValue).With(Taint.Index);

    private bool IsOfOptional(MethodRef callee) =>
        origin?.Node is { Instruction.IsCall: true, Callee.Owner: { Name: Casts.Nullable } optional }
        && callee.Owner.Identity == optional.Identity;

    private bool IsOrigin(Frame frame, int at, Value[] operands, PathState state)
    {
        var (instruction, source) = (frame.Code[at], origin!.Node);
        if (frame.Code == source.Flow.Code && at == source.At && !source.Instruction.UsesVariable && Field is null)
            return true;
        if (source.Instruction.IsInteger || (operands is [var receiver, ..] && Array.IndexOf(otherArguments, receiver) >= 0))
            return false;
        if (Field is not null)
            return instruction.UsesField && !state.May(PathFact.Replaced) && IsField(frame.Code.FieldAt(at));
        if (Getter is not null && instruction.IsCall)
            return IsSame(frame.Code.MethodAt(at), Getter)
                || (IsOfOptional(frame.Code.MethodAt(at)) && frame.Code.MethodAt(at).Name != "ToString");
        // Any other way of loading a value of the enum is taken to load the same one, within its method.
        return frame.Code == source.Flow.Code
            && instruction.Op == source.Instruction.Op
            && instruction.Operand == source.Instruction.Operand
            && (
                instruction.Op == ILOpCode.Ldloc
                    ? !state.May(PathFact.Tested)
                    : !origin.IsParameter
                        && (!instruction.IsCall || source.DeclaredEnum() is not null)
                        && IsAlike(source with { At = at }, source)
            );
    }

    /// <summary>Whether an instruction names the field or getter that the index or the table comes from.</summary>
    public bool IsTouchedAt(MethodCode body, int at) =>
        body[at] switch
        {
            { UsesField: true } => body.FieldAt(at) is var field
                && (IsField(field) || Array.IndexOf(question.Carriers, field.Definition) >= 0),
            { IsCall: true } => Getter is not null && IsSame(body.MethodAt(at), Getter),
            _ => false,
        };

    public bool IsField(FieldRef other) => other.Name == Field?.Name && other.Owner.Name == Field.Owner.Name;

    private static bool IsSame(MethodRef left, MethodRef right) => left.Name == right.Name && left.Owner.Identity == right.Owner.Identity;

    // The same arithmetic on the same loads, as when a property's body is written out twice.
    private static bool IsAlike(Node left, Node right, int depth = 0) =>
        left.Instruction.Op == right.Instruction.Op
        && left.Instruction.Operand == right.Instruction.Operand
        && depth < 8
        && (!left.Instruction.UsesVariable || left.Stores().SequenceEqual(right.Stores()))
        && !MethodCode.Any(0, left.OperandCount, position =>
            !(left.Operand(position) is { } a && right.Operand(position) is { } b && IsAlike(a, b, depth + 1))
        );
}
