using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of dictionaries and sets.</summary>
internal static class KeyedModels
{
    public static Value? Call(Call call, Keyed keyed) => (call.Name, call.Count) switch
    {
        ("ContainsKey", 2) => Has(call, keyed),
        ("Contains", 2) when keyed.IsSet => Has(call, keyed),
        ("get_Item", 2) when !keyed.IsSet && call.Result.Kind != TypeKind.Reference =>
            Get(call, keyed, new Unknown("code that throws, as it reads a key that is not there")),
        ("GetValueOrDefault", 2 or 3) => Get(call, keyed, call.Count == 3 ? call[2] : Constants.Default(call.Result)),
        ("TryGetValue", 3) when !keyed.IsSet => TryGet(call, keyed),
        ("get_Keys", 1) => Part(keyed, KeyedPart.Keys),
        ("get_Values", 1) => Part(keyed, KeyedPart.Values),
        _ when CollectionModels.IsPersistent(call) => Copy(call, keyed) is { } copy && Change(call, copy) is not null ? copy : null,
        _ => keyed.Mutability == Mutability.Growable ? Change(call, keyed) : null,
    };

    private static Value? Change(Call call, Keyed keyed) => (call.Name, call.Count) switch
    {
        ("Add", 2) when keyed.IsSet => Put(call, keyed, call[1], call[1], OnRepeat.Keep),
        ("Add", 2) when call[1] is Struct pair && pair["Key"] is { } key && pair["Value"] is { } value =>
            Put(call, keyed, key, value, OnRepeat.Throw),
        ("Add", 3) => Put(call, keyed, call[1], call[2], OnRepeat.Throw),
        ("set_Item", 3) => Put(call, keyed, call[1], call[2], OnRepeat.Replace),
        // These two say that the key may be there.
        ("TryAdd", 3) => call.Run.Keyed.Put(keyed, new(call[1], call[2], null), OnRepeat.Keep),
        ("SetItem", 3) => call.Run.Keyed.Put(keyed, new(call[1], call[2], null), OnRepeat.Replace),
        ("UnionWith" or "Union", 2) when keyed.IsSet => AddAll(call, keyed, OnRepeat.Keep),
        ("AddRange", 2) => AddAll(call, keyed, OnRepeat.Throw),
        ("Remove", 2) when call[1] is not Struct => call.Run.Keyed.Remove(keyed, call[1]),
        ("Clear", 1) when keyed is { Lost: null, Count: not null } && keyed.Heap == call.Run.Heap => Clear(call, keyed),
        _ => null,
    };

    private static Value Put(Call call, Keyed keyed, Value key, Value content, OnRepeat onRepeat) =>
        call.Run.Keyed.Put(keyed, new(key, content, call.Run.SiteOf(key)), onRepeat);

    private static Value? AddAll(Call call, Keyed keyed, OnRepeat onRepeat) =>
        Factories.AddAll(call.Run, keyed, call[1], [], onRepeat) ? Library.Call.Done : null;

    private static Value Clear(Call call, Keyed keyed)
    {
        call.Run.Heap.Write(keyed, Slot.Count, Number.Of(0));
        return Library.Call.Done;
    }

    private static Keyed? Copy(Call call, Keyed keyed) =>
        Factories.NewKeyed(call.Run, call.Result, keyed.Comparison) is var copy && Factories.AddAll(call.Run, copy, keyed, [], OnRepeat.Throw)
            ? copy
            : null;

    private static Value Has(Call call, Keyed keyed) => Comparisons.Truth(KeyedCollections.Lookup(keyed, call[1]), true);

    private static Value Get(Call call, Keyed keyed, Value missing) => KeyedCollections.Lookup(keyed, call[1]) switch
    {
        Null => missing,
        Unknown doubt when missing.ReachesHeap => ((Unknown)call.Run.Keyed.ContentOf(keyed, doubt)).Holding(missing),
        var found => call.Run.Keyed.ContentOf(keyed, found),
    };

    private static Value TryGet(Call call, Keyed keyed)
    {
        call.Run.Memory.Store(call[2], Get(call, keyed, Constants.Default(call.Method.ArgumentType(2).Element)));
        return Has(call, keyed);
    }

    private static Query Part(Keyed keyed, KeyedPart part) => new([keyed, new Token(part)], run => run.Keyed.Enumerate(keyed, part));
}
