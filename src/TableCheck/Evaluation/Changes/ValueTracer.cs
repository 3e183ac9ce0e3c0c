using System.Reflection.Metadata;
using TableCheck.Evaluation.Library;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

/// <summary>
/// Follows a value through the variables of a method and into the methods that it is passed to.
/// What a method does with an argument is worked out once, for all the tables that are passed to it.
/// </summary>
internal sealed class ValueTracer(AssemblyCode code, Depth reach)
{
    private const int DeepestCall = 200;
    private readonly Dictionary<Point, FlowSummary> arguments = [];
    private readonly List<Point> unfinished = [];
    private int depth;

    public Depth Reach => reach;

    /// <summary>How much more may be followed; below zero once a value has spread too far.</summary>
    public int StepsLeft { get; set; }

    /// <summary>What becomes of the value that a load or a call gives. Incomplete if the steps ran out.</summary>
    public FlowSummary SummaryOf(Usage usage, Returned value)
    {
        var summary = new FlowSummary();
        Receive(code.FlowOf(usage.Method), usage.At, value, summary);
        if (StepsLeft < 0)
            unfinished.ForEach(argument => arguments.Remove(argument));
        unfinished.Clear();
        return summary;
    }

    private bool TakeStep() => (StepsLeft = depth > DeepestCall ? -1 : StepsLeft - 1) >= 0;

    private bool Matters(Track track) =>
        reach switch
        {
            Depth.Field => track == Track.Holder,
            Depth.Table => track is not { IsDeep: true, OnWrite: null },
            _ => true,
        };

    private void Follow(ValueFlow flow, int value, Track? track, FlowSummary summary)
    {
        if (track is null || !Matters(track) || !TakeStep())
            return;
        depth++;
        foreach (var use in flow.Uses(value))
            Follow(flow, use, track, summary);
        depth--;
    }

    private void Follow(ValueFlow flow, Use use, Track track, FlowSummary summary)
    {
        var (body, at, isFirst) = (flow.Code, use.At, use.Position == 0);
        var instruction = body[at];
        if (instruction.IsCall || instruction.Op == ILOpCode.Newobj)
            Pass(flow, use, track, summary);
        else if (instruction.StoresVariable)
            FollowReads(flow, flow.Variables.ReadsAfter(at), track, summary);
        else if (instruction.Op == ILOpCode.Ret)
            summary.Add(new Returned(track));
        else if (instruction.StoresIndirect && !isFirst)
            FollowInto(flow, flow.Operand(at, 0), track, summary);
        else if (Stores.Of(flow, use, track) is { } consequence)
            summary.Add(consequence);
        else if (isFirst)
            Follow(flow, at, track.After(body, at), summary);
    }

    private void FollowReads(ValueFlow flow, List<int> reads, Track track, FlowSummary summary)
    {
        foreach (var read in reads)
        {
            if (summary.Visit(new(flow.Code.Method, read, track)))
                Follow(flow, read, track, summary);
        }
    }

    private void Receive(ValueFlow flow, int call, Returned value, FlowSummary summary)
    {
        var position = value.Through - (flow.Code[call].Op == ILOpCode.Newobj ? 1 : 0);
        if (position < 0)
            Follow(flow, call, value.Track, summary);
        else if (position < flow.OperandCount(call))
            FollowInto(flow, flow.Operand(call, position), value.Track, summary);
    }

    // The value is stored where a pointer points.
    private void FollowInto(ValueFlow flow, int pointer, Track track, FlowSummary summary)
    {
        var maker = flow.IsSingle(pointer) ? flow.Code[pointer] : default;
        if (maker.Op is ILOpCode.Ldloca or ILOpCode.Ldarga or ILOpCode.Ldarg)
            FollowReads(flow, flow.Variables.Reads(Variables.Of(maker)), track, summary);
        else if (!Stores.FillsArguments(flow, pointer))
            summary.Add(maker.AddressesField ? Stores.Into(flow.Code.FieldAt(pointer), track) : Stores.OutOfSight(track));
        if (maker.Op == ILOpCode.Ldarg)
            summary.Add(new Returned(track, maker.Operand));
    }

    private void Pass(ValueFlow flow, Use use, Track track, FlowSummary summary)
    {
        // A delegate that is made of one of its methods may be called.
        var (body, op) = (flow.Code, flow.Code[use.At].Op);
        var isDelegate =
            use is { Position: 0, At: > 0 } && op == ILOpCode.Newobj && body[use.At - 1].Op is ILOpCode.Ldftn or ILOpCode.Ldvirtftn;
        var method = body.MethodAt(isDelegate ? use.At - 1 : use.At);
        var position = use.Position + (op == ILOpCode.Newobj && !isDelegate ? 1 : 0);
        if (method.Definition is not { } callee || Models.Cover(method))
        {
            PassToLibrary(flow, use.At, method, position, track, summary);
            return;
        }
        var isVirtual = callee.IsVirtual && (op == ILOpCode.Callvirt || isDelegate);
        Inherit(isVirtual ? InAnyOverride(callee, position, track) : In(callee, position, track), summary, returned =>
            Receive(flow, use.At, returned, summary)
        );
    }

    private void Inherit(FlowSummary callee, FlowSummary caller, Action<Returned> onReturn) =>
        callee.Listen(consequence =>
        {
            if (!TakeStep())
                return;
            depth++;
            if (consequence is Returned returned)
                onReturn(returned);
            else
                caller.Add(consequence);
            depth--;
        });

    private FlowSummary In(MethodDef method, int position, Track track) => Once(new(method, position, track), summary =>
        {
            if (method.HasBody && code.FlowOf(method) is var flow)
                FollowReads(flow, flow.Variables.Reads(Variables.Argument(position)), track, summary);
        });

    // The first relative stands for them all, under a position that is no argument's.
    private FlowSummary InAnyOverride(MethodDef method, int position, Track track)
    {
        var relatives = code.Relatives(method);
        return Once(new(relatives[0], ~position, track), summary =>
        {
            for (var i = 0; i < relatives.Count && TakeStep(); i++)
                Inherit(In(relatives[i], position, track), summary, summary.Add);
        });
    }

    private FlowSummary Once(Point argument, Action<FlowSummary> follow)
    {
        if (!arguments.TryGetValue(argument, out var summary))
        {
            unfinished.Add(argument);
            follow(arguments[argument] = summary = new());
        }
        return summary;
    }

    private void PassToLibrary(ValueFlow flow, int at, MethodRef method, int position, Track track, FlowSummary summary)
    {
        var isUpdate = position == 0 && Stores.Updates(flow, at);
        summary.Add(isUpdate ? new Altered(ChangeKind.Update, track.Loaded.IsDeep) : Stores.By(method, position, track));
        if (Effects.ReturnsView(method))
            Follow(flow, at, track.ViewedBy(method, position), summary);
        else if (reach == Depth.Rows && (method.IsConstructor || !method.Return.IsScalar))
            Follow(flow, at, Track.Part, summary);
        for (var operand = 1; reach == Depth.Rows && operand < flow.OperandCount(at); operand++)
        {
            foreach (var value in flow.Makers(flow.Operand(at, operand)))
                HandOutRows(flow, value, summary);
        }
    }

    // The library gives rows to the user's code through out arguments and delegates.
    private void HandOutRows(ValueFlow flow, int operand, FlowSummary summary)
    {
        var body = flow.Code;
        if (body[operand].Op == ILOpCode.Ldloca)
        {
            FollowReads(flow, flow.Variables.Reads(Variables.Of(body[operand])), Track.Part, summary);
        }
        else if (operand > 0 && body[operand - 1].Op == ILOpCode.Ldftn && body.MethodAt(operand - 1).Definition is { } lambda)
        {
            for (var position = lambda.IsStatic ? 0 : 1; position < lambda.Ref.ArgumentCount; position++)
                Inherit(In(lambda, position, Track.Part), summary, _ => { });
        }
    }
}
