using System.Reflection.Metadata;

namespace TableCheck.IL;

/// <summary>An instruction that takes a value, and the value's position among its operands.</summary>
internal sealed record Use(int At, int Position);

/// <summary>
/// Which instruction made each operand of a method, and which ones use each result. A value is named by the number of
/// the instruction that pushed it; one that comes from several ways, or from the runtime, gets a number past the last.
/// <c>dup</c> makes no new value. Most answers lie a few instructions away in straight code;
/// only the others need the whole method analysed.
/// </summary>
internal sealed class ValueFlow(MethodCode code)
{
    private const int Nearby = 32;

    public MethodCode Code => code;

    public Variables Variables => field ??= new(this);

    private StackAnalysis Whole => field ??= new(this);

    public int OperandCount(int at) =>
        code[at].Op switch
        {
            ILOpCode.Dup => 0,
            ILOpCode.Ret => code.Method.Ref.ReturnsValue ? 1 : 0,
            ILOpCode.Call or ILOpCode.Callvirt => code.MethodAt(at).ArgumentCount,
            ILOpCode.Newobj => code.MethodAt(at).ArgumentCount - 1,
            ILOpCode.Calli when code.SignatureAt(at) is var callee => callee.Parameters.Length + (callee.HasThis ? 2 : 1),
            var op => OpCodeTable.Pops(op),
        };

    public int ResultCount(int at) =>
        OpCodeTable.Pushes(code[at].Op) switch
        {
            OpCodeTable.Varies => code.SignatureAt(at).Return.Primitive == PrimitiveTypeCode.Void ? 0 : 1,
            var count => count,
        };

    /// <summary>The value at a position among an instruction's operands, the deepest first.</summary>
    public int Operand(int at, int position)
    {
        var above = OperandCount(at) - 1 - position;
        for (var before = at - 1; position >= 0 && above >= 0 && before >= 0 && at - before < Nearby; before--)
        {
            if (code[before + 1].IsTarget || !code[before].FallsThrough)
                break;
            if (code[before].Op == ILOpCode.Dup)
                above = Math.Max(0, above - 1);
            else if (above < ResultCount(before))
                return before;
            else
                above += OperandCount(before) - ResultCount(before);
        }
        return Whole.Operand(at, position);
    }

    /// <summary>The height of the stack before an instruction.</summary>
    public int Depth(int at) => Whole.Depth(at);

    /// <summary>Whether one instruction alone makes this value.</summary>
    public bool IsSingle(int value) => value < code.Exit;

    /// <summary>The instructions that may have made a value.</summary>
    public int[] Makers(int value)
    {
        if (IsSingle(value))
            return [value];
        List<int> all = [value],
            makers = [];
        HashSet<int> seen = [];
        for (var i = 0; i < all.Count; i++)
        {
            if (IsSingle(all[i]))
                makers.Add(all[i]);
            else
                all.AddRange(Whole.Merged(all[i]).Where(seen.Add));
        }
        return makers.ToArray();
    }

    /// <summary>The instructions that take a value from the stack, also after it has merged with others.</summary>
    public Use[] Uses(int value)
    {
        var end = IsSingle(value) && ResultCount(value) > 0 ? Math.Min(code.Exit, value + Nearby) : 0;
        for (int at = value + 1, above = 0; at < end && !code[at].IsTarget; at++)
        {
            var count = OperandCount(at);
            if (count > above)
                return [new(at, count - 1 - above)];
            if ((code[at].Op == ILOpCode.Dup && above == 0) || code[at].Branches || !code[at].FallsThrough)
                break;
            above += ResultCount(at) - count;
        }
        return [.. Whole.Uses(value)];
    }
}
