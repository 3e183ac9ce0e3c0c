using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;

namespace TableCheck.Places.Compiled;

/// <summary>Finds the instructions that test a value of an enum, and tells which of them test the same value.</summary>
/// <param name="enumOf">Gives the enum that a type is, if it is one that is looked for.</param>
internal sealed class CompiledTests(Func<TypeSig?, EnumValues?> enumOf)
{
    private const int Farthest = 12;

    /// <summary>The step of a path that a variable is.</summary>
    public static string StepOf(in Instruction variable) => $"v{Variables.Of(variable)}/";

    /// <summary>The step of a path that a field or a getter is.</summary>
    public static string StepOf(int token) => $"m{token}/";

    /// <summary>The step of a path that a value is which an instruction computes anew each time.</summary>
    public static string StepAt(int at) => $"@{at}/";

    public static bool IsOfNullable(Node node) => node.Instruction.UsesMethod && node.Callee.Owner.Name == Casts.Nullable;

    /// <summary>Whether it is <c>Enum.HasFlag</c> or one of the platform's <c>Equals</c>.</summary>
    public static bool IsComparingCall(Node node) =>
        node.Instruction.IsCall
        && node.Callee.Name is "HasFlag" or "Equals"
        && node.Callee.Owner.Name.HasPrefix("System.")
        && node.OperandCount >= 2;

    /// <summary>Whether an instruction stores a constant only for the comparison that follows.</summary>
    public static bool StoresComparedConstant(Node node)
    {
        if (node.Instruction.Op != ILOpCode.Stloc || node.Operand(0)?.Constant is null)
            return false;
        var uses = node.Flow.Variables.ReadsAfter(node.At).SelectMany(node.Flow.Uses).ToList();
        return uses is [{ Position: 1 } use] && node.Flow.Code[use.At].Op is >= ILOpCode.Ceq and <= ILOpCode.Clt_un;
    }

    /// <summary>Whether a value says that the one at a path is there: it is its <c>HasValue</c>, or an object on the way to it.</summary>
    public static bool ShowsPresenceOf(Node value, string path)
    {
        if (IsOfNullable(value) && value.Callee.Name == "get_HasValue")
            return value.Operand(0) is { } nullable && path.HasPrefix(PathOf(nullable, Farthest));
        return value.DeclaredType()?.IsValueType == false && path.HasPrefix(PathOf(value, Farthest));
    }

    public CompiledTest? At(Node node)
    {
        var isComparison = node.Instruction.Op is >= ILOpCode.Ceq and <= ILOpCode.Clt_un || IsComparingCall(node);
        if (!node.Instruction.Branches && !isComparison)
            return null;
        if (node.OperandCount == 1)
            return OperandOf(node.Operand(0)) is { } only ? new(node, only, Constant: 0, IsSwapped: false) : null;
        var left = node.Operand(node.OperandCount - 2);
        var right = node.Operand(node.OperandCount - 1);
        var isSwapped = ConstantOf(left) is not null;
        if (ConstantOf(isSwapped ? left : right) is not { } constant || OperandOf(isSwapped ? right : left) is not { } operand)
            return null;
        return new(node, operand, constant, isSwapped);
    }

    // The value of an enum that an instruction's result is computed from; null if there is none.
    private TestedOperand? OperandOf(Node? node)
    {
        var offset = 0L;
        long? mask = null;
        for (var steps = 0; node is not null && steps < Farthest; steps++)
        {
            var type = ValueTypeOf(node);
            if (enumOf(type) is { } values)
                return mask is null || values.Enum.IsFlags ? new(new(values, PathOf(node, Farthest)), offset, mask) : null;
            if (type is { Kind: TypeKind.Named, Primitive: 0 })
                return null;
            if (Linear.Of(node) is { Factor: 1 } step && mask is null)
            {
                offset -= step.Addend;
                node = node.Operand(step.Position);
            }
            else if (node.Instruction.Op == ILOpCode.And && node.Operand(1)?.Constant is { } bits)
            {
                mask = bits;
                node = node.Operand(0);
            }
            else
            {
                node = OriginalOf(node);
            }
        }
        return null;
    }

    // C# compares a nullable with a constant that it has put in a variable.
    private static long? ConstantOf(Node? node) => (node?.Instruction.Op == ILOpCode.Box ? node.Operand(0) : node)?.Behind().Constant;

    // Through a reference and a nullable.
    private static TypeSig? ValueTypeOf(Node node)
    {
        var type = node.DeclaredType();
        if (type?.Kind == TypeKind.Reference)
            type = type.Element;
        return type?.Name == Casts.Nullable ? type.Element : type;
    }

    // What a value is only a copy of: through a conversion, a box, a nullable or a variable that has no other.
    private static Node? OriginalOf(Node node)
    {
        var isWrapper = node.Instruction.IsConversion || node.Instruction.Op is ILOpCode.Box or ILOpCode.Unbox_any || IsOfNullable(node);
        if (isWrapper)
            return node.Instruction.IsCall && node.Callee.Name == "get_HasValue" ? null : node.Operand(0);
        if (node.Instruction.Op is not (ILOpCode.Ldloc or ILOpCode.Ldloca) || node.Stores() is not [var store])
            return null;
        // Visual Basic lifts a conversion as "x.HasValue ? new Nullable(x.Value) : Nothing".
        var makers = store.Makers(0);
        return makers is [var only] ? only : makers.Find(maker => maker.Instruction.Op == ILOpCode.Newobj && IsOfNullable(maker));
    }

    private static string PathOf(Node node, int depth)
    {
        var instruction = node.Instruction;
        if (depth == 0)
            return StepAt(node.At);
        if (!instruction.IsInteger && OriginalOf(node) is { Instruction.IsInteger: false } original)
            return PathOf(original, depth - 1);
        if (instruction.UsesVariable)
            return StepOf(instruction);
        if (instruction.IsInteger)
            return $"={node.Constant}/";
        var isGetter = instruction.IsCall && node.Callee.Name.HasPrefix("get_");
        if (!instruction.UsesField && !instruction.LoadsElement && !instruction.LoadsIndirect && !isGetter)
            return StepAt(node.At);
        var path = "";
        for (var position = 0; position < node.OperandCount; position++)
            path += node.Operand(position) is { } part ? PathOf(part, depth - 1) : "?";
        return path + StepOf(instruction.Operand);
    }
}
