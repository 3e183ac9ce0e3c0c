using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using TableCheck.Code.Tokens;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.Code.Scanning;

/// <summary>The scan's loads and stores: of variables, fields, results and the elements of arrays.</summary>
internal sealed class PlaceScan(Summaries summaries, FlowGraph graph, Leads leads, UsageIndex usages, SketchStack stack, Counters counters)
{
    private Summary method;
    private Summary locals;
    private int firstLocal;

    public void StartMethod(int token, int localSignature)
    {
        (method, locals) = (summaries[token], localSignature == 0 ? default : summaries[localSignature]);
        firstLocal = graph.Add(locals.Count);
        counters.StartMethod(locals.Count, firstLocal);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LoadVariable(ILOpCode op, int number)
    {
        var isLocal = op >= Ldloc;
        var type = TypeOf(isLocal, number);
        ref var value = ref stack.Push();
        value = new() { Enum = type.Enum, Form = op is Ldloca or Ldarga ? Form.Address : Form.Any };
        // Not all of a method's callers are in sight.
        if (!isLocal || type.Sort == Sort.Other)
            value.Traits = Traits.Plain;
        if (type.Sort != Sort.Other)
            value.Source = PlaceOf(isLocal, number);
        if (op == Ldloc && type.Sort == Sort.Integer && counters.IsStepped(number))
            value.Passage = Passage.Stepped;
    }

    public void StoreVariable(ILOpCode op, int number)
    {
        var type = TypeOf(op == Stloc, number);
        if (op == Stloc && type.Sort == Sort.Integer)
            counters.Store(number, stack.Peek());
        Assign(stack.Pop(), Wanted(type.Enum, type.Sort), type.Sort == Sort.Other ? 0 : PlaceOf(op == Stloc, number), Passage.Plain);
    }

    public void LoadField(ILOpCode op, in Summary field)
    {
        stack.Drop(op is Ldfld or Ldflda ? 1 : 0);
        ref var value = ref stack.Push();
        value = new() { Enum = field.Enum, Form = op is Ldflda or Ldsflda ? Form.Address : Form.Any };
        if (field.Definition == 0 || field.Sort == Sort.Other)
            value.Traits = field.Sort == Sort.Parameter ? Traits.Anything : Traits.Plain;
        else
            (value.Source, value.Passage) = (graph.PlaceOf(field.Definition), field.Role == Role.Variable ? Passage.Plain : Passage.Far);
        if (field.Definition != 0 && field.Role != Role.Variable && (field.Sort != Sort.Text || op == Ldsfld))
            value.Traits.Flags |= Trait.Visible;
        if (field is { Definition: not 0, Sort: Sort.Collection } && value.Form == Form.Any)
            (value.Form, value.Constant) = (Form.Loaded, usages.Latest);
    }

    public void StoreField(ILOpCode op, in Summary field)
    {
        var place = field.Definition == 0 || field.Sort == Sort.Other ? 0 : graph.PlaceOf(field.Definition);
        Assign(stack.Pop(), Wanted(field.Enum, field.Sort), place, field.Role == Role.Variable ? Passage.Plain : Passage.Far);
        stack.Drop(op == Stfld ? 1 : 0);
        if (place != 0)
            graph[place].Flags |= !graph[place].Has(Trait.Assigned) ? Trait.Assigned : field.Role == Role.Variable ? Trait.Varies : Trait.Reassigned;
    }

    public void StoreIndirect()
    {
        var value = stack.Pop();
        var pointer = stack.Pop();
        Assign(value, pointer.Enum, pointer.Source, pointer.Passage);
    }

    public void Return()
    {
        if (method.Sort == Sort.Void)
            return;
        var place = method.Sort is Sort.Other or Sort.Text ? 0 : graph.PlaceOf(method.Definition);
        Assign(stack.Pop(), Wanted(method.Enum, method.Sort), place, Passage.Far);
        if (place != 0)
            graph[place].Flags |= Trait.Returned;
    }

    /// <summary>Loads an element of an array, stores one, or takes its address.</summary>
    public void Element(in Instruction instruction)
    {
        var value = instruction.StoresElement ? stack.Pop() : default;
        var (index, array) = (stack.Pop(), stack.Pop());
        var mayStore = !instruction.LoadsElement;
        if (!mayStore && array.Form == Form.Loaded)
            usages.NoteOnlyIndexed(array.Constant);
        else
            array.Share();
        if (array.Enum != 0 && instruction.Op != Stelem_ref)
            Assign(value, array.Enum, 0, Passage.Plain);
        // An optimised build gives other stores the same dup as an initialiser's, so the range matters.
        var isInitialiser = mayStore && array.Form == Form.NewArray && index.Form == Form.Integer && (uint)index.Constant < array.Traits.LeastRows;
        if (!isInitialiser || !instruction.StoresElement)
            leads.Index(array, index);
        if (mayStore && array.Form == Form.NewArray && stack.Peek().Form == Form.NewArray)
            Initialise(ref stack.Peek().Traits, isLast: isInitialiser && index.Constant == array.Traits.LeastRows - 1);
        else if (mayStore && array.Source != 0)
            leads.StoreRow(array.Source);
        if (instruction.StoresElement)
            return;
        ref var row = ref stack.Push();
        row = new() { Traits = Traits.Plain, Enum = array.Enum };
        if (instruction.Op is not (Ldelem_ref or Ldelem or Ldelema))
            return;
        row.Traits = Traits.Anything;
        row.BeRowOf(array);
    }

    // A collection of an enum is no value of it.
    private static int Wanted(int mention, Sort sort) => sort == Sort.Collection ? 0 : mention;

    private static void Initialise(ref Traits array, bool isLast) =>
        array.Flags = isLast || !array.Has(Trait.Blank) ? array.Flags & ~(Trait.Blank | Trait.Stored) : array.Flags | Trait.Stored;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Assign(in Sketch value, int wantedEnum, int place, Passage passage)
    {
        if (wantedEnum != 0)
            leads.Use(value, wantedEnum);
        if (place != 0)
            graph.Assign(value, place, passage);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SlotType TypeOf(bool isLocal, int number)
    {
        ref var owner = ref isLocal ? ref locals : ref method;
        return (uint)number < owner.Count ? summaries.Slots[owner.FirstSlot + number] : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(bool isLocal, int number) => number + (isLocal ? firstLocal : graph.ArgumentsOf(method.Definition, method.Count));
}
