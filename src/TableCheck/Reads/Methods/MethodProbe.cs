using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Evaluation;
using TableCheck.Evaluation.ControlFlow;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Reads.Verdicts;

namespace TableCheck.Reads.Methods;

/// <summary>
/// One run of the evaluator through a method, with one argument a value of an enum. It takes the same steps as a <see cref="Probe"/>.
/// A branch that cannot be decided is about the value only if code that is not followed has made its condition from the value.
/// If one way of such a branch throws, nothing is established. At any other, a way that throws is about something else and is dropped.
/// </summary>
internal sealed class MethodProbe : IObserver
{
    private readonly Run run;
    private readonly MethodDef method;
    private readonly EnumInfo info;
    private readonly DefaultWay defaultWay;
    private readonly bool isNew;
    private readonly bool onlyAsksIfItReturns;
    private readonly Steps steps;
    private readonly HashSet<Region> entered = [];
    private Unknown? whyUnknown;
    private long taken;
    private int throws;

    /// <param name="evaluator">The assembly.</param>
    /// <param name="method">What to run.</param>
    /// <param name="info">The enum.</param>
    /// <param name="defaultWay">Filled in by the run for a new member, and read by the others.</param>
    /// <param name="isNew">This is that run.</param>
    /// <param name="needsResults">Helpers that only compute a result are worth following too.</param>
    public MethodProbe(Evaluator evaluator, MethodDef method, EnumInfo info, DefaultWay defaultWay, bool isNew, bool needsResults)
    {
        (this.method, this.info, this.defaultWay, this.isNew) = (method, info, defaultWay, isNew);
        onlyAsksIfItReturns = !isNew && !needsResults && method.Type is { IsScalar: true, Primitive: not PrimitiveTypeCode.String };
        run = new(evaluator, observer: this);
        var question = new Question(Route.To(new(method, -1)), null, 0) { Aim = needsResults ? Aim.Result : Aim.Return };
        steps = new(run, question, new(evaluator.Code, question, null), new(run.Heap));
    }

    public Unknown? Limit => run.Budget.LimitPassed;

    public Handling Run(int position, Number value)
    {
        var (arguments, type) = (Evaluator.AnyArguments(method), method.Ref.ArgumentType(position));
        arguments[position] = type.Kind == TypeKind.Reference ? run.Memory.Temporary(type.Element, value) : value;
        var result = run.Calls.Interpret(method.Ref, arguments);
        // An iterator does nothing until it is enumerated.
        if (result is Instance { Type.Definition.IsGenerated: true } && run.Sequences.RowsOf(result, out var thrown) is null && thrown is not null)
            result = null;
        return new(result is null ? null : Tasks.ResultOf(result), Limit ?? (result is null ? null : whyUnknown));
    }

    public Outcome Step(Frame frame)
    {
        var (at, instruction, takenBefore) = (frame.At, frame.Code[frame.At], ++taken);
        // A catch block only matters if a throw that was seen leads to it.
        if (Limit is not null || (instruction.IsTarget && StartsIdleCatch(frame.Code, at)))
            return Outcome.Dead;
        if (instruction.Branches)
            return run.Interpreter.Step(frame);
        var flow = run.Evaluator.Code.FlowOf(frame.Code.Method);
        var operands = frame.Peek(instruction.Op == ILOpCode.Ret ? 0 : flow.OperandCount(at));
        var taint = Taints.Within(run, operands, isDeep: instruction.UsesMethod);
        var outcome = (instruction.UsesMethod ? Call(frame, operands, taint) : null) ?? steps.Take(frame, operands, taint, isOnRoute: false);
        if (outcome == Outcome.Dead && taken == takenBefore)
            NoteThrow(frame);
        else if (outcome == Outcome.Live && instruction.LoadsField)
            frame.Push(Loaded(frame.Code.FieldAt(at), frame.Pop()));
        else if (outcome == Outcome.Live && taken == takenBefore && taint.HasFlag(Taint.Index) && (instruction.IsCall || instruction.LoadsElement))
            NoteUnfollowed(frame, new(flow, at), operands);
        return outcome;
    }

    public Outcome Split(Frame frame, int[] targets, Unknown why)
    {
        var (branch, throwsBefore) = (new CodePoint(frame.Code.Method, frame.At), throws);
        var isOpaque = why.Taint.HasFlag(Taint.Opaque) || defaultWay.OpaqueTests.Contains(branch);
        var ways = isOpaque ? targets : Relevant(frame, targets);
        if (ways is [var only])
        {
            frame.At = only;
            return Outcome.Live;
        }
        var join = Conditions.JoinAfter(run.Evaluator.Code.FlowOf(branch.Method), branch.At);
        var outcome = !isOpaque && OneWaySuffices(frame, ways)
            ? run.Forks.TakeAny(frame, ways, why)
            : run.Forks.TakeAll(frame, ways, join, why, target => Conditions.Assume(run, frame, branch.At, target));
        if (outcome != Outcome.Live)
            return outcome;
        if (isOpaque && throws > throwsBefore)
        {
            whyUnknown ??= why;
            defaultWay.OpaqueTests.UnionWith(isNew ? [branch] : []);
        }
        throws = throwsBefore;
        return outcome;
    }

    // Once the member is used no more, any way that returns shows that it is handled. That spares following a loop to its fixed point.
    private bool OneWaySuffices(Frame frame, int[] ways) => onlyAsksIfItReturns && frame.Caller is null && run.Forks.Depth == 0
        && !Array.Exists(ways, target => Lookahead.SeesValue(run, frame, target, info));

    private bool StartsIdleCatch(MethodCode code, int at) =>
        Array.Exists(code.Regions, region => region.Entry == at && region.Catches && !entered.Contains(region));

    private Outcome? Call(Frame frame, Value[] operands, Taint taint)
    {
        if (CommonCalls.At(frame, operands) is not { } callee)
            return Known(frame, operands, taint);
        var method = frame.MethodOperand();
        if (defaultWay.CommonCalls.ResultOf(callee) is { } result)
            return Steps.Finish(frame, method, operands, () => result);
        var outcome = steps.Take(frame, operands, taint, isOnRoute: false);
        if (outcome == Outcome.Live && Limit is null)
            defaultWay.CommonCalls.Add(callee, method.ReturnsValue ? frame.Peek(1)[0] : Null.Instance);
        return outcome;
    }

    // Null for a call that is for the evaluator to make.
    private Outcome? Known(Frame frame, Value[] operands, Taint taint)
    {
        if (!frame.Code[frame.At].IsCall && frame.Code[frame.At].Op != ILOpCode.Newobj)
            return null;
        var callee = frame.MethodOperand();
        var result = callee switch
        {
            { Name: "IsDefined", Owner.Name: "System.Enum" } when isNew && taint.HasFlag(Taint.Index) => () => Number.Of(1),
            { Name: "PrintFormatToStringThenFail" or "Raise", Owner.Assembly: "FSharp.Core" } => () => null,
            _ => Tasks.Model(run, callee, operands),
        };
        return result is null ? null : Steps.Finish(frame, callee, operands, result);
    }

    // An object's own table is as its constructors leave it. A setting that nothing here assigns may be assigned from outside.
    private Value Loaded(FieldRef field, Value value) => field.Definition switch
    {
        not { Owner.IsGenerated: false } => value,
        { IsStatic: false } own when value is Unknown && CollectionTypes.Includes(own.Type)
            && run.Evaluator.Read(new(run.Evaluator), own) is (Collection or Wrapper) and { WhyUnknown: null } table => table,
        { IsStatic: true, IsReadOnly: false } own when value is Number or Null && run.Caches.Find(field, null) is null => new Unknown($"'{own.ShortName}'"),
        _ => value,
    };

    private int[] Relevant(Frame frame, int[] targets)
    {
        var ways = frame.Code.Returning(targets) is [_, ..] returning ? returning : targets;
        if (isNew && ways.Length > 1 && Array.FindAll(ways, target => !Lookahead.SeesValue(run, frame, target, info)) is var blind
            && blind.Length < ways.Length)
            defaultWay.EarlyExits.UnionWith(blind.Select(target => new CodePoint(frame.Code.Method, target)));
        return Array.FindAll(ways, target => !defaultWay.EarlyExits.Contains(new(frame.Code.Method, target))) is [_, ..] rest ? rest : ways;
    }

    private void NoteThrow(Frame frame)
    {
        throws++;
        entered.UnionWith(Catches.Taking(frame));
    }

    // The instruction was given the value, and none of the assembly's code ran.
    private void NoteUnfollowed(Frame frame, Node node, Value[] operands)
    {
        var result = node.Flow.ResultCount(node.At) > 0 ? frame.Peek(1)[0] : null;
        var read = ReadSite.At(node).FirstOrDefault();
        var isOpaque = read is null ? result is null or Unknown
            : run.Memory.Behind(operands[read.Table]).WhyUnknown is not null;
        if (!isOpaque)
            return;
        if (result is Unknown unknown)
            frame.Push(((Unknown)frame.Pop()).With(unknown.Taint | Taint.Opaque));
        if (read is null ? !MayRefuse(node.Callee) : !read.Throws || read.IsStore)
            return;
        if (isNew)
            defaultWay.Handovers.Add(node.Point);
        else if (defaultWay.Handovers.Contains(node.Point) ? defaultWay.EndsWell : read is not null)
            whyUnknown ??= result as Unknown ?? new($"'{node.Callee.ShortName}'");
    }

    // The platform prints, compares and converts any value of an enum.
    private static bool MayRefuse(MethodRef callee) =>
        callee.Name == "Invoke" || !(callee.Owner.Name.HasPrefix("System.") || callee.Owner.Name.HasPrefix("Microsoft."));
}
