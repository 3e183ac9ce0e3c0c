using System.Reflection.Metadata;
using TableCheck.Metadata;
using TableCheck.Reads;

namespace TableCheck.Places.Compiled;

/// <summary>A value of an enum in one method.</summary>
/// <param name="Enum">The enum.</param>
/// <param name="Path">The same for each test of one value. It has the variables and fields that lead to it as steps.</param>
internal sealed record CompiledValue(EnumValues Enum, string Path);

/// <summary>What an instruction compares: <c>(Value &amp; Mask) - Offset</c>.</summary>
/// <param name="Value">The value.</param>
/// <param name="Offset">What is subtracted, so that adjacent cases start at zero.</param>
/// <param name="Mask">The flags that are looked at, if not all are.</param>
internal sealed record TestedOperand(CompiledValue Value, long Offset, long? Mask)
{
    public EnumValues Enum => Value.Enum;
}

/// <summary>A branch, a jump table or a comparison whose outcome depends only on one value of an enum.</summary>
/// <param name="Node">The instruction.</param>
/// <param name="Operand">The value.</param>
/// <param name="Constant">What it is compared with.</param>
/// <param name="IsSwapped">The constant is on the left.</param>
internal sealed record CompiledTest(Node Node, TestedOperand Operand, long Constant, bool IsSwapped)
{
    public int At => Node.At;

    /// <summary>It is a cut-off such as <c>e &lt; D</c>. An unsigned one has both ends, and stands for adjacent cases.</summary>
    public bool IsBound => Operand.Mask is null && Op is (>= ILOpCode.Bge and <= ILOpCode.Blt) or ILOpCode.Cgt or ILOpCode.Clt;

    /// <summary>As <see cref="TestGroup.Constants"/> counts them.</summary>
    public int Constants => Op == ILOpCode.Switch || (IsUnsigned && !IsEquality && Operand.Mask is null) ? 2 : 1;

    private ILOpCode Op => Node.Instruction.Op;

    // A jump table takes 32 bits, so a longer value is first compared with its length.
    private bool GuardsTable => Op == ILOpCode.Ble_un && Node.Flow.Code[Node.Instruction.Operand].Op == ILOpCode.Conv_u4;

    private bool IsUnsigned => Op is (>= ILOpCode.Bge_un and <= ILOpCode.Blt_un) or ILOpCode.Cgt_un or ILOpCode.Clt_un;

    // "e != 0" is compiled as an unsigned "e > 0".
    private bool IsEquality =>
        Op is ILOpCode.Brtrue or ILOpCode.Brfalse or ILOpCode.Beq or ILOpCode.Bne_un or ILOpCode.Ceq
        || (Op == ILOpCode.Cgt_un && Constant == 0)
        || (Node.Instruction.IsCall && Node.Callee.Name == "Equals");

    /// <summary>Whether the value at a position is the very constant that it is compared with.</summary>
    public bool Names(int position) => IsEquality && Operand.Mask is null && Order(position) == 0;

    /// <summary>Whether it tells the value at a position from those that it does not know. A gap in a jump table may seem to.</summary>
    public bool SinglesOut(int position)
    {
        if (Op == ILOpCode.Switch)
            return !Node.Flow.Code.JumpsFrom(At + 1).Contains(Next(position));
        if (Operand.Mask is not null || (Node.Instruction.IsCall && !IsEquality))
            return (FlagsAt(position) & (Operand.Mask ?? Constant)) != 0;
        var excludesItsEnd = Op is ILOpCode.Blt_un or ILOpCode.Bge_un or ILOpCode.Clt_un;
        return IsEquality ? Names(position) : !IsBound && !GuardsTable && (excludesItsEnd ? Order(position) < 0 : Order(position) <= 0);
    }

    /// <summary>For a branch or a jump table, where control goes on with the value at a position.</summary>
    public int Next(int position)
    {
        if (Op != ILOpCode.Switch)
            return Gives(position) ? Node.Instruction.Operand : At + 1;
        var targets = Node.Flow.Code.SwitchTargets(At);
        var index = Unsigned(OperandAt(position));
        return index < (ulong)targets.Length ? targets[index] : At + 1;
    }

    /// <summary>The result of a comparison, or whether a branch is taken.</summary>
    public bool Gives(int position) =>
        Op switch
        {
            ILOpCode.Brfalse or ILOpCode.Beq or ILOpCode.Ceq => Order(position) == 0,
            ILOpCode.Brtrue or ILOpCode.Bne_un => Order(position) != 0,
            ILOpCode.Bge or ILOpCode.Bge_un => Order(position) >= 0,
            ILOpCode.Bgt or ILOpCode.Bgt_un or ILOpCode.Cgt or ILOpCode.Cgt_un => Order(position) > 0,
            ILOpCode.Ble or ILOpCode.Ble_un => Order(position) <= 0,
            ILOpCode.Blt or ILOpCode.Blt_un or ILOpCode.Clt or ILOpCode.Clt_un => Order(position) < 0,
            _ when Node.Callee.Name == "HasFlag" => (FlagsAt(position) & Constant) != 0,
            _ => Order(position) == 0,
        };

    private int Order(int position)
    {
        var operand = OperandAt(position);
        var order = IsUnsigned || IsEquality ? Unsigned(operand).CompareTo(Unsigned(Constant)) : operand.CompareTo(Constant);
        return IsSwapped ? -order : order;
    }

    private long OperandAt(int position) =>
        unchecked((Operand.Mask is { } mask ? FlagsAt(position) & mask : Operand.Enum[position].OnStack) - Operand.Offset);

    // A number that is no member stands for a flag that no test knows.
    private long FlagsAt(int position) => Operand.Enum[position].IsMember ? Operand.Enum[position].OnStack : 0;

    private ulong Unsigned(long number) => unchecked(Operand.Enum.Enum.Underlying.Size() == sizeof(long) ? (ulong)number : (uint)number);
}
