using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Evaluation.Library;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

/// <summary>
/// Follows what one field holds through the code that runs after initialising: through variables, other fields,
/// arguments and results. Code in other assemblies is taken to leave a table alone unless it is handed a collection to change.
/// </summary>
/// <param name="code">The assembly.</param>
/// <param name="initialisers">Tells which methods the evaluator follows itself.</param>
/// <param name="field">Where to start.</param>
/// <param name="reach">How far to look.</param>
internal sealed class ChangeTracer(AssemblyCode code, Initialisers initialisers, FieldDef field, Depth reach)
{
    private const int MostSteps = 200_000;
    private const int MostQuickSteps = 200;
    private const int DeepestCall = 200;
    private readonly List<Change> changes = [];
    private readonly HashSet<string> recorded = [];
    private readonly HashSet<Visited> visited = [];
    private readonly Dictionary<Visited, List<Track>> summaries = [];
    private readonly Dictionary<List<Track>, HashSet<Visited>> followed = [];
    private readonly Queue<Source> sources = [];
    private MethodDef? blamed;
    private int stepsLeft;
    private int depth;
    private bool isCache;

    private bool FollowsRows => reach == Depth.Rows;

    /// <summary>A value that spreads too far to follow is taken to be changed in every way.</summary>
    public List<Change> Trace(bool isThorough)
    {
        Read(field, Track.Whole, Track.Holder);
        stepsLeft = (isThorough ? MostSteps : MostQuickSteps) + (8 * sources.Count);
        while (sources.Count > 0 && stepsLeft >= 0 && !(reach == Depth.Field && changes.Count > 0))
        {
            var (usage, track) = sources.Dequeue();
            blamed = usage.Method;
            List<Track> returned = [];
            Follow(code.FlowOf(usage.Method), usage.At, track, returned);
            returned.ForEach(result => Return(usage.Method, result));
        }
        if (stepsLeft < 0)
            changes.AddRange([new(reach == Depth.Field ? ChangeKind.Assign : ChangeKind.Remove, blamed!, false, null),
                new(ChangeKind.Remove, blamed!, true, null)]);
        return changes;
    }

    private void Read(FieldDef holder, Track value, Track? address)
    {
        if (!visited.Add(new(holder, 0, value)))
            return;
        foreach (var usage in code.Usages.Of(holder))
        {
            var isStore = usage.Op is ILOpCode.Stfld or ILOpCode.Stsfld;
            var isLoad = usage.Op is ILOpCode.Ldfld or ILOpCode.Ldsfld;
            if ((isStore && address is null) || (isLoad && (holder.Type.IsScalar || (reach == Depth.Field && holder == field)))
                || (holder == field && (isStore || usage.Method.IsConstructor) && initialisers.Initialises(usage.Method, field)))
                continue;
            // An automatic property has its private setter whether or not anything calls it.
            if (isStore && usage.Method is { IsPrivate: true, IsSpecial: true, IsVirtual: false, IsConstructor: false }
                && code.Usages.Of(usage.Method).Count == 0)
                continue;
            if (isStore)
                Record(new(ChangeKind.Assign, usage.Method, false, null));
            else
                sources.Enqueue(new(usage, isLoad ? value : address ?? value));
        }
    }

    private void Return(MethodDef method, Track track)
    {
        if (!visited.Add(new(method, 0, track)))
            return;
        // A cache is not filled by its type's initialiser, so there the evaluator follows nothing.
        isCache |= initialisers.CachesOf(method).Contains(field);
        foreach (var usage in code.Relatives(method).SelectMany(code.Usages.Of))
        {
            if (usage.Op is ILOpCode.Call or ILOpCode.Callvirt
                && (isCache || !usage.Method.IsConstructor || !initialisers.Initialises(usage.Method, field)))
                sources.Enqueue(new(usage, track));
        }
    }

    private void Follow(ValueFlow flow, int value, Track? track, List<Track> returned)
    {
        if (track is null || (track is { IsDeep: true, OnWrite: null } && !FollowsRows) || (reach == Depth.Field && track != Track.Holder))
            return;
        if ((stepsLeft = depth > DeepestCall ? -1 : stepsLeft - 1) < 0)
            return;
        depth++;
        foreach (var use in flow.Uses(value))
            Follow(flow, use, track, returned);
        depth--;
    }

    private void Follow(ValueFlow flow, Use use, Track track, List<Track> returned)
    {
        var (body, at, isFirst) = (flow.Code, use.At, use.Position == 0);
        ref var instruction = ref body[at];
        if (instruction.IsCall || instruction.Op == ILOpCode.Newobj)
            Pass(flow, use, track, returned);
        else if (instruction.Op is ILOpCode.Stloc or ILOpCode.Starg)
            Variable(flow, flow.Variables.ReadsAfter(at), track, returned);
        else if (instruction.Op == ILOpCode.Ret && !returned.Contains(track))
            returned.Add(track);
        else if (instruction.StoresField && use.Position == flow.OperandCount(at) - 1)
            Store(body.FieldAt(at), track);
        else if (instruction.StoresField)
            Write(track.Into(body.FieldAt(at)));
        else if (instruction.StoresElement && isFirst)
            Record(ChangeKind.Set, track.Loaded);
        else if (instruction.StoresIndirect || instruction.Op is ILOpCode.Initobj or ILOpCode.Cpblk or ILOpCode.Initblk)
            Write(isFirst ? track : null);
        else if (instruction.StoresElement && body[at].Op == ILOpCode.Stelem_ref && !track.IsDeep && IsGrowable(field.Type))
            Record(ChangeKind.Remove, track);
        else if (isFirst)
            Follow(flow, at, Derived(body, at, track), returned);
    }

    private Track? Derived(MethodCode body, int at, Track track) => body[at] switch
    {
        { Op: ILOpCode.Ldelema } => track.Element,
        { Op: ILOpCode.Ldflda } => track.Into(body.FieldAt(at)),
        { Op: ILOpCode.Ldfld } => FollowsRows && !body.FieldAt(at).Type.IsScalar ? Track.Part : null,
        { Op: ILOpCode.Ldelem or ILOpCode.Ldelem_ref } => Track.Part,
        { Op: ILOpCode.Ldobj or ILOpCode.Ldind_ref } => track.Loaded,
        { Op: ILOpCode.Castclass or ILOpCode.Isinst or ILOpCode.Box or ILOpCode.Unbox_any or ILOpCode.Unbox } => track,
        { Op: ILOpCode.Conv_i or ILOpCode.Conv_u or ILOpCode.Add or ILOpCode.Sub } when track.OnWrite is not null => track,
        _ => null,
    };

    private void Variable(ValueFlow flow, List<int> reads, Track track, List<Track> returned)
    {
        foreach (var read in reads)
        {
            if (followed.Ensure(returned).Add(new(flow.Code.Method, read, track)))
                Follow(flow, read, track, returned);
        }
    }

    private void Store(FieldRef target, Track track)
    {
        if (target.Definition is { } holder)
            Read(holder, track, null);
        else if (IsGrowable(target.Type))
            Record(ChangeKind.Remove, track);
    }

    private void Pass(ValueFlow flow, Use use, Track track, List<Track> returned)
    {
        // A delegate that is made of one of its methods may be called.
        var isDelegate = use is { Position: 0, At: > 0 } && flow.Code[use.At].Op == ILOpCode.Newobj
            && flow.Code[use.At - 1].Op is ILOpCode.Ldftn or ILOpCode.Ldvirtftn;
        var method = flow.Code.MethodAt(isDelegate ? use.At - 1 : use.At);
        var position = use.Position + (flow.Code[use.At].Op == ILOpCode.Newobj && !isDelegate ? 1 : 0);
        if (method.Definition is not { } callee || Models.Cover(method))
        {
            PassToLibrary(flow, use.At, method, position, track, returned);
            return;
        }
        foreach (var target in flow.Code[use.At].Op == ILOpCode.Callvirt || isDelegate ? code.Relatives(callee) : [callee])
        {
            if (target.HasBody && stepsLeft-- >= 0)
                Enter(target, position, track).ToList().ForEach(result => Follow(flow, use.At, result, returned));
        }
    }

    // What a method does with an argument is recorded; what it returns of it is given back to the call.
    private List<Track> Enter(MethodDef method, int position, Track track)
    {
        if (summaries.TryGetValue(new(method, position, track), out var returned))
            return returned;
        summaries[new(method, position, track)] = returned = [];
        var flow = code.FlowOf(method);
        foreach (var read in flow.Variables.Reads(Variables.Argument(position)))
            Follow(flow, read, track, returned);
        return returned;
    }

    private void PassToLibrary(ValueFlow flow, int at, MethodRef method, int position, Track track, List<Track> returned)
    {
        var (effect, type) = (Effects.Of(method, position), method.ArgumentType(position));
        var isCollection = CollectionTypes.Of(type).Kind != CollectionKind.None;
        if (effect != Effect.Read && (type.Kind is TypeKind.Reference or TypeKind.Pointer || (position == 0 && method.HasThis && !isCollection)))
            Write(track);
        else if (effect != Effect.Read
            && (effect != Effect.Unknown || IsGrowable(type) || CollectionTypes.Of(type) is { Kind: CollectionKind.Span, IsMutable: true }))
            Record(effect switch { Effect.Set => ChangeKind.Set, Effect.Add => ChangeKind.Add, _ => ChangeKind.Remove }, track.Loaded);

        if (Effects.ReturnsView(method))
            Follow(flow, at, method.Return.Kind != TypeKind.Reference
                ? track.Loaded : isCollection || method.Definition is not null ? track.Loaded.Element : track, returned);
        else if (FollowsRows && (method.IsConstructor || !method.Return.IsScalar))
            Follow(flow, at, Track.Part, returned);
        if (FollowsRows)
            HandOutRows(flow, at, returned);
    }

    // The library gives rows to the user's code through out arguments and delegates.
    private void HandOutRows(ValueFlow flow, int call, List<Track> returned)
    {
        for (var position = 1; position < flow.OperandCount(call); position++)
        {
            foreach (var value in flow.Makers(flow.Operand(call, position)))
            {
                if (flow.Code[value].Op == ILOpCode.Ldloca)
                    Variable(flow, flow.Variables.Reads(Variables.Of(flow.Code[value])), Track.Part, returned);
                else if (value > 0 && flow.Code[value - 1].Op == ILOpCode.Ldftn
                    && flow.Code.MethodAt(value - 1).Definition is { HasBody: true } lambda)
                    Enumerable.Range(lambda.IsStatic ? 0 : 1, lambda.Signature.Parameters.Length).ToList()
                        .ForEach(argument => Enter(lambda, argument, Track.Part));
            }
        }
    }

    private static bool IsGrowable(TypeSig type) =>
        type is { Kind: TypeKind.Named, Name: not "System.Array" } && CollectionTypes.Of(type) is { IsMutable: true, Kind: not CollectionKind.Span };

    private void Write(Track? place)
    {
        if (place?.OnWrite is { } kind && !(kind == ChangeKind.Assign && field.IsReadOnly))
            Record(new(kind, blamed!, place.IsDeep, place.Field));
    }

    private void Record(ChangeKind kind, Track target) => Record(new(kind, blamed!, target.IsDeep, null));

    // The first of each kind is enough, but a cache's own getter must not hide the others.
    private void Record(Change change)
    {
        if ((reach == Depth.Field && change.Kind != ChangeKind.Assign) || (!isCache && initialisers.Initialises(change.Method, field)))
            return;
        if (recorded.Add($"{(int)change.Kind} {change.IsDeep} {change.Field?.Name} {(field.IsReadOnly ? 0 : change.Method.Token)}"))
            changes.Add(change);
    }

    private sealed record Source(Usage Usage, Track Track);

    private sealed record Visited(Member Member, int Position, Track Track);
}
