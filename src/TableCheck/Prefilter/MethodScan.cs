using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter.Signatures;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Prefilter;

/// <summary>Takes the instructions of one method after another, in order, and says what each does to the stack and the graph.</summary>
internal sealed class MethodScan
{
    private readonly TokenSummaries summaries;
    private readonly FlowGraph graph;
    private readonly Sinks sinks;
    private readonly OperandStack stack;
    private readonly LoopCounters counters;
    private readonly InitialiserKeys keys;
    private readonly IntegerScan integers;
    private readonly StorageScan storage;
    private readonly CallScan calls;

    public MethodScan(AssemblyImage image, TokenSummaries summaries, FlowGraph graph, Sinks sinks)
    {
        (this.summaries, this.graph, this.sinks) = (summaries, graph, sinks);
        (stack, counters, keys) = (new(graph), new(sinks), new(image, graph, sinks));
        integers = new(graph, stack);
        storage = new(summaries, graph, sinks, stack, counters);
        calls = new(summaries, graph, sinks, stack, new(image, graph, sinks, stack, keys));
    }

    public void Scan(int method, MethodBodyBlock body)
    {
        sinks.Method = method;
        stack.StartMethod();
        storage.StartMethod(
            summaries[method],
            body.LocalSignature.IsNil ? default : summaries[MetadataTokens.GetToken(body.LocalSignature)]
        );
        var (at, offset) = (0, 0);
        for (var reader = new ILReader(body); reader.MoveNext(); at++)
        {
            stack.JoinAt(offset);
            (sinks.At, sinks.Offset, offset) = (at, offset, reader.End);
            Step(reader.Op, reader.Operand, offset);
            for (var i = 0; reader.Op == Switch && i < reader.Operand; i++)
                Branch(offset, reader.Cases![i]);
        }
        sinks.EndMethod();
        keys.EndMethod();
    }

    private void Step(ILOpCode op, long wideOperand, int end)
    {
        var operand = (int)wideOperand;
        var instruction = new Instruction { Op = op, Operand = operand };
        switch (op)
        {
            case Nop:
                break;
            case Ldarg or Ldarga or Ldloc or Ldloca:
                storage.LoadVariable(op, operand);
                break;
            case Starg or Stloc:
                keys.NoteStore(op == Stloc ? operand + 1 : 0, stack.Peek());
                storage.StoreVariable(op, operand);
                break;
            case Ldfld or Ldflda or Ldsfld or Ldsflda:
                storage.LoadField(op, summaries[operand]);
                break;
            case Stfld or Stsfld:
                storage.StoreField(op, summaries[operand]);
                break;
            case Call or Callvirt or Newobj:
                calls.Call(operand, isNew: op == Newobj);
                break;
            case Calli:
                calls.CallPointer(summaries[operand]);
                break;
            case Ret:
                storage.Return();
                Leave();
                break;
            case Ldc_i4 or Ldc_i8:
                stack.Push(AbstractValue.Of(wideOperand));
                break;
            case Ldnull:
                stack.Push(default);
                break;
            case Ldstr or Ldtoken:
                stack.Push(AbstractValue.Literal(0) with { Kind = ValueKind.Token, Constant = operand });
                break;
            case Dup:
                stack.Push(stack.Peek());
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
            case >= Ceq and <= Clt_un:
                integers.Compare(op);
                stack.Push(AbstractValue.Plain);
                break;
            case >= Ldelema and <= Stelem:
                storage.Element(instruction);
                break;
            case Newarr:
                NewArray(summaries[operand].Enum);
                break;
            case (>= Add and <= Shl) or (>= Add_ovf and <= Sub_ovf_un) when integers.Follows(op):
                integers.Calculate();
                break;
            case Box when summaries[operand].Enum is not 0 and var boxed:
                sinks.UseAsEnum(stack.Peek(), boxed);
                break;
            case Unbox_any or Ldobj or Castclass or Isinst when summaries[operand].Enum is not 0 and var mentioned:
                stack.Push(stack.Pop() with { Enum = mentioned });
                break;
            case Box or Unbox_any or Castclass or Isinst:
            case var _ when instruction.IsConversion:
                break;
            case var _ when instruction.LoadsIndirect:
                stack.Push(stack.Peek().Kind == ValueKind.Address ? stack.Pop() with { Kind = ValueKind.Any } : stack.Pop());
                break;
            case var _ when instruction.StoresIndirect:
                storage.StoreIndirect();
                break;
            default:
                Skip(instruction);
                break;
        }
    }

    // Each allocation has a node, so that whatever is done through one copy of the reference holds for the others.
    private void NewArray(int mention)
    {
        var (rows, node) = (stack.Pop().AsLength, graph.Add(1));
        graph[node] = new() { Flags = rows > 0 ? Fact.Blank | Fact.Near : Fact.Blank, LeastRows = rows };
        stack.Push(
            new()
            {
                Node = node,
                Enum = mention,
                Kind = ValueKind.NewArray,
                Constant = rows,
            }
        );
    }

    // An instruction that the analysis of reads follows no value through.
    private void Skip(in Instruction instruction)
    {
        stack.Drop(OpCodeTable.Pops(instruction.Op));
        if (OpCodeTable.Pushes(instruction.Op) > 0)
            stack.Push(AbstractValue.Plain);
        if (!instruction.FallsThrough)
            Leave();
    }

    private void Leave()
    {
        stack.Clear();
        counters.Leave();
    }

    private void Branch(int end, int distance)
    {
        if (distance >= 0)
        {
            stack.BranchTo(end + distance);
            return;
        }
        sinks.LoopFrom(end + distance);
        counters.LoopFrom(end + distance);
    }
}
