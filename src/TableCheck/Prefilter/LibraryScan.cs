using TableCheck.Metadata;
using TableCheck.Prefilter.Signatures;

namespace TableCheck.Prefilter;

/// <summary>
/// The scan's calls of other assemblies. Unless a method has a <see cref="Role"/> that says less,
/// it may fill each collection that it is given, and copy any of them into its result or its receiver.
/// </summary>
internal sealed class LibraryScan(AssemblyImage image, FlowGraph graph, Sinks sinks, OperandStack stack, InitialiserKeys keys)
{
    /// <summary>Gives the result of a call whose operands are still on the stack.</summary>
    public AbstractValue Call(int token, in TokenSummary callee, int count, bool isNew)
    {
        // A struct, such as a span, may be constructed in its variable.
        if (
            !isNew
            && callee is { Role: Role.MakesSpan or Role.Constructs, HasThis: true }
            && stack.Peek(count - 1) is { Node: not 0 } variable
        )
        {
            graph.Assign(Call(token, callee, count - 1, isNew: true), variable.Node, variable.Transfer);
            return AbstractValue.Plain;
        }
        var first = stack.Peek(count - 1);
        switch (callee.Role)
        {
            case Role.Converts when count == 1:
                return first;
            case Role.KeepsRows or Role.MakesSpan or Role.IndexesOtherwise when count == 1:
                return View(first);
            case Role.MakesSpan or Role.ReadsData:
                return Span(token, count);
            case Role.FillsArray when first.Kind == ValueKind.NewArray:
                graph[first.Node].Flags &= ~Fact.Blank;
                return AbstractValue.Plain;
            case Role.MakesRectangle:
                return new() { Facts = new() { LeastRows = ShortestLength(count) } };
            case Role.Adds when count == 3 && first.Kind == ValueKind.NewObject && callee.Category == TypeCategory.Void:
                AddEntry(first);
                return AbstractValue.Plain;
            case Role.Adds or Role.Stores when count == 3 && keys.Behind(first) is { Kind: ValueKind.NewObject } made && first.Local != 0:
                keys.Add(made, stack.Peek(1));
                graph.Fill(first.Node, Fact.Repeats);
                return callee.Role == Role.Adds ? Unknown(callee, count, isNew) : Index(callee, count);
            case Role.Indexes or Role.Stores or Role.IndexesOtherwise or Role.IndexesRectangle when count > 1:
                return Index(callee, count);
            case Role.Defers:
                return new() { Facts = Facts.Anything };
            case Role.ListsEnum:
                sinks.ListsEnum = true;
                return Unknown(callee, count, isNew);
            case Role.Reads:
                return ResultOf(callee, first);
            default:
                return Unknown(callee, count, isNew);
        }
    }

    private static AbstractValue View(AbstractValue source) =>
        source with
        {
            Kind = source.Kind == ValueKind.Row ? ValueKind.Row : ValueKind.Any,
            Facts = source.Facts with { RowsNeeded = 0 },
        };

    // Part of a collection, or a copy of it, has its blank rows and its repeated keys.
    private static AbstractValue Part(AbstractValue source) => View(source with { Facts = source.Facts with { LeastRows = 0 } });

    private static AbstractValue ResultOf(in TokenSummary callee, in AbstractValue source) =>
        callee.Category switch
        {
            TypeCategory.Generic => source.Row(),
            TypeCategory.Collection => Part(source),
            _ => AbstractValue.Plain,
        };

    private AbstractValue Unknown(in TokenSummary callee, int count, bool isNew)
    {
        var givesCollection = callee.Category == TypeCategory.Collection || (isNew && callee.Kind != CollectionKind.None);
        var made =
            givesCollection ? graph.Add(1)
            : callee.HasThis && !isNew ? stack.Peek(count - 1).Node
            : 0;
        var takesRows = false;
        for (var above = 0; above < count; above++)
        {
            var argument = stack.Peek(above);
            graph.Escape(argument);
            if (made != 0 && callee.TakesCollection)
                graph.Assign(Part(argument) with { Enum = 0 }, made, Transfer.Copy);
            takesRows |= callee.TakesCollection;
        }
        if (!givesCollection)
            return callee.Category == TypeCategory.Generic ? new() { Facts = Facts.Anything } : AbstractValue.Plain;

        var isEmpty = isNew && !takesRows;
        graph[made]
            .Join(
                Facts.Plain with
                {
                    Flags =
                        callee.Role == Role.Allocates ? Fact.Blank
                        : isEmpty ? Fact.None
                        : Fact.Repeats,
                }
            );
        return new()
        {
            Node = made,
            Kind = isEmpty ? ValueKind.NewObject : ValueKind.Any,
            Constant = sinks.At,
        };
    }

    private AbstractValue Index(in TokenSummary callee, int count)
    {
        var (table, index) = (stack.Peek(count - 1), stack.Peek(count - 2));
        if (callee.Role == Role.IndexesRectangle)
        {
            // The highest of its indexes is held against the shortest dimension.
            for (var above = callee.Category == TypeCategory.Void ? 1 : 0; above < count - 2; above++)
                index = graph.Join(index, stack.Peek(above));
        }
        else if (callee.Role == Role.IndexesOtherwise || !callee.HasThis)
        {
            // Any operand may be an index, and indexes may add up, as in Slice(start, length).
            for (var above = 0; above < count; above++)
                index = graph.Join(index, stack.Peek(above));
            index.Transfer |= Transfer.Arithmetic;
            index.Facts.RowsNeeded = index.Facts.RowsNeeded > 0 ? int.MaxValue : 0;
        }

        // A static method may take its collection last. The compiler itself checks a constant index of an inline array.
        var isOfTable =
            callee.HasThis
            || callee.Category == TypeCategory.Collection
            || (table.Kind == ValueKind.Address && stack.Peek().Kind == ValueKind.Integer);
        sinks.Index(isOfTable ? table : AbstractValue.Literal(0), index);

        if (callee.Role == Role.Stores && table.Kind == ValueKind.NewObject && count == 3)
            AddEntry(table);
        else if (callee.Role == Role.Stores || (callee.Role != Role.Indexes && callee.Category == TypeCategory.Void))
            StoreRow(table);
        return ResultOf(callee, table);
    }

    private void AddEntry(in AbstractValue dictionary)
    {
        keys.Add(dictionary, stack.Peek(1));
        graph.Escape(stack.Peek());
    }

    private void StoreRow(in AbstractValue table)
    {
        sinks.StoreRow(table.Node);
        graph.Escape(stack.Peek());
    }

    // A span over a field's data in the file, over raw memory, or over part of an array.
    private AbstractValue Span(int token, int count)
    {
        var first = stack.Peek(count - 1);
        var span = AbstractValue.Literal(count == 1 ? RowsOfData(token, first) : stack.Peek().AsLength);
        return first.Node == 0 ? span : graph.Join(span, Part(first));
    }

    private int RowsOfData(int method, in AbstractValue field) =>
        field.Kind == ValueKind.Token
        && image.MemberOf((int)field.Constant) is FieldRef data
        && image.MethodOf(method).TypeArguments is [var row]
        && row.Primitive.Size() is > 0 and var size
        && StructSizes.Of(data.Type) is { } bytes
            ? (int)Math.Min(bytes / size, int.MaxValue - 1)
            : 0;

    private int ShortestLength(int count)
    {
        var shortest = stack.Peek().AsLength;
        for (var above = 1; above < count; above++)
            shortest = Math.Min(shortest, stack.Peek(above).AsLength);
        return shortest;
    }
}
