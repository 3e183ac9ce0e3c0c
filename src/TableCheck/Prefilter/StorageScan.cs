using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Prefilter.Signatures;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Prefilter;

/// <summary>The scan's loads and stores: of variables, fields, results and the elements of arrays.</summary>
internal sealed class StorageScan(TokenSummaries summaries, FlowGraph graph, Sinks sinks, OperandStack stack, LoopCounters counters)
{
    private TokenSummary method;
    private TokenSummary locals;
    private int firstLocal;

    public void StartMethod(in TokenSummary signature, in TokenSummary localSignature)
    {
        (method, locals, firstLocal) = (signature, localSignature, graph.Add(localSignature.Count));
        counters.StartMethod(locals.Count, firstLocal);
    }

    public void LoadVariable(ILOpCode op, int number)
    {
        var isLocal = op >= Ldloc;
        var type = TypeOf(isLocal, number);
        stack.Push(
            new()
            {
                // Not all of a method's callers are in sight, so an argument may have any length.
                Facts = !isLocal || type.Category == TypeCategory.Other ? Facts.Plain : default,
                Node = NodeOf(isLocal, number, type),
                Enum = type.Enum,
                Local = (ushort)(op == Ldloc ? number + 1 : 0),
                Kind = op is Ldloca or Ldarga ? ValueKind.Address : ValueKind.Any,
                Transfer =
                    op == Ldloc && type.Category == TypeCategory.Integer && counters.IsStepped(number) ? Transfer.Stepped : Transfer.Copy,
            }
        );
    }

    public void StoreVariable(ILOpCode op, int number)
    {
        var type = TypeOf(op == Stloc, number);
        if (op == Stloc && type.Category == TypeCategory.Integer)
            counters.Store(number, stack.Peek());
        Assign(stack.Pop(), type.OwnEnum, NodeOf(op == Stloc, number, type), Transfer.Copy);
    }

    public void LoadField(ILOpCode op, in TokenSummary field)
    {
        stack.Drop(op is Ldfld or Ldflda ? 1 : 0);
        var kind = op is Ldflda or Ldsflda ? ValueKind.Address : ValueKind.Any;
        var value = new AbstractValue
        {
            Node = NodeOf(field),
            Enum = field.Enum,
            Kind = kind,
        };
        if (value.Node == 0)
            value.Facts = field.Category == TypeCategory.Generic ? Facts.Anything : Facts.Plain;
        else
            value.Transfer = TransferThrough(field);

        // Of strings, only a static one is a table.
        if (field.Definition != 0 && field.Role != Role.Variable && (field.Category != TypeCategory.Text || op == Ldsfld))
            value.Facts.Flags |= Fact.Near;
        stack.Push(value);
    }

    public void StoreField(ILOpCode op, in TokenSummary field)
    {
        var node = NodeOf(field);
        Assign(stack.Pop(), field.Type.OwnEnum, node, TransferThrough(field));
        stack.Drop(op == Stfld ? 1 : 0);
        if (node != 0)
            graph[node].Flags |=
                !graph[node].Has(Fact.Assigned) ? Fact.Assigned
                : field.Role == Role.Variable ? Fact.Varies
                : Fact.Reassigned;
    }

    // A pointer that is no address of a variable may lead anywhere.
    public void StoreIndirect()
    {
        var (value, pointer) = (stack.Pop(), stack.Pop());
        Assign(value, pointer.Enum, pointer.Node, pointer.Transfer);
        if (pointer.Kind != ValueKind.Address)
            graph.Escape(value);
    }

    public void Return()
    {
        if (method.Category == TypeCategory.Void)
            return;
        var node = method.Category == TypeCategory.Text ? 0 : NodeOf(method);
        Assign(stack.Pop(), method.Type.OwnEnum, node, Transfer.LeavesMethod);
        if (node != 0)
            graph[node].Flags |= Fact.Returned;
    }

    /// <summary>Loads an element of an array, stores one, or takes its address.</summary>
    public void Element(in Instruction instruction)
    {
        var value = instruction.StoresElement ? stack.Pop() : default;
        var (index, array) = (stack.Pop(), stack.Pop());
        Assign(value, instruction.Op == Stelem_ref ? 0 : array.Enum, 0, Transfer.Copy);

        // An optimised build keeps a variable on the stack just as an initialiser does, so only an index in range is surely harmless.
        var isInitialiser =
            !instruction.LoadsElement
            && array.Kind == ValueKind.NewArray
            && index.Kind == ValueKind.Integer
            && (ulong)index.Constant < (ulong)array.Constant;
        if (!isInitialiser || !instruction.StoresElement)
            sinks.Index(array, index);
        if (isInitialiser && instruction.StoresElement && index.Constant == array.Constant - 1)
            graph[array.Node].Flags &= ~Fact.Blank;
        else if (!instruction.LoadsElement && array.Node != 0)
            sinks.StoreRow(array.Node);

        if (!instruction.StoresElement)
            stack.Push((instruction.Op is Ldelem_ref or Ldelem or Ldelema ? array.Row() : AbstractValue.Plain) with { Enum = array.Enum });
    }

    private static Transfer TransferThrough(in TokenSummary field) => field.Role == Role.Variable ? Transfer.Copy : Transfer.LeavesMethod;

    private void Assign(in AbstractValue value, int wantedEnum, int node, Transfer transfer)
    {
        if (wantedEnum != 0)
            sinks.UseAsEnum(value, wantedEnum);
        if (node != 0)
            graph.Assign(value, node, transfer);
        else
            graph.Escape(value);
    }

    private SlotType TypeOf(bool isLocal, int number)
    {
        ref var owner = ref isLocal ? ref locals : ref method;
        return (uint)number < owner.Count ? summaries.Slots[owner.FirstSlot + number] : default;
    }

    private int NodeOf(bool isLocal, int number, SlotType type) =>
        type.Category == TypeCategory.Other ? 0 : number + (isLocal ? firstLocal : graph.ArgumentsOf(method.Definition, method.Count));

    private int NodeOf(in TokenSummary member) =>
        member.Definition == 0 || member.Category == TypeCategory.Other ? 0 : graph.NodeOf(member.Definition);
}
