using System.Reflection.Metadata;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Prefilter;

/// <summary>The scan's comparisons and arithmetic.</summary>
internal sealed class IntegerScan(FlowGraph graph, OperandStack stack)
{
    /// <summary>Whether an index is followed through an instruction, with the operands that are on the stack.</summary>
    public bool Follows(ILOpCode op) =>
        op switch
        {
            Add or Add_ovf or Or => true,
            Sub or Sub_ovf or Sub_ovf_un or Shl => stack.Peek().Kind == ValueKind.Integer,
            Mul or Add_ovf_un or Mul_ovf or Mul_ovf_un => stack.Peek().Kind == ValueKind.Integer || stack.Peek(1).Kind == ValueKind.Integer,
            _ => false,
        };

    /// <summary>A counter goes as high as a constant that it is compared with.</summary>
    public void Compare(ILOpCode op)
    {
        var (bound, counter) = (stack.Pop(), stack.Pop());
        var needed = bound.Facts.RowsNeeded - (op is Ble or Ble_un or Bgt or Bgt_un or Cgt or Cgt_un ? 0 : 1);
        if (counter.Node != 0 && (bound.Kind == ValueKind.Integer || bound.Facts.RowsNeeded > 0) && op is not (Beq or Ceq))
            graph[counter.Node].Join(new() { Flags = Fact.Bounded, RowsNeeded = needed });
    }

    /// <summary>With one constant operand, a constant or a counter stays one, of any size. A sum of two variables is neither.</summary>
    public void Calculate()
    {
        var (right, left) = (stack.Pop(), stack.Pop());
        var isLinear = left.Kind == ValueKind.Integer || right.Kind == ValueKind.Integer;
        var isFixed = isLinear && (left.Kind == ValueKind.Integer ? right : left).Facts.RowsNeeded > 0;
        (left.Transfer, right.Transfer) = (Transfer.Arithmetic, Transfer.Arithmetic);
        var result = graph.Join(left, right);
        result.Transfer = isLinear ? Transfer.Arithmetic : Transfer.Arithmetic | Transfer.LeavesMethod;
        (result.Kind, result.Facts.RowsNeeded) = (ValueKind.Any, isFixed ? int.MaxValue : 0);
        stack.Push(result);
    }
}
