using System.Reflection.Metadata;
using TableCheck.Metadata;

namespace TableCheck.Reads;

/// <summary>An instruction that multiplies one operand by a positive constant, or adds a constant to it.</summary>
/// <param name="Position">The operand that is no constant.</param>
/// <param name="Factor">What it is multiplied by.</param>
/// <param name="Addend">What is added to it.</param>
internal sealed record Linear(int Position, long Factor, long Addend)
{
    private const int LargestShift = 20;

    public static Linear? Of(Node node)
    {
        var op = node.Instruction.Op;
        if (op is not ((>= ILOpCode.Add and <= ILOpCode.Mul) or (>= ILOpCode.Add_ovf and <= ILOpCode.Sub_ovf_un) or ILOpCode.Shl))
            return null;
        var right = node.Operand(1)?.Constant;
        var (position, constant) = right is null ? (1, node.Operand(0)?.Constant) : (0, right);
        return (op, constant) switch
        {
            (_, not (>= int.MinValue and <= int.MaxValue)) => null,
            (ILOpCode.Add or ILOpCode.Add_ovf or ILOpCode.Add_ovf_un, { } addend) => new(position, 1, addend),
            (ILOpCode.Sub or ILOpCode.Sub_ovf or ILOpCode.Sub_ovf_un, { } subtrahend) when position == 0 => new(0, 1, -subtrahend),
            (ILOpCode.Mul or ILOpCode.Mul_ovf or ILOpCode.Mul_ovf_un, > 0 and { } factor) => new(position, factor, 0),
            (ILOpCode.Shl, >= 0 and <= LargestShift and { } shift) when position == 0 => new(0, 1L << (int)shift, 0),
            _ => null,
        };
    }

    /// <summary>Whether a library method gives its one argument as another kind of integer.</summary>
    public static bool IsConversion(MethodRef method) =>
        method.ArgumentCount == 1
        && method.Return.IsInteger
        && method.Owner.Name is "System.Convert" or "Microsoft.VisualBasic.CompilerServices.Conversions";
}
