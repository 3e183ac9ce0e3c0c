using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of dictionaries and sets.</summary>
internal static class KeyedModels
{
    public static Model? Find(MethodRef method) =>
        !CollectionTypes.IsKeyed(method.Owner)
            ? null
            : method.Overload switch
            {
                ("ContainsKey", "T") => call => call[0] is Keyed keyed ? Has(call, keyed) : null,
                ("get_Item", "T") when method.Return.Kind != TypeKind.Reference => call => Get(call, call.Throws("the key is not there")),
                ("get_Item", "T") => GetReference,
                ("get_Item", "object") => call => call[0] is Keyed { IsPersistent: false } ? Get(call, Null.Instance) : null,
                ("GetValueOrDefault", "T" or "T, T") => GetOrDefault,
                ("TryGetValue", "T, ref T") when CollectionTypes.Of(method.Owner).Kind == CollectionKind.Dictionary => TryGet,
                ("get_Keys", "") => call => View(call, KeyedPart.Keys),
                ("get_Values", "") => call => View(call, KeyedPart.Values),
                ("Add", "KeyValuePair<T, T>") => Add,
                ("Add", "T, T" or "object, object") => call => Put(call, OnRepeat.Throw),
                ("set_Item", "T, T" or "object, object") => call => Put(call, OnRepeat.Replace),
                ("TryAdd", "T, T") => TryAdd,
                ("SetItem", "T, T") => call =>
                    Change(call, keyed => call.Run.Keyed.Put(keyed, new(call[1], call[2], null), OnRepeat.Replace)),
                ("UnionWith" or "Union", FactoryModels.Items) => call => AddAll(call, OnRepeat.Keep),
                ("AddRange", FactoryModels.Pairs) => call => AddAll(call, OnRepeat.Throw),
                ("set_KeyComparer", FactoryModels.Equality or FactoryModels.Order) => SetComparer,
                _ => null,
            };

    /// <summary>Adds an item to a set, or a pair to a dictionary.</summary>
    public static Value? Add(Call call) => Change(call, keyed => keyed.IsSet ? Put(call, keyed, call[1], call[1], OnRepeat.Keep)
            : call[1] is Struct pair && pair["Key"] is { } key && pair["Value"] is { } value ? Put(call, keyed, key, value, OnRepeat.Throw)
            : null);

    // The row has no site, as the call says that its key may be there.
    public static Value? TryAdd(Call call) => Change(call, keyed => call.Run.Keyed.Put(keyed, new(call[1], call[2], null), OnRepeat.Keep));

    // As a collection of pairs, a dictionary removes a key only if its value matches too.
    public static Value? Remove(Call call) =>
        Change(call, keyed => keyed.IsSet || CollectionTypes.IsKeyed(call.Method.Owner) ? call.Run.Keyed.Remove(keyed, call[1]) : null);

    public static Value? Clear(Call call) => Change(call, keyed =>
        {
            if (keyed is not { Lost: null, Count: not null })
                return null;
            call.Run.Heap.Write(keyed, Slot.Count, Number.Of(0));
            call.Run.Heap.Write(keyed, Slot.Version, new Unknown("a collection that is cleared"));
            return Call.Done;
        });

    public static Value? Has(Call call, Keyed keyed) =>
        call.Unboxed(1, keyed.KeyType) is not { } key
            ? null
            : KeyedCollections.Lookup(keyed, key) switch
            {
                Thrown thrown => thrown,
                var found => Comparisons.Truth(found, true),
            };

    public static Value? GetOrDefault(Call call) => Get(call, call.Count == 3 ? call[2] : Constants.Default(call.Result));

    // Changes the receiver, or for an immutable collection a copy of it, which is then the result.
    private static Value? Change(Call call, Func<Keyed, Value?> change)
    {
        if (call[0] is not Keyed keyed)
            return null;
        var isPersistent = CollectionModels.IsPersistent(call);
        var target =
            isPersistent ? KeyedCopies.Of(call, keyed)
            : CollectionModels.CanGrow(call, keyed) ? keyed
            : null;
        if (target is null)
            return null;
        return change(target) switch
        {
            (null or Thrown) and var failed => failed,
            var result => isPersistent ? target
            : call.Method.ReturnsValue ? result
            : Call.Done,
        };
    }

    private static Value? Put(Call call, OnRepeat onRepeat) =>
        Change(call, keyed =>
            call.Unboxed(1, keyed.KeyType) is { } key && call.Unboxed(2, keyed.ValueType) is { } value
                ? Put(call, keyed, key, value, onRepeat)
                : null
        );

    private static Value Put(Call call, Keyed keyed, Value key, Value content, OnRepeat onRepeat) =>
        call.Run.Keyed.Put(keyed, new(key, content, call.Run.Stack.SiteOf(key)), onRepeat);

    private static Value? AddAll(Call call, OnRepeat onRepeat) => Change(call, keyed => call[1] is Query { Stage: not null } query
            && keyed is { IsSet: true, IsPersistent: false }
                ? Streams.Feed(call, query, row => call.Run.Keyed.Put(keyed, new(row, row, null) { Ordinal = -1 }, onRepeat))
            : KeyedCopies.AddAll(call, keyed, call[1], [], onRepeat) ? Call.Done
            : null);

    private static Value? SetComparer(Call call)
    {
        if (call[0] is not Keyed { Count: 0, Lost: null } keyed || keyed.Heap != call.Run.Heap || call[1] is Null)
            return null;
        call.Run.Heap.Write(keyed, Slot.Comparer, Number.Of((int)ComparerModels.ComparisonOf(call[1], keyed.Type)));
        return Call.Done;
    }

    private static Value? Get(Call call, Value missing) =>
        call[0] is not Keyed keyed || call.Unboxed(1, keyed.KeyType) is not { } key
            ? null
            : KeyedCollections.Lookup(keyed, key) switch
            {
                Null => missing,
                Thrown thrown => thrown,
                Unknown whyUnknown when missing.ReachesHeap => ((Unknown)call.Run.Keyed.ContentOf(keyed, whyUnknown)).Holding(missing),
                var found => call.Boxed(call.Run.Keyed.ContentOf(keyed, found), keyed.ValueType),
            };

    // A frozen dictionary gives a read-only reference to its row.
    private static Value? GetReference(Call call) =>
        Get(call, call.Throws("the key is not there")) switch
        {
            (null or Thrown) and var failed => failed,
            var row => call.Run.Memory.Temporary(call.Result.Element, row),
        };

    private static Value? TryGet(Call call)
    {
        // An F# map leaves the variable as it was.
        var row = Get(
            call,
            call[0] is Keyed { Type.ShortName: "FSharpMap" }
                ? call.Run.Memory.Peek(call[2])
                : Constants.Default(call.Method.ArgumentType(2).Element)
        );
        if (row is null or Thrown)
            return row;
        call.Run.Memory.Store(call[2], row);
        return Has(call, (Keyed)call[0]);
    }

    // Most dictionaries give a view that follows them. A concurrent one gives a snapshot, and a builder whichever suits it.
    private static Query? View(Call call, KeyedPart part)
    {
        if (call[0] is not Keyed keyed)
            return null;
        var owner = keyed.Type.ShortName == "ConcurrentDictionary" ? KeyedCopies.Of(call, keyed) : keyed;
        var version = keyed is { IsPersistent: true, Mutability: Mutability.Growable } ? keyed[Slot.Version] : null;
        return owner is null ? null
            : version is null ? new([owner], run => run.Keyed.Enumerate(owner, part)) { Owner = owner, Part = part }
            : new([owner], run => Lattice.Same(version, owner[Slot.Version]) ? run.Keyed.Enumerate(owner, part) : null);
    }
}
