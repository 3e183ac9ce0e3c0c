using TableCheck.Prefilter.Signatures;

namespace TableCheck.Prefilter;

/// <summary>The scan's calls. Arguments flow into the assembly's own methods, and results out of them.</summary>
internal sealed class CallScan(TokenSummaries summaries, FlowGraph graph, Sinks sinks, OperandStack stack, LibraryScan library)
{
    public void Call(int token, bool isNew)
    {
        ref readonly var callee = ref summaries[token];

        // A constructor's own object is its first argument, and no operand.
        var count = callee.Count - (isNew && callee.Count > 0 ? 1 : 0);
        for (var above = 0; above < count; above++)
            Pass(stack.Peek(above), callee, callee.Count - 1 - above);

        var isOwn = callee is { Definition: not 0, Role: Role.None or Role.Dispatches };
        var result = isOwn ? ResultOf(callee, count) : library.Call(token, callee, count, isNew);
        stack.Drop(count);
        if (isNew || callee.Category != TypeCategory.Void)
            stack.Push(callee.Role == Role.Converts ? result : result with { Enum = callee.Enum });
    }

    /// <summary>The evaluator follows no function pointer, so nothing that it does leads to a finding.</summary>
    public void CallPointer(in TokenSummary callee)
    {
        stack.Drop(callee.Count + 1);
        if (callee.Category != TypeCategory.Void)
            stack.Push(AbstractValue.Plain);
    }

    private void Pass(in AbstractValue argument, in TokenSummary callee, int position)
    {
        if ((argument.Node | argument.Enum) == 0 && !argument.Facts.Has(Fact.Blank | Facts.Filled | Facts.AnyEnum))
            return;
        var type = summaries.Slots[callee.FirstSlot + position];
        if (type.OwnEnum != 0)
            sinks.UseAsEnum(argument, type.Enum);

        // The callee may assign what it is given by reference.
        if (argument is { Kind: ValueKind.Address, Node: not 0 } && type.Category == TypeCategory.Generic)
            graph[argument.Node].Join(Facts.Anything);
        if (callee.Definition == 0)
            return;

        var hasNode = type.Category is not (TypeCategory.Other or TypeCategory.Text) && summaries[callee.Definition].Count == callee.Count;
        if (hasNode)
            graph.Pass(argument, graph.ArgumentsOf(callee.Definition, callee.Count) + position, sinks.Method, sinks.At);
        if (!hasNode || callee.Role == Role.Dispatches)
            graph.Escape(argument);
    }

    private AbstractValue ResultOf(in TokenSummary callee, int count)
    {
        if (callee.Category is not (TypeCategory.Integer or TypeCategory.Collection or TypeCategory.Generic))
            return AbstractValue.Plain;
        var result = new AbstractValue { Node = graph.NodeOf(callee.Definition), Transfer = Transfer.LeavesMethod };
        result.Facts = callee.Role == Role.Dispatches ? Facts.Anything : default;

        // Only a getter, or a method without parameters, is a table.
        if (callee.Count <= (callee.HasThis ? 1 : 0))
            result.Facts.Flags |= Fact.Near;

        // A method may give back a number that it is given, as Clamp does.
        for (var above = 0; callee.Category == TypeCategory.Integer && above < count; above++)
        {
            var argument = stack.Peek(above);
            var isFromEnum = argument.OwnFacts.Has(Fact.FromEnum);
            if (
                (argument.Node == 0 && !isFromEnum)
                || summaries.Slots[callee.FirstSlot + callee.Count - 1 - above].Category != TypeCategory.Integer
            )
                continue;
            result = graph.Join(result, new() { Node = argument.Node, Transfer = Transfer.LeavesMethod });
            result.Facts.Flags |= isFromEnum ? Fact.FromEnum : Fact.None;
        }
        return result;
    }
}
