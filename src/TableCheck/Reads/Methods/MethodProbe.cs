using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.ControlFlow;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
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
    private readonly Handlers handlers;
    private readonly Iterators iterators;
    private readonly EarlyExits earlyExits;
    private Unknown? whyUnknown;
    private long taken;
    private int throws;
    private int throwsOnAllWays;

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
        (handlers, iterators, earlyExits) = (new(evaluator.Code), new(run), new(run.Heap, defaultWay.Tests));
    }

    public Unknown? Limit => run.Budget.LimitPassed;

    /// <summary>It has met a branch that something other than the member decides.</summary>
    public bool HasForked { get; private set; }

    public Handling Run(int position, Number member)
    {
        var (arguments, type) = (Evaluator.AnyArguments(method), method.Ref.ArgumentType(position));
        var declared = type.Kind == TypeKind.Reference ? type.Element : type;
        var value = declared.Name == Casts.Nullable ? Casts.Unbox(member, declared) : member;
        arguments[position] = type.Kind == TypeKind.Reference ? run.Memory.Temporary(declared, value) : value;
        var result = run.Calls.Interpret(method.Ref, arguments);
        return new(result is null ? null : Tasks.ResultOf(result), Limit ?? (result is null ? null : whyUnknown));
    }

    public Outcome Step(Frame frame)
    {
        var (at, instruction, takenBefore) = (frame.At, frame.Code[frame.At], ++taken);
        if (Limit is not null || (instruction.IsTarget && !handlers.Enter(frame)))
            return Outcome.Dead;
        earlyExits.NoteStep(frame);
        if (instruction.Op == ILOpCode.Ret && frame is { Caller: null, Height: > 0 } && !iterators.RunToEnd(frame.Peek(1)[0]))
            return Outcome.Dead;
        if (instruction.Branches && defaultWay.Tests.AreKnown)
            return run.Interpreter.Step(frame);
        var flow = run.Evaluator.Code.FlowOf(frame.Code.Method);
        var operands = frame.Peek(instruction.Op == ILOpCode.Ret ? 0 : flow.OperandCount(at));
        var taint = Taints.Within(run, operands, isDeep: instruction.UsesMethod);
        if (!defaultWay.Tests.AreKnown && taint.HasFlag(Taint.Index) && (instruction.Branches || ReadSite.At(new(flow, at)).Length > 0))
            defaultWay.Tests.Note(frame, isHandover: taint.HasFlag(Taint.Opaque));
        if (instruction.Branches)
            return run.Interpreter.Step(frame);
        if (Handlers.Step(frame, operands) is { } filtered)
            return filtered;
        var outcome = (instruction.UsesMethod ? Call(frame, operands, taint) : null)
            ?? steps.Take(frame, operands, taint, isOnRoute: false);
        if (outcome == Outcome.Dead && taken == takenBefore)
            NoteThrow(
                frame,
                isOfMember: taint.HasFlag(Taint.Index) && instruction.IsCall && Models.Find(frame.Code.MethodAt(at)) is not null
            );
        else if (outcome == Outcome.Live && instruction.LoadsField)
            frame.Push(Loaded(frame.Code.FieldAt(at), frame.Pop()));
        else if (outcome == Outcome.Live && instruction.StoresField)
            iterators.Resume(frame, at, operands);
        else if (
            outcome == Outcome.Live
            && taken == takenBefore
            && taint.HasFlag(Taint.Index)
            && (instruction.IsCall || instruction.LoadsElement)
        )
            NoteUnfollowed(frame, new(flow, at), operands);
        return outcome;
    }

    public Outcome Split(Frame frame, int[] targets, Unknown why)
    {
        var (branch, throwsBefore) = (new CodePoint(frame.Code.Method, frame.At), throws);
        var isOpaque = why.Taint.HasFlag(Taint.Opaque) || defaultWay.OpaqueTests.Contains(branch);
        var ways = !isOpaque && frame.Code.Returning(targets) is [_, ..] returning ? returning : targets;
        if (ways is [var only])
        {
            frame.At = only;
            return Outcome.Live;
        }
        HasForked = true;
        var outcome =
            isOpaque ? TakeAll(frame, ways, why)
            : earlyExits.Among(frame, ways) is [_, ..] exits ? TakeBesides(frame, ways, exits, why)
            : OneWaySuffices(frame, ways) ? run.Forks.TakeAny(frame, ways, why)
            : TakeAll(frame, ways, why);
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

    private Outcome TakeAll(Frame frame, int[] ways, Unknown why, Predicate<int>? counts = null)
    {
        var branch = frame.At;
        return run.Forks.TakeAll(frame, ways, Conditions.JoinAfter(run.Evaluator.Code.FlowOf(frame.Code.Method), branch), why, way =>
        {
            Conditions.Assume(run, frame, branch, way);
            return counts?.Invoke(way) != false;
        });
    }

    private Outcome TakeBesides(Frame frame, int[] ways, int[] exits, Unknown why)
    {
        var (branch, throwsBefore) = (frame.At, throwsOnAllWays);
        var endsLoop = !frame.Code.IsInLoop(branch) || !defaultWay.Tests.LieBeyondLoop(frame);
        if (!earlyExits.Open(frame))
            return TakeAll(frame, ways, why, way => endsLoop || !exits.Contains(way));
        var outcome = TakeAll(frame, ways, why, way => !exits.Contains(way) || (endsLoop && earlyExits.MayBeTaken));
        earlyExits.Close();
        if (outcome != Outcome.Dead || throwsOnAllWays > throwsBefore || !endsLoop)
            return outcome;
        // The other ways only led round a loop.
        frame.At = branch;
        return TakeAll(frame, exits, why);
    }

    // Once the member is used no more, any way that returns shows that it is handled. That spares following a loop to its fixed point.
    private bool OneWaySuffices(Frame frame, int[] ways) =>
        onlyAsksIfItReturns
        && frame.Caller is null
        && run.Forks.Depth == 0
        && !Array.Exists(ways, target => Lookahead.SeesValue(run, frame, target, info));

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
    private Value Loaded(FieldRef field, Value value) =>
        field.Definition switch
        {
            not { Owner.IsGenerated: false } => value,
            { IsStatic: false } own
                when value is Unknown
                    && CollectionTypes.Includes(own.Type)
                    && run.Evaluator.Read(new(run.Evaluator), own) is (Collection or Wrapper) and { WhyUnknown: null } table => table,
            { IsStatic: true, IsReadOnly: false } own when value is Number or Null && run.Caches.Find(field, null) is null => new Unknown(
                $"'{own.ShortName}'"
            ),
            _ => value,
        };

    private void NoteThrow(Frame frame, bool isOfMember)
    {
        (throws, throwsOnAllWays) = (throws + 1, throwsOnAllWays + 1);
        handlers.NoteThrow(frame);
        if (isOfMember)
            defaultWay.Tests.Note(frame, isHandover: false);
    }

    // The instruction was given the value, and none of the assembly's code ran.
    private void NoteUnfollowed(Frame frame, Node node, Value[] operands)
    {
        var result = node.Flow.ResultCount(node.At) > 0 ? frame.Peek(1)[0] : null;
        var read = ReadSite.At(node).FirstOrDefault();
        var isOpaque = read is null ? result is null or Unknown : run.Memory.Behind(operands[read.Table]).WhyUnknown is not null;
        if (!isOpaque)
            return;
        if (result is Unknown unknown)
            frame.Push(((Unknown)frame.Pop()).With(unknown.Taint | Taint.Opaque));
        if (read is null ? !MayRefuse(node.Callee) : !read.Throws || read.IsStore)
            return;
        defaultWay.Tests.Note(frame, isHandover: true);
        if (isNew)
            defaultWay.Handovers.Add(node.Point);
        else if (defaultWay.Handovers.Contains(node.Point) ? defaultWay.EndsWell : read is not null)
            whyUnknown ??= result as Unknown ?? new($"'{node.Callee.ShortName}'");
    }

    // The platform prints, compares and converts any value of an enum.
    private static bool MayRefuse(MethodRef callee) =>
        callee.Name == "Invoke" || !(callee.Owner.Name.HasPrefix("System.") || callee.Owner.Name.HasPrefix("Microsoft."));
}
