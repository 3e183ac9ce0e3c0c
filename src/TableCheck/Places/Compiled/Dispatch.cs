using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;

namespace TableCheck.Places.Compiled;

/// <summary>
/// Tests of one value that follow each other with no other code between them: what a switch, a pattern or a condition is compiled to.
/// Compilers mix jump tables, comparisons and variables freely, so no shape is matched. Each value is run through them instead.
/// </summary>
internal sealed class Dispatch
{
    private readonly Dictionary<int, CompiledTest> byInstruction = [];
    private readonly HashSet<int> allTests;

    private Dispatch(List<CompiledTest> tests, HashSet<int> allTests)
    {
        Tests = tests;
        this.allTests = allTests;

        tests.ForEach(test => byInstruction[test.At] = test);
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
        HashSet<int> allTests = [];
        tests.ForEach(test => allTests.Add(test.At));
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

    // A test that every value gets to starts the next statement. One that comes after a case has been found is inside that case.
    private int CountOwnTests()
    {
        Dictionary<int, MemberSet> arrivals = [];
        HashSet<int> afterCase = [];
        foreach (var way in Ways)
        {
            var values = way.Values;
            var hasFoundCase = false;
            foreach (var test in way.Tests.Reverse())
            {
                arrivals[test.At] = ArrivalsAt(test) | values;
                if (hasFoundCase)
                    afterCase.Add(test.At);
                hasFoundCase = test.SinglesOut(way.Positions[0]);
            }
        }
        return 1 + Tests.Skip(1).TakeWhile(IsOwn).Count();

        MemberSet ArrivalsAt(CompiledTest test) => arrivals.TryGetValue(test.At, out var arriving) ? arriving : MemberSet.Empty;

        bool IsOwn(CompiledTest test)
        {
            var arriving = ArrivalsAt(test);
            var isInCase = afterCase.Contains(test.At) && Values.Members.Includes(arriving);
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
        var before = way.Pop(test.Node.OperandCount) with { Tests = way.Tests.Push(test) };
        if (!test.Node.Instruction.Branches)
            return new[] { Giving(true), Giving(false) }.Where(part => part.Positions.Count > 0);
        Dictionary<int, Way> byTarget = [];
        foreach (var position in way.Positions)
        {
            var target = test.Next(position);
            if (!byTarget.ContainsKey(target))
                byTarget[target] = before with { Positions = [], At = target, Exit = target, Result = null };
            byTarget[target].Positions.Add(position);
        }
        return byTarget.Values;

        Way Giving(bool result) =>
            before.Push(result) with
            {
                Positions = way.Positions.FindAll(position => test.Gives(position) == result),
                At = test.At + 1,
                Exit = test.At,
                Result = result,
            };
    }

    // Null where the way ends.
    private Way? Step(Way way)
    {
        var node = Start with { At = way.At };
        var instruction = node.Instruction;
        var storesOtherValue = way.At > Tests[^1].At && instruction.StoresVariable && !IsTruthValue(Body.VariableType(way.At));
        if (allTests.Contains(way.At) || HasEffect(node) || storesOtherValue)
            return null;
        var next = way.Pop(node.OperandCount) with { At = way.At + 1 };
        switch (instruction.Op)
        {
            case ILOpCode.Br:
                return Jump(next, way.At, instruction.Operand);
            case ILOpCode.Brtrue or ILOpCode.Brfalse when way.Peek(0) is { } truth:
                return truth == (instruction.Op == ILOpCode.Brtrue) ? Jump(next, way.At, instruction.Operand) : next;
            case ILOpCode.Stloc:
                return next.Store(instruction.Operand, way.Peek(0));
            case ILOpCode.Dup:
                return next.Push(way.Peek(0));
            default:
                if (instruction.Branches)
                    return null;
                return node.Flow.ResultCount(way.At) == 0 ? next : next.Push(ResultOf(node, way));
        }
    }

    private static Way? Jump(Way way, int from, int to) => to > from ? way with { At = to } : null;

    private bool? ResultOf(Node node, Way way) =>
        node.Instruction.Op switch
        {
            ILOpCode.Ldc_i4 when node.Constant is 0 or 1 => node.Constant == 1,
            ILOpCode.Ldloc or ILOpCode.Ldloca => way.Load(node.Instruction.Operand),
            ILOpCode.Ceq when way.Peek(0) is { } right && way.Peek(1) is { } left => left == right,
            ILOpCode.And => way.Peek(0) & way.Peek(1),
            ILOpCode.Or => way.Peek(0) | way.Peek(1),
            _ when !CompiledTests.IsOfNullable(node) || node.OperandCount == 0 => null,
            _ when node.Callee.Name != "get_HasValue" => way.Peek(0),
            // The value is a member, so it is not null.
            _ => way.Peek(0) is not null || CompiledTests.ShowsPresenceOf(node, Tests[0].Operand.Value.Path) ? true : null,
        };
}
