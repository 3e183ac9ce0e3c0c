using System.Collections.Immutable;
using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;

namespace TableCheck.Places.Compiled;

/// <summary>The way that some values take through a <see cref="Dispatch"/>.</summary>
/// <param name="Positions">The values, as positions in their <see cref="EnumValues"/>.</param>
/// <param name="At">The next instruction. In the end, the first one that does more than test.</param>
internal sealed record Way(List<int> Positions, int At)
{
    /// <summary>Only the results of tests are known, and constants that could be.</summary>
    public ImmutableStack<bool?> Stack { get; init; } = [];

    public ImmutableDictionary<int, bool?> Locals { get; init; } = ImmutableDictionary<int, bool?>.Empty;

    /// <summary>The latest first.</summary>
    public ImmutableStack<CompiledTest> Tests { get; init; } = [];

    /// <summary>The instruction that its last test sent it to.</summary>
    public int Exit { get; init; }

    /// <summary>What its last test gave, unless that was a branch.</summary>
    public bool? Result { get; init; }

    /// <summary>The truth value that was stored last.</summary>
    public bool? Stored { get; init; }
}

/// <summary>
/// Tests of one value that follow each other with no other code between them: what a switch, a pattern or a condition is compiled to.
/// Compilers mix jump tables, comparisons and variables freely, so no shape is matched. Each value is run through them instead.
/// </summary>
internal sealed class Dispatch
{
    private readonly Dictionary<int, CompiledTest> byInstruction;
    private readonly HashSet<int> allTests;

    private Dispatch(List<CompiledTest> tests, HashSet<int> allTests)
    {
        Tests = tests;
        this.allTests = allTests;

        byInstruction = tests.ToDictionary(test => test.At);
        Ways = Walk();
    }

    public List<CompiledTest> Tests { get; }

    /// <summary>Each value is in exactly one.</summary>
    public List<Way> Ways { get; }

    public Node Start => Tests[0].Node;

    public EnumValues Values => Tests[0].Operand.Enum;

    private MethodCode Body => Start.Flow.Code;

    /// <summary>Divides the tests of one value, which are in the order of their instructions.</summary>
    public static List<Dispatch> Of(List<CompiledTest> tests)
    {
        var allTests = tests.Select(test => test.At).ToHashSet();
        List<Dispatch> dispatches = [];
        for (var first = 0; first < tests.Count; first += dispatches[^1].Tests.Count)
        {
            var end = first + 1;
            while (end < tests.Count && AreAdjacent(tests[end - 1], tests[end]))
                end++;
            var dispatch = new Dispatch(tests.GetRange(first, end - first), allTests);
            var own = dispatch.CountOwnTests();
            dispatches.Add(own == dispatch.Tests.Count ? dispatch : new(tests.GetRange(first, own), allTests));
        }
        return dispatches;
    }

    private static bool AreAdjacent(CompiledTest one, CompiledTest next) =>
        !MethodCode.Any(one.At + 1, next.At, at => HasEffect(one.Node with { At = at }));

    private static bool HasEffect(Node node)
    {
        var instruction = node.Instruction;
        if (instruction.UsesMethod)
            return !CompiledTests.IsOfNullable(node) && !CompiledTests.IsComparingCall(node) && !node.Callee.Name.HasPrefix("get_");
        if (instruction.StoresVariable)
        {
            var storesResult = node.Operand(0)?.Constant is not null && !IsTruthValue(node.Flow.Code.VariableType(node.At));
            return instruction.Op == ILOpCode.Starg || (storesResult && !CompiledTests.StoresComparedConstant(node));
        }
        var stores = instruction.StoresField || instruction.StoresElement || instruction.StoresIndirect;
        return stores || instruction.Exits || instruction.Throws || instruction.Op is ILOpCode.Leave or ILOpCode.Calli;
    }

    private static bool IsTruthValue(TypeSig type) =>
        type.Primitive == PrimitiveTypeCode.Boolean || type.Name == Evaluation.Instructions.Casts.Nullable;

    private static Way Pop(Way way, int count, out List<bool?> operands)
    {
        operands = [];
        var stack = way.Stack;
        for (var i = 0; i < count; i++)
        {
            operands.Insert(0, stack.IsEmpty ? null : stack.Peek());
            stack = stack.IsEmpty ? stack : stack.Pop();
        }
        return way with { Stack = stack };
    }

    // A test that every value gets to starts the next statement. One that comes after a case has been found is inside that case.
    private int CountOwnTests()
    {
        Dictionary<CompiledTest, MemberSet> arrivals = [];
        HashSet<CompiledTest> afterCase = [];
        foreach (var way in Ways)
        {
            var values = MemberSet.At(way.Positions);
            var hasFoundCase = false;
            foreach (var test in way.Tests.Reverse())
            {
                arrivals[test] = arrivals.GetValueOrDefault(test) | values;
                if (hasFoundCase)
                    afterCase.Add(test);
                hasFoundCase = test.SinglesOut(way.Positions[0]);
            }
        }
        return 1 + Tests.Skip(1).TakeWhile(IsOwn).Count();

        bool IsOwn(CompiledTest test)
        {
            var arriving = arrivals.GetValueOrDefault(test);
            var isInCase = afterCase.Contains(test) && Values.Members.Includes(arriving);
            return arriving != Values.All && !arriving.IsEmpty && !isInCase;
        }
    }

    private List<Way> Walk()
    {
        List<Way> open = [new(Values.All.Positions(), Start.At)];
        List<Way> ended = [];
        while (open.Count > 0)
        {
            var way = open.Pop();
            // Once round a loop, the value may be another.
            if (!way.Tests.IsEmpty && way.At <= way.Tests.Peek().At)
                ended.Add(way);
            else if (byInstruction.TryGetValue(way.At, out var test))
                open.AddRange(Split(way, test));
            else if (Step(way) is { } next)
                open.Add(next);
            else
                ended.Add(way);
        }
        return ended;
    }

    private static IEnumerable<Way> Split(Way way, CompiledTest test)
    {
        var before = Pop(way, test.Node.OperandCount, out _) with { Tests = way.Tests.Push(test) };
        if (!test.Node.Instruction.Branches)
        {
            return way
                .Positions.GroupBy(test.Gives)
                .Select(alike =>
                    before with
                    {
                        Positions = [.. alike],
                        At = test.At + 1,
                        Exit = test.At,
                        Result = alike.Key,
                        Stack = before.Stack.Push(alike.Key),
                    }
                );
        }
        return way
            .Positions.GroupBy(test.Next)
            .Select(alike => before with { Positions = [.. alike], At = alike.Key, Exit = alike.Key, Result = null });
    }

    // Null where the way ends.
    private Way? Step(Way way)
    {
        var node = Start with { At = way.At };
        var instruction = node.Instruction;
        var storesOtherValue = way.At > Tests[^1].At && instruction.StoresVariable && !IsTruthValue(Body.VariableType(way.At));
        if (allTests.Contains(way.At) || HasEffect(node) || storesOtherValue)
            return null;
        var next = Pop(way, node.OperandCount, out var operands) with { At = way.At + 1 };
        switch (instruction.Op)
        {
            case ILOpCode.Br:
                return Jump(next, way.At, instruction.Operand);
            case ILOpCode.Brtrue or ILOpCode.Brfalse when operands[0] is { } truth:
                return truth == (instruction.Op == ILOpCode.Brtrue) ? Jump(next, way.At, instruction.Operand) : next;
            case ILOpCode.Stloc:
                return next with { Locals = way.Locals.SetItem(instruction.Operand, operands[0]), Stored = operands[0] };
            case ILOpCode.Dup:
                return next with { Stack = way.Stack.Push(way.Stack.IsEmpty ? null : way.Stack.Peek()) };
            default:
                if (instruction.Branches)
                    return null;
                return node.Flow.ResultCount(way.At) == 0 ? next : next with { Stack = next.Stack.Push(ResultOf(node, operands, way)) };
        }
    }

    private static Way? Jump(Way way, int from, int to) => to > from ? way with { At = to } : null;

    private bool? ResultOf(Node node, List<bool?> operands, Way way) =>
        node.Instruction.Op switch
        {
            ILOpCode.Ldc_i4 when node.Constant is 0 or 1 => node.Constant == 1,
            ILOpCode.Ldloc or ILOpCode.Ldloca => way.Locals.GetValueOrDefault(node.Instruction.Operand),
            ILOpCode.Ceq when operands is [{ } left, { } right] => left == right,
            ILOpCode.And => operands[0] & operands[1],
            ILOpCode.Or => operands[0] | operands[1],
            _ when !CompiledTests.IsOfNullable(node) || operands.Count == 0 => null,
            _ when node.Callee.Name != "get_HasValue" => operands[0],
            // The value is a member, so it is not null.
            _ => operands[0] is not null || CompiledTests.ShowsPresenceOf(node, Tests[0].Operand.Path) ? true : null,
        };
}
