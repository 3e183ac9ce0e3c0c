using System.Reflection.Metadata;

namespace TableCheck.Code;

/// <summary>
/// Recognises, in one pass over a method, the stores that fill an array as it is made: after <c>newarr</c> or the store before comes
/// <c>dup</c> and a constant index that is in range. An optimised build gives other stores the same <c>dup</c>, so the range matters.
/// </summary>
internal sealed class ArrayInitialisers
{
    private const int NoConstant = -1;

    // The lengths of the arrays that are waiting for a row.
    private readonly List<int> open = [];
    private int length;
    private int constant;
    private bool followsArray;
    private bool followsDup;

    public void Reset()
    {
        open.Clear();
        (length, constant, followsArray, followsDup) = (0, NoConstant, false, false);
    }

    /// <summary>Takes the next instruction. True if it is such a store.</summary>
    public bool Step(ILOpCode op, int operand)
    {
        var isStore = open.Count > 0 && op is (>= ILOpCode.Stelem_i and <= ILOpCode.Stelem_ref) or ILOpCode.Stelem;
        length = isStore ? open.Pop() : op == ILOpCode.Newarr ? constant : length;
        constant = op is >= ILOpCode.Ldc_i4_0 and <= ILOpCode.Ldc_i4_8 ? op - ILOpCode.Ldc_i4_0
            : op is ILOpCode.Ldc_i4_s or ILOpCode.Ldc_i4 ? operand
            : NoConstant;
        if (followsDup && constant >= 0 && constant < length)
            open.Add(length);
        (followsDup, followsArray) = (followsArray && op == ILOpCode.Dup, isStore || op == ILOpCode.Newarr);
        return isStore;
    }
}
