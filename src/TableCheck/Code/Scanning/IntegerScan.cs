using System.Reflection.Metadata;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Code.Scanning;

/// <summary>The scan's comparisons and arithmetic.</summary>
internal sealed class IntegerScan(FlowGraph graph, SketchStack stack)
{
    /// <summary>Whether an index may be followed through an instruction, with the operands that are on the stack.</summary>
    public bool Follows(ILOpCode op) => op switch
    {
        Add or Add_ovf or Or => true,
        Sub or Sub_ovf or Sub_ovf_un or Shl => MayBeConstant(stack.Peek()),
        Mul or Add_ovf_un or Mul_ovf or Mul_ovf_un => MayBeConstant(stack.Peek()) || MayBeConstant(stack.Peek(1)),
        _ => false,
    };

    // A counter goes as high as a constant that it is compared with.
    public void Compare(ILOpCode op)
    {
        var (isConstant, reach) = (stack.Peek().Form == Form.Integer, stack.Pop().Traits.Reach);
        var counter = stack.Pop().Source;
        var isInclusive = op is Ble or Ble_un or Bgt or Bgt_un or Cgt or Cgt_un;
        if (counter != 0 && (isConstant || reach > 0) && op is not (Beq or Ceq))
            graph[counter].Join(new() { Flags = Trait.Bounded, Reach = isInclusive ? reach : reach - 1 });
    }

    public void Calculate()
    {
        var (right, left) = (stack.Pop(), stack.Pop());
        var isLinear = left.Form == Form.Integer || right.Form == Form.Integer;
        var isFixed = isLinear && (left.Form == Form.Integer ? right : left).Traits.Reach > 0;
        (left.Passage, right.Passage) = (Passage.Scaled, Passage.Scaled);
        var result = graph.Join(left, right);
        (result.Form, result.Passage, result.Traits.Reach) = (Form.Any, isLinear ? Passage.Scaled : Passage.Scaled | Passage.Far, isFixed ? int.MaxValue : 0);
        stack.Push() = result;
    }

    // A constant of 64 bits has only its reach.
    private static bool MayBeConstant(in Sketch value) => value.Form == Form.Integer || value is { Source: 0, Traits.Reach: int.MaxValue };
}
