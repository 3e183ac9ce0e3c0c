using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Evaluation.Library;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

/// <summary>What a store, or a library method, does to a traced value that is among its operands. Null if nothing.</summary>
internal static class Stores
{
    public static Consequence? Of(ValueFlow flow, Use use, Track track)
    {
        var (body, at, isTarget) = (flow.Code, use.At, use.Position == 0);
        return body[at] switch
        {
            { StoresField: true } when use.Position == flow.OperandCount(at) - 1 => Into(body.FieldAt(at), track),
            { StoresField: true } => Through(track.Into(body.FieldAt(at))),
            { StoresElement: true } when isTarget => new Altered(ChangeKind.Set, track.Loaded.IsDeep),
            { StoresIndirect: true } or { Op: ILOpCode.Initobj or ILOpCode.Cpblk or ILOpCode.Initblk } when isTarget => Through(track),
            { StoresElement: true } => OutOfSight(track),
            _ => null,
        };
    }

    /// <summary>Code in other assemblies is taken to leave a table alone unless it is handed a collection to change.</summary>
    public static Consequence? By(MethodRef method, int position, Track track)
    {
        var (effect, type) = (Effects.Of(method, position), method.ArgumentType(position));
        var isWritable = CollectionTypes.CanGrow(type) || CollectionTypes.Of(type) is { Kind: CollectionKind.Span, IsMutable: true }
            || (CollectionTypes.Of(type).IsMutable && Models.Cover(method) && !Effects.IsItem(method, position));
        return effect switch
        {
            Effect.Read => null,
            _ when type.Kind is TypeKind.Reference or TypeKind.Pointer => Through(track),
            _ when position == 0 && method.HasThis && !CollectionTypes.Includes(type) => Through(track),
            Effect.Unknown when !isWritable => null,
            Effect.Set => new Altered(ChangeKind.Set, track.Loaded.IsDeep),
            Effect.Add => new Altered(ChangeKind.Add, track.Loaded.IsDeep),
            _ => new Altered(ChangeKind.Remove, track.Loaded.IsDeep),
        };
    }

    public static Consequence? OutOfSight(Track track) => track == Track.Whole ? new LostFromSight() : null;

    public static Consequence? Into(FieldRef target, Track track)
    {
        if (target.Definition is { } holder)
            return new Kept(holder, track);
        return CollectionTypes.CanGrow(target.Type) ? new Altered(ChangeKind.Remove, track.IsDeep) : null;
    }

    private static Altered? Through(Track pointer) => pointer.OnWrite is { } kind ? new(kind, pointer.IsDeep, pointer.Field) : null;
}
