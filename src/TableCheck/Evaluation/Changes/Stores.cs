using System.Reflection.Metadata;
using TableCheck.Evaluation.Library;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

/// <summary>What a store, or a library method, does to a traced value that is among its operands. Null if nothing.</summary>
internal static class Stores
{
    private const int Farthest = 6;

    public static Consequence? Of(ValueFlow flow, Use use, Track track)
    {
        var (body, at, isTarget) = (flow.Code, use.At, use.Position == 0);
        return body[at] switch
        {
            { StoresField: true } when use.Position == flow.OperandCount(at) - 1 => Into(body.FieldAt(at), track),
            { StoresField: true } => Through(track.Into(body.FieldAt(at))),
            { StoresElement: true } when isTarget => new Altered(ChangeKind.Set, track.Loaded.IsDeep),
            { StoresIndirect: true } or { Op: ILOpCode.Initobj or ILOpCode.Cpblk or ILOpCode.Initblk } when isTarget => Through(track),
            { StoresElement: true } => FillsArguments(flow, flow.Operand(at, 0)) ? null : OutOfSight(track),
            _ => null,
        };
    }

    /// <summary>Code in other assemblies is taken to leave a table alone unless it is handed a collection to change.</summary>
    public static Consequence? By(MethodRef method, int position, Track track)
    {
        var (effect, type) = (Effects.Of(method, position), method.ArgumentType(position));
        var isWritable =
            CollectionTypes.CanGrow(type)
            || CollectionTypes.Of(type) is { Kind: CollectionKind.Span, IsMutable: true }
            || (CollectionTypes.Of(type).IsMutable && Models.Cover(method) && !Effects.IsItem(method, position));
        return effect switch
        {
            Effect.Read => null,
            _ when type.Kind is TypeKind.Reference or TypeKind.Pointer => Through(track),
            _ when position == 0 && method.HasThis && !CollectionTypes.Includes(type) => Through(track),
            Effect.Unknown when !isWritable || (!Models.Cover(method) && Effects.TakesAsObject(method, position)) => null,
            Effect.Set => new Altered(ChangeKind.Set, track.Loaded.IsDeep),
            Effect.Add => new Altered(ChangeKind.Add, track.Loaded.IsDeep),
            _ => new Altered(ChangeKind.Remove, track.Loaded.IsDeep),
        };
    }

    /// <summary>Whether an array or a pointer is, or leads into, the <c>params</c> objects of a call of another assembly.</summary>
    public static bool FillsArguments(ValueFlow flow, int target)
    {
        var body = flow.Code;
        if (flow.IsSingle(target) && body[target].IsCall)
            return body.MethodAt(target) is { Name: "InlineArrayElementRef", Return.Element.Primitive: PrimitiveTypeCode.Object };
        return flow.IsSingle(target)
            && body[target].Op == ILOpCode.Newarr
            && body.TypeAt(target).Primitive == PrimitiveTypeCode.Object
            && Array.TrueForAll(flow.Uses(target), use =>
                body[use.At].IsCall ? body.MethodAt(use.At).Definition is null : body[use.At].StoresElement && use.Position == 0
            );
    }

    /// <summary>
    /// Whether a store into a dictionary is made from a read of the same key, as in <c>counts[key]++</c>, and so adds none.
    /// </summary>
    public static bool Updates(ValueFlow flow, int store) =>
        flow.Code[store].IsCall
        && flow.Code.MethodAt(store) is { Name: "set_Item", Owner: { Arguments: [_, _] } owner }
        && CollectionTypes.IsKeyed(owner)
        && ComesOfRead(flow, flow.Operand(store, 2), store, Farthest);

    public static Consequence? OutOfSight(Track track) => track == Track.Whole ? new LostFromSight() : null;

    public static Consequence? Into(FieldRef target, Track track)
    {
        if (target.Definition is { } holder)
            return new Kept(holder, track);
        return CollectionTypes.CanGrow(target.Type) ? new Altered(ChangeKind.Remove, track.IsDeep) : null;
    }

    private static bool ComesOfRead(ValueFlow flow, int value, int store, int depth)
    {
        if (!flow.IsSingle(value) || depth == 0)
            return false;
        if (flow.Code[value].Op == ILOpCode.Ldloc)
            return flow.Variables.StoresBefore(value) is [var only] && ComesOfRead(flow, flow.Operand(only, 0), store, depth - 1);
        if (flow.Code[value].IsCall && flow.Code.MethodAt(value).Name == "get_Item" && flow.OperandCount(value) == 2)
            return !MethodCode.Any(0, 2, position =>
                !AreAlike(flow, flow.Operand(value, position), flow.Operand(store, position), Farthest)
            );
        return MethodCode.Any(0, flow.OperandCount(value), position => ComesOfRead(flow, flow.Operand(value, position), store, depth - 1));
    }

    private static bool AreAlike(ValueFlow flow, int left, int right, int depth) =>
        left == right
        || (
            depth > 0
            && flow.IsSingle(left)
            && flow.IsSingle(right)
            && flow.Code[left] is var load
            && (load.UsesVariable || load.LoadsField || load.Op == ILOpCode.Ldc_i4)
            && (load.Op, load.Operand) == (flow.Code[right].Op, flow.Code[right].Operand)
            && (load.Op != ILOpCode.Ldfld || AreAlike(flow, flow.Operand(left, 0), flow.Operand(right, 0), depth - 1))
        );

    private static Altered? Through(Track pointer) => pointer.OnWrite is { } kind ? new(kind, pointer.IsDeep, pointer.Field) : null;
}
