using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using TableCheck.Code.Tokens;
using TableCheck.Metadata;

namespace TableCheck.Code.Scanning;

/// <summary>The scan's calls. Arguments flow into the assembly's own methods; what a library method does is guessed from its role.</summary>
internal sealed class CallScan(AssemblyImage image, Summaries summaries, FlowGraph graph, Leads leads, UsageIndex usages, SketchStack stack)
{
    private readonly InitialiserKeys keys = new(image);

    public void EndMethod() => keys.Clear();

    public void Call(ILOpCode op, int token, in Summary callee)
    {
        // A constructor's own object is its first argument, and no operand.
        var first = op == ILOpCode.Newobj && callee.Count > 0 ? 1 : 0;
        var count = callee.Count - first;
        for (var position = first; position < callee.Count; position++)
        {
            ref var argument = ref stack.Peek(callee.Count - 1 - position);
            if ((argument.Source | argument.Enum) != 0 || argument.Form is Form.NewArray or Form.NewObject)
                Pass(argument, callee, position);
        }
        if (callee is { Role: Role.None or Role.Dispatches, Sort: Sort.Void or Sort.Other or Sort.Text } && (first == 0 || callee.Definition != 0))
            GivePlain(callee, count, givesValue: first == 1 || callee.Sort != Sort.Void);
        else
            Give(token, callee, count, isNew: first == 1);
    }

    // Most calls give nothing that is followed.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void GivePlain(in Summary callee, int count, bool givesValue)
    {
        stack.Drop(count);
        if (givesValue)
            stack.Push() = new() { Traits = Traits.Plain, Enum = callee.Enum };
    }

    private void Give(int token, in Summary callee, int count, bool isNew)
    {
        var hasRole = isNew ? callee.Definition == 0 : callee.Role is not (Role.None or Role.Dispatches);
        var result = hasRole ? ByRole(token, callee, count, isNew) : ResultOf(callee, count);
        result.Enum = callee.Role == Role.Converts ? result.Enum : callee.Enum;

        // A struct, such as a span, may be constructed in its variable.
        if (!isNew && callee is { Role: Role.MakesSpan or Role.Collects, HasThis: true, Sort: Sort.Void } && stack.Peek(count - 1) is { Source: not 0 } place)
            graph.Assign(result, place.Source, place.Passage);
        stack.Drop(count);
        if (isNew || callee.Sort != Sort.Void)
            stack.Push() = result;
    }

    private void Pass(in Sketch argument, in Summary callee, int position)
    {
        var type = summaries.Slots[callee.FirstSlot + position];
        if (type.Enum != 0 && type.Sort != Sort.Collection)
            leads.Use(argument, type.Enum);
        if (callee.Definition != 0 && type.Sort is not (Sort.Other or Sort.Text) && summaries[callee.Definition].Count == callee.Count)
            graph.Pass(argument, graph.ArgumentsOf(callee.Definition, callee.Count) + position, usages.Latest);
        if (argument.Source == 0 || (position == 0 && callee.HasThis && callee.Role != Role.Dispatches))
            return;
        // The callee may assign what it is given by reference, and code that is not known may fill a collection.
        if (argument.Form == Form.Address && type.Sort == Sort.Parameter)
            graph[argument.Source].Join(Traits.Anything);
        else if (callee.Role == Role.Dispatches && (type.Sort is Sort.Collection or Sort.Parameter || callee.Definition == 0))
            leads.HandOver(argument.Source);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Sketch ResultOf(in Summary callee, int count)
    {
        var result = Sketch.Plain;
        if (callee.Definition != 0 && callee.Sort is Sort.Integer or Sort.Collection or Sort.Parameter)
        {
            (result.Source, result.Passage) = (graph.PlaceOf(callee.Definition), Passage.Far);
            result.Traits = callee.Role == Role.Dispatches ? Traits.Anything : default;

            // Only a getter, or a method without parameters, is a table.
            result.Traits.Flags |= callee.Count <= (callee.HasThis ? 1 : 0) ? Trait.Visible : 0;
            if (callee.Sort == Sort.Integer)
                JoinIntegerArguments(ref result, callee, count);
        }
        else if (callee.Sort == Sort.Parameter)
        {
            result.Traits = Traits.Anything;
        }
        else if (callee.Sort == Sort.Collection && count > 0)
        {
            result = Derived(stack.Peek(count - 1), keepsRows: false);
        }
        return result;
    }

    // A method may give back a number that it is given.
    private void JoinIntegerArguments(ref Sketch result, in Summary callee, int count)
    {
        for (var above = 0; above < count; above++)
        {
            ref var argument = ref stack.Peek(above);
            var isFromEnum = argument.OwnTraits.Has(Trait.FromEnum);
            if ((argument.Source == 0 && !isFromEnum) || summaries.Slots[callee.FirstSlot + callee.Count - 1 - above].Sort != Sort.Integer)
                continue;
            result = graph.Join(result, new() { Source = argument.Source, Passage = Passage.Far });
            result.Traits.Flags |= isFromEnum ? Trait.FromEnum : 0;
        }
    }

    // A copy or a view of a collection has its blank rows and its repeated keys.
    private static Sketch Derived(Sketch source, bool keepsRows)
    {
        (source.Form, source.Traits.Reach) = (Form.Any, 0);
        source.Traits.LeastRows = keepsRows ? source.Traits.LeastRows : 0;
        return source;
    }

    private Sketch ByRole(int token, in Summary callee, int count, bool isNew)
    {
        // What a constructor is called on is not what it is made from.
        count -= !isNew && callee is { Role: Role.MakesSpan or Role.Collects, HasThis: true, Sort: Sort.Void } ? 1 : 0;
        var subject = count > 0 ? stack.Peek(count - 1) : Sketch.Plain;
        switch (callee.Role)
        {
            case Role.Converts when count == 1:
                subject.Share();
                return subject;
            case Role.KeepsRows or Role.MakesSpan or Role.IndexesOtherwise when count == 1:
                return Derived(subject, keepsRows: true);
            case Role.MakesSpan or Role.ReadsData:
                var rows = stack.Peek() is { Form: Form.Integer, Constant: >= 0 and var length } ? length : count == 1 ? RowsOfData(token, subject) : 0;
                return new() { Traits = new() { Flags = Trait.Visible, LeastRows = rows } };
            case Role.FillsArray:
                stack.Peek(count).Traits.Flags &= stack.Peek(count).Form == Form.NewArray ? ~Trait.Blank : ~Trait.None;
                return Sketch.Plain;
            case Role.MakesRectangle:
                return new() { Traits = new() { LeastRows = ShortestLength(count) } };
            case Role.Indexes or Role.Stores or Role.IndexesOtherwise or Role.IndexesRectangle when count > 1:
                return Index(callee, count);
            case Role.Adds or Role.Collects:
                return Collect(callee, count, isNew);
            default:
                return ResultOf(callee, count);
        }
    }

    private Sketch Index(in Summary callee, int count)
    {
        var (table, index) = (stack.Peek(count - 1), stack.Peek(count - 2));
        table.Share();
        if (callee.Role == Role.IndexesRectangle)
        {
            // The highest of its indexes is held against the shortest dimension.
            for (var above = callee.Sort == Sort.Void ? 1 : 0; above < count - 2; above++)
                index = graph.Join(index, stack.Peek(above));
        }
        else if (callee.Role == Role.IndexesOtherwise || !callee.HasThis)
        {
            // Any operand may be an index, and indexes may add up.
            for (var above = 0; above < count; above++)
                index = graph.Join(index, stack.Peek(above));
            index.Passage |= Passage.Scaled;
            index.Traits.Reach = index.Traits.Reach > 0 ? int.MaxValue : 0;
        }
        // The compiler itself checks a constant index of an inline array, and a collection expression is nothing but those.
        var isOfTable = callee.HasThis || callee.Sort == Sort.Collection || (table.Form == Form.Address && stack.Peek().Form == Form.Integer);
        leads.Index(isOfTable ? table : Sketch.Plain with { Traits = Traits.Plain with { Flags = Trait.Visible } }, index);
        if (callee.Role == Role.Stores && table.Form == Form.NewObject)
            AddKey(count);
        else if (table.Source != 0 && (callee.Role == Role.Stores || (callee.Role != Role.Indexes && callee.Sort == Sort.Void)))
            leads.StoreRow(table.Source);
        var row = ResultOf(callee with { Definition = 0 }, count);
        if (callee.Sort == Sort.Parameter)
            row.BeRowOf(table);
        return row;
    }

    private int ShortestLength(int count)
    {
        var shortest = count > 0 ? int.MaxValue - 1 : 0;
        for (var above = 0; above < count; above++)
            shortest = Math.Min(shortest, stack.Peek(above) is { Form: Form.Integer, Constant: > 0 and var length } ? length : 0);
        return shortest;
    }

    private Sketch Collect(in Summary callee, int count, bool isNew)
    {
        var subject = count > 0 ? stack.Peek(count - 1) : Sketch.Plain;
        if (callee.Role == Role.Adds && callee.Sort == Sort.Void)
        {
            if (subject.Form == Form.NewObject)
                AddKey(count);
            else
                leads.Fill(subject.Source, Trait.Repeats);
            return Sketch.Plain;
        }
        var takesRows = count > 0 && (callee.Role == Role.Adds
            || summaries.Slots[callee.FirstSlot + callee.Count - count].Sort is Sort.Collection or Sort.Parameter);
        var result = takesRows ? Derived(subject, keepsRows: false) : Sketch.Plain;
        // A dictionary whose keys plainly differ has none that a copy could take for one.
        if (takesRows && (subject.Form != Form.NewObject || callee.Role == Role.Adds || count > 2 || (count == 2 && !IsComparer(callee))))
            result.Traits.Flags |= Trait.Repeats;
        return isNew && !takesRows ? result with { Form = Form.NewObject, Constant = leads.At } : result;
    }

    // Of two arguments, the second is a comparer if it is null or mentions no element: a selector is a delegate that was just made or loaded.
    private bool IsComparer(in Summary callee) => stack.Peek().Form == Form.Null || callee.HasThis;

    // A row of an initialiser. The object stays on the stack, beneath the call's own operands.
    private void AddKey(int count)
    {
        ref var made = ref stack.Peek(count);
        var creation = stack.Peek(count - 1).Constant;
        if (made.Form != Form.NewObject || made.Constant != creation)
            return;
        var isNew = count == 3 ? keys.Add(creation, stack.Peek(1)) : null;
        if (isNew != true)
            made.Traits.Flags |= Trait.Repeats;
        if (isNew == false && keys.IsFirstRepeat(creation))
            leads.Repeat(creation);
    }

    // The rows of a span over a field's data in the file.
    private int RowsOfData(int method, in Sketch field) =>
        field.Form == Form.Token && image.MemberOf(field.Constant) is FieldRef data && image.MethodOf(method).TypeArguments is [var row]
        && row.Primitive.Size() is > 0 and var size && StructSizes.Of(data.Type) is { } bytes
            ? (int)Math.Min(bytes / size, int.MaxValue)
            : 0;
}
