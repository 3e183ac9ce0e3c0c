using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using TableCheck.Code.Tokens;
using TableCheck.Metadata;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Code.Scanning;

/// <summary>Takes the instructions of one method after another, in order, and says what each does to the stack of sketches.</summary>
internal sealed class MethodScan
{
    private readonly Summaries summaries;
    private readonly Leads leads;
    private readonly UsageIndex usages;
    private readonly SketchStack stack;
    private readonly Counters counters;
    private readonly IntegerScan integers;
    private readonly PlaceScan places;
    private readonly CallScan calls;

    public MethodScan(AssemblyImage image, Summaries summaries, FlowGraph graph, Leads leads, UsageIndex usages)
    {
        (this.summaries, this.leads, this.usages) = (summaries, leads, usages);
        (stack, counters) = (new(graph), new(leads));
        integers = new(graph, stack);
        places = new(summaries, graph, leads, usages, stack, counters);
        calls = new(image, summaries, graph, leads, usages, stack);
    }

    /// <param name="method">Its token.</param>
    /// <param name="il">Its body.</param>
    /// <param name="locals">The token of its locals' signature, or zero.</param>
    public void Scan(int method, ReadOnlySpan<byte> il, int locals)
    {
        leads.Method = method;
        stack.StartMethod();
        places.StartMethod(method, locals);
        var (at, offset) = (0, 0);
        for (var reader = new ILReader(il); reader.MoveNext(); (at, offset) = (at + 1, reader.End))
        {
            if (offset >= stack.NextJoin)
                stack.JoinAt(offset);
            (leads.At, leads.Offset) = (at, offset);
            Step(reader.Op, reader.Operand, reader.End);
            for (var i = 1; reader.Op == Switch && i <= reader.Operand; i++)
                Branch(reader.End, ILReader.Int32(il, reader.OperandOffset + (4 * i)));
        }
        leads.EndMethod();
        calls.EndMethod();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Step(ILOpCode op, int operand, int end)
    {
        switch (op)
        {
            case Nop:
                break;
            case Ldarg or Ldarga or Ldloc or Ldloca:
                places.LoadVariable(op, operand);
                break;
            case Starg or Stloc:
                places.StoreVariable(op, operand);
                break;
            case Ldfld or Ldflda or Ldsfld or Ldsflda:
                places.LoadField(op, Use(op, operand));
                break;
            case Stfld or Stsfld:
                places.StoreField(op, Use(op, operand));
                break;
            case Call or Callvirt or Newobj:
                calls.Call(op, operand, Use(op, operand));
                break;
            case Ret:
                places.Return();
                Leave();
                break;
            case ILOpCode.Pop:
                stack.Drop(1);
                break;
            case Ldc_i4:
                stack.Push() = Sketch.Of(operand);
                break;
            case Ldnull:
                stack.Push() = new() { Form = Form.Null };
                break;
            case Ldstr or Ldtoken:
                stack.Push() = new() { Traits = Traits.Plain with { Flags = Trait.Visible }, Form = Form.Token, Constant = operand };
                break;
            case Dup:
                stack.Peek().Share();
                var top = stack.Peek();
                stack.Push() = top;
                break;
            case Br or ILOpCode.Leave:
                Branch(end, operand);
                Leave();
                break;
            case Brfalse or Brtrue:
                stack.Drop(1);
                Branch(end, operand);
                break;
            case >= Beq and <= Blt_un:
                integers.Compare(op);
                Branch(end, operand);
                break;
            default:
                StepOther(op, operand);
                break;
        }
    }

    private void StepOther(ILOpCode op, int operand)
    {
        var instruction = new Instruction { Op = op, Operand = operand };
        switch (op)
        {
            case >= Ldelema and <= Stelem:
                places.Element(instruction);
                break;
            case Newarr:
                var rows = stack.Pop() is { Form: Form.Integer, Constant: > 0 and var length } ? length : 0;
                var flags = rows > 0 ? Trait.Blank | Trait.Visible : Trait.Blank;
                stack.Push() = new() { Traits = new() { Flags = flags, LeastRows = rows }, Enum = summaries[operand].Enum, Form = Form.NewArray };
                break;
            case >= Ceq and <= Clt_un:
                integers.Compare(op);
                stack.Push() = Sketch.Plain;
                break;
            case (>= Add and <= Shl) or (>= Add_ovf and <= Sub_ovf_un) when integers.Follows(op):
                integers.Calculate();
                break;
            case Box when summaries[operand].Enum is not 0 and var boxed:
                leads.Use(stack.Peek(), boxed);
                break;
            case Unbox_any or Ldobj or Castclass or Isinst when summaries[operand].Enum is not 0 and var mentioned:
                stack.Peek().Enum = mentioned;
                break;
            case Box or Unbox_any or Castclass or Isinst:
            case var _ when instruction.IsConversion:
                break;
            case var _ when instruction.LoadsIndirect:
                stack.Peek().Form = Form.Any;
                break;
            case var _ when instruction.StoresIndirect:
                places.StoreIndirect();
                break;
            default:
                Pass(instruction);
                break;
        }
    }

    // An instruction that the analysis of reads follows no value through.
    private void Pass(in Instruction instruction)
    {
        if (instruction.UsesMethod)
            Use(instruction.Op, instruction.Operand);
        var isCall = instruction.Op == Calli;
        stack.Drop(isCall ? summaries.Pops(instruction) : OpCodeTable.Pops(instruction.Op));
        if ((isCall ? summaries.Pushes(instruction) : OpCodeTable.Pushes(instruction.Op)) > 0)
            stack.Push() = instruction.Op == Ldc_i8 ? Sketch.Plain with { Traits = Traits.Plain with { Reach = int.MaxValue } } : Sketch.Plain;
        if (!instruction.FallsThrough)
            Leave();
    }

    private void Leave()
    {
        stack.Clear();
        counters.Leave();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Summary Use(ILOpCode op, int token)
    {
        ref readonly var member = ref summaries[token];
        if (member.Definition != 0)
            usages.Add(member.Definition, leads.Method, op, leads.At);
        return ref member;
    }

    private void Branch(int end, int distance)
    {
        if (distance >= 0)
        {
            stack.BranchTo(end + distance);
            return;
        }
        leads.LoopFrom(end + distance);
        counters.LoopFrom(end + distance);
    }
}
