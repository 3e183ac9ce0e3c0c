using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Verdicts;

/// <summary>An instruction where a value enters the code on a route, and what it must be there.</summary>
/// <param name="Node">A parameter of the outermost method, a field, a call, a constant, or arithmetic that is not undone.</param>
/// <param name="Value">What it must be.</param>
internal sealed record Origin(Node Node, long Value)
{
    /// <summary>It is the constant at which a counter starts, so the value comes about later, if at all.</summary>
    public bool IsCounter { get; init; }

    /// <summary>It is a call of a helper that makes the value itself, so it remains to be seen whether the helper can return it.</summary>
    public bool IsResult { get; init; }

    /// <summary>A constant is added to it on the way, as in <c>Register.R0 + number</c>.</summary>
    public bool IsShifted { get; init; }

    /// <summary>The method whose code is taken to load it: its own, or one that makes the lambda which does.</summary>
    public MethodDef Reader { get; init; } = Node.Method;

    public bool IsParameter => Node.Instruction.Op == ILOpCode.Ldarg;
}

/// <summary>
/// Follows a value backwards, as far as the code on a route makes it, and works out what it must be at each step.
/// A way ends where it cannot be that: at another constant, or at a mask that is too narrow.
/// </summary>
internal sealed class Origins(AssemblyCode code, Route route)
{
    private const int LongestHelper = 400;
    private const int DeepestHelper = 4;
    private readonly List<Origin> found = [];
    private readonly List<Node> otherConstants = [];
    private readonly List<Node> open = [];
    private readonly HashSet<Origin> visited = [];
    private bool isCounted;

    public static List<Origin> Of(AssemblyCode code, Route route, List<Node> nodes, long value)
    {
        var origins = new Origins(code, route);
        origins.Visit(nodes, value);
        var starts = origins.isCounted
            ? origins.otherConstants.Distinct().Select(start => new Origin(start, value) { IsCounter = true })
            : [];
        return [.. origins.found.Distinct(), .. starts];
    }

    private void Visit(List<Node> nodes, long value)
    {
        foreach (var node in open.Count < Limits.TraceDepth ? nodes : [])
            Visit(node, value);
    }

    private void Visit(Node node, long value)
    {
        var instruction = node.Instruction;
        if (instruction.IsInteger && node.Constant != value)
            otherConstants.Add(node);
        else if (instruction.IsConversion || instruction.Op == ILOpCode.Box || (instruction.IsCall && Linear.IsConversion(node.Callee)))
            Visit(node.Makers(0), value);
        else if (Linear.Of(node) is { } step)
            VisitLinear(node, step, value);
        else if (instruction.Op is ILOpCode.Ldloc or ILOpCode.Ldarg)
            VisitVariable(node, value);
        else if (
            instruction.LoadsIndirect
            && node.Operand(0) is { Instruction.Op: ILOpCode.Ldarg } reference
            && route.CallOf(code, reference) is null
        )
            found.Add(new(reference, value));
        else if (instruction.Op == ILOpCode.Ldfld && OwnStores(node) is [_, ..] stores)
            stores.ForEach(store => VisitStore(store, value));
        else if (
            instruction.IsCall
            && node.Callee.Definition is { HasBody: true, CanBeOverridden: false } callee
            && node.CallDepth < DeepestHelper
            && code.Of(callee).Exit <= LongestHelper
        )
            VisitHelper(node, callee, value);
        else if (CanGive(node, value))
            found.Add(new(node, value));
    }

    private void VisitLinear(Node node, Linear step, long value)
    {
        var before = found.Count;
        if ((value - step.Addend) % step.Factor == 0)
            Visit(node.Makers(step.Position), (value - step.Addend) / step.Factor);
        for (var i = before; i < found.Count; i++)
            found[i] = found[i] with { IsShifted = !found[i].Node.Instruction.IsInteger };
    }

    // A parameter or a field that a helper hands back stays the origin, since the code around the call may test it.
    private void VisitHelper(Node call, MethodDef callee, long value)
    {
        var before = found.Count;
        call.Returns(code, callee).ForEach(result => Visit(result.Makers(0), value));
        var made = found
            .Skip(before)
            .Where(origin => origin.Node.Caller == call && !origin.Node.Instruction.LoadsField && !IsGetter(origin))
            .ToList();
        if (made.Count > 0)
        {
            found.RemoveAll(made.Contains);
            found.Add(new(call, value) { IsResult = true });
        }
    }

    private static bool IsGetter(Origin origin) =>
        !origin.IsResult && origin.Node.Instruction.IsCall && origin.Node.Callee.Name.HasPrefix("get_");

    private void VisitVariable(Node load, long value)
    {
        load.Stores().ForEach(store => VisitStore(store, value));
        if (load.Instruction.Op == ILOpCode.Ldarg && route.CallOf(code, load) is { } call)
            Visit(call.Arguments(load.Instruction.Operand), value);
        else if (load.Instruction.Op == ILOpCode.Ldarg || load.Flow.Variables.IsPassedByReference(load.At))
            found.Add(new(load, value));
    }

    // A store whose value comes from the variable itself counts.
    private void VisitStore(Node store, long value)
    {
        isCounted |= open.Contains(store);
        if (open.Contains(store) || !visited.Add(new(store, value)))
            return;
        open.Add(store);
        Visit(store.Makers(store.OperandCount - 1), value);
        open.Pop();
    }

    // The stores of a local that a state machine or a closure keeps in a field, if this method makes them all.
    private List<Node> OwnStores(Node load)
    {
        var writes = load.Field.Definition is { Owner.IsGenerated: true } field
            ? code.Writes(field).FindAll(write => write.StoresField)
            : [];
        return writes.TrueForAll(write => write.Method == load.Method) ? writes.ConvertAll(write => load with { At = write.At }) : [];
    }

    private static bool CanGive(Node node, long value) =>
        node.Instruction.Op switch
        {
            ILOpCode.And when (node.Operand(1)?.Constant ?? node.Operand(0)?.Constant) is { } mask => (value & ~mask) == 0,
            ILOpCode.Rem or ILOpCode.Rem_un => node.Operand(1)?.Constant is { } divisor && value < divisor,
            >= ILOpCode.Ceq and <= ILOpCode.Clt_un => value is 0 or 1,
            // The least of two numbers, or one between two bounds, is a test in itself.
            ILOpCode.Call when node.Callee is { Name: "Min" or "Clamp", Owner.Name: "System.Math" } => node.Operand(
                node.OperandCount - 1
            )?.Constant >= value,
            _ => true,
        };
}
