using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// Whether the sequence that an item comes from can hold the member: the item of a <c>foreach</c>, or the argument of a LINQ lambda.
/// </summary>
/// <param name="evaluator">For sequences that are fixed at build time.</param>
/// <param name="origin">The item, or a part of it.</param>
/// <param name="accepts">Whether a predicate may be true of an item, given where in it the member is.</param>
internal sealed class Filters(Evaluator evaluator, Origin origin, Func<MethodDef, Origin, bool> accepts)
{
    private const int Farthest = 16;

    private AssemblyCode Code => evaluator.Code;

    /// <param name="item">The value that the origin is, or is read from.</param>
    public bool KeepOut(Node item)
    {
        if (item.Instruction.IsCall && item.Callee.Name == "get_Current")
            return Behind(item.Operand(0)) is { Instruction.IsCall: true } opening
                && opening.Callee.Name == "GetEnumerator"
                && Excludes(opening, item);
        if (item.Instruction.LoadsElement)
            return Excludes(item, item);
        if (item.Method is { Name: "Invoke", IsVirtual: true, Owner.IsGenerated: true })
            return item.Instruction.Op == ILOpCode.Ldarg && item.Instruction.Operand > 0 && FollowsAFilter(item.Method.Owner);
        var lambda = item.Instruction.Op is ILOpCode.Ldarg or ILOpCode.Ldarga ? Code.Usages.Of(item.Method) : [];
        return lambda is [_, ..] && lambda.TrueForAll(usage => usage.MakesDelegate && Consumer(usage) is { } call && Excludes(call, item));
    }

    // The value that a variable was given, if it was given one.
    private static Node? Behind(Node? node)
    {
        for (
            var steps = 0;
            steps < Farthest && node is { Instruction.Op: ILOpCode.Ldloc or ILOpCode.Ldloca } && node.Stores() is [var store];
            steps++
        )
            node = store.Operand(0);
        return node;
    }

    private static MethodDef? LambdaOf(Node call) =>
        call.Makers(1)
            .Select(Behind)
            .Select(made =>
                made is { Instruction.Op: ILOpCode.Newobj, OperandCount: 2 } && made.Operand(1) is { Instruction.Op: ILOpCode.Ldftn } target
                    ? target.Callee.Definition
                    : null
            )
            .FirstOrDefault(method => method is { HasBody: true });

    // F# pipes its lists through function objects, which are not followed. Any filter before one is taken to be a test of its items.
    private bool FollowsAFilter(TypeDef function) =>
        function
            .Constructors.SelectMany(Code.Usages.Of)
            .Concat(function.Fields.SelectMany(Code.Usages.Of))
            .Where(usage => usage.Method.Owner != function)
            .Select(usage => Code.Of(usage.Method))
            .Any(body =>
                body.Any(at => body[at].IsCall && body.MethodAt(at).Name is var name && (name is "Filter" or "Where" || IsUndecided(name)))
            );

    // The library method that a delegate is made for.
    private Node? Consumer(Usage target)
    {
        var made = new Node(Code.FlowOf(target.Method), target.At + 1);
        var calls = made.Flow.Uses(made.At).Where(use => use.Position > 0).Select(use => made with { At = use.At });
        return calls.FirstOrDefault(call => call.Instruction.IsCall && Models.Cover(call.Callee));
    }

    // Walks up a chain of operators from the first operand of its consumer.
    private bool Excludes(Node consumer, Node item)
    {
        var isItself = item == origin.Node;
        for (var steps = 0; steps < Farthest; steps++)
        {
            if (isItself && Members(consumer) is { } members)
                return !members.Contains(origin.Value);
            if (Behind(consumer.Operand(0)) is not { Instruction.IsCall: true, OperandCount: > 0 } source || !Models.Cover(source.Callee))
                return false;
            var name = source.Callee.Name;
            if (name is "Where" or "FindAll" or "TakeWhile" ? !Passes(LambdaOf(source), isItself) : IsUndecided(name))
                return true;
            if (name.HasPrefix("Select") || name is "Concat" or "Union" or "Append" or "Prepend" or "Zip" or "GroupBy" or "Join")
                return false;
            consumer = source;
        }
        return false;
    }

    // These leave out items in ways that are not followed, and the keys of a dictionary are those that it has.
    private static bool IsUndecided(string method) =>
        method is "get_Keys"
        || method.HasPrefix("Except")
        || method.HasPrefix("Intersect")
        || method.HasPrefix("Take")
        || method.HasPrefix("Skip");

    private bool Passes(MethodDef? predicate, bool isItself)
    {
        if (predicate is null)
            return false;
        var (flow, first) = (Code.FlowOf(predicate), predicate.IsStatic ? 0 : 1);
        var load = flow
            .Variables.Reads(Variables.Argument(first))
            .Where(at => flow.Code[at].Op == ILOpCode.Ldarg)
            .Select(at => new Node(flow, at))
            .FirstOrDefault();
        return isItself
            ? load is null || accepts(predicate, new(load, origin.Value))
            : accepts(predicate, origin with { Node = origin.Node with { Level = Node.OffRoute, Caller = null } });
    }

    // The items of the first operand, if they are numbers that are fixed at build time.
    private List<long>? Members(Node consumer)
    {
        var run = new Run(evaluator);
        var value = evaluator.Assertions.Argument(run, new(consumer.Method, consumer.Instruction.Op, consumer.At), 0);
        var items =
            run.Sequences.RowsOf(Wrapper.Open(value)) is { } rows && run.Sequences.CanVisit(rows)
                ? run.Sequences.ContentsOf(rows).ToList()
                : null;
        return items is not null && items.TrueForAll(row => row is Number) ? items.ConvertAll(row => ((Number)row).Bits) : null;
    }
}
