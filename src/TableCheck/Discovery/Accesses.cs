using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Evaluation.Library;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>A place where a table is indexed.</summary>
/// <param name="Flow">The method.</param>
/// <param name="At">The instruction that reads or writes the row.</param>
/// <param name="Dimension">Which of a rectangular array's indexes this is.</param>
/// <param name="Index">Where the index comes from.</param>
/// <param name="Throws">It fails if the row is not there, unlike a dictionary's <c>TryGetValue</c>.</param>
internal sealed record Access(ValueFlow Flow, int At, int Dimension, Term Index, bool Throws)
{
    public MethodDef Method => Flow.Code.Method;

    /// <summary>The length of the dimension that it indexes; null if the table has fewer.</summary>
    public int? RowsIn(Table table) => Dimension < table.Dimensions.Length ? table.Dimensions[Dimension] : null;
}

/// <summary>Follows a table from where it is loaded to where it is indexed, through variables and views.</summary>
internal sealed class Accesses(AssemblyCode code, IndexTracer tracer)
{
    private const int Farthest = 6;

    public List<Access> Of(Candidate table)
    {
        List<Access> found = [];
        if (table.Field is { } field)
            Follow(code.Usages.Of(field), found, 0);
        foreach (var getter in table.Getters)
            Follow(code.Usages.Of(getter), found, 0);
        return found;
    }

    private void Follow(List<Usage> usages, List<Access> found, int distance)
    {
        foreach (var usage in usages)
        {
            if (!usage.StoresField && !usage.MakesDelegate)
                Follow(code.FlowOf(usage.Method), usage.At, found, distance);
        }
    }

    private void Follow(ValueFlow flow, int value, List<Access> found, int distance)
    {
        if (distance > Farthest)
            return;
        var body = flow.Code;
        foreach (var (at, position) in flow.Uses(value))
        {
            // Where two tables meet, either may be the one that is read.
            if (flow.Operand(at, position) != value)
                continue;
            if (position == 0 && (body[at].LoadsElement || body[at].StoresElement || body[at].Op == ILOpCode.Ldelema))
                Add(flow, at, 1, true, found);
            else if (body[at].Op == ILOpCode.Stloc)
                FollowLocal(flow, at, found, distance);
            else if (body[at].Op == ILOpCode.Stfld && position == 1 && CapturedOnce(body.FieldAt(at)) is { } captured)
                Follow(code.Usages.Of(captured), found, distance + 1);
            else if (position == 0 && body[at].UsesMethod)
                Call(flow, at, found, distance);
            else if (body[at].Op is ILOpCode.Castclass or ILOpCode.Ldobj or ILOpCode.Box)
                Follow(flow, at, found, distance + 1);
        }
    }

    private FieldDef? CapturedOnce(FieldRef target) =>
        target.Definition is { Owner.IsGenerated: true } variable && code.OnlyStore(variable) is not null ? variable : null;

    private void FollowLocal(ValueFlow flow, int store, List<Access> found, int distance)
    {
        foreach (var read in flow.Variables.ReadsAfter(store))
        {
            if (flow.Variables.StoreBefore(read) == store)
                Follow(flow, read, found, distance + 1);
        }
    }

    private void Call(ValueFlow flow, int at, List<Access> found, int distance)
    {
        var method = flow.Code.MethodAt(at);
        if (!Models.Cover(method))
            return;
        var (count, isKeyed) = (flow.OperandCount(at), CollectionTypes.IsKeyed(method.Owner));
        if (method.Owner.Kind == TypeKind.Array && !method.IsConstructor)
        {
            for (var dimension = 0; dimension < Math.Min(method.Owner.Number, count - 1); dimension++)
                Add(flow, at, dimension + 1, true, found);
        }
        else if (count > 1 && (method.Name is "get_Item" or "get_Chars" or "ItemRef" or "set_Item" or "ElementAt" or "InlineArrayElementRef"))
        {
            Add(flow, at, 1, !isKeyed || method.Name == "get_Item", found);
        }
        else if (count > 1 && (method.Name is "TryGetValue" or "ContainsKey" or "GetValueOrDefault"))
        {
            Add(flow, at, 1, false, found);
        }
        else if ((count == 1 || method.Name.HasPrefix("InlineArrayAs"))
            && method.Return.Kind != TypeKind.Reference && Effects.ReturnsView(method))
        {
            Follow(flow, at, found, distance + 1);
        }
    }

    private void Add(ValueFlow flow, int at, int position, bool throws, List<Access> found) =>
        found.Add(new(flow, at, position - 1, tracer.Trace(flow, at, position, stopsAtEnum: true), throws));
}
