using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>
/// The methods that lists, sets and dictionaries share. The receiver's value, not its declared type, says which of them it is,
/// so interfaces need no rows of their own.
/// </summary>
internal static class CollectionModels
{
    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            (".ctor", "IList<T>") when method.Owner.ShortName == "Collection" => call => call[0],
            (".ctor", "IList<T>" or "IDictionary<T, T>" or "ISet<T>" or "T[]" or "List<T>") when Effects.ReturnsView(method) => Wrap,
            ("AsReadOnly", "") => Wrap,
            ("get_Empty", "") => call => Factories.Empty(call.Run, call.Result),
            ("get_Count" or "get_Length", "") => Count,
            ("get_IsEmpty" or "get_IsDefaultOrEmpty", "") => IsEmpty,
            ("get_IsDefault", "") => call => call[0] is Collection ? Number.False : null,
            // An untyped dictionary gives entries of another type.
            ("GetEnumerator", "") when method.Return.ShortName != "IDictionaryEnumerator" => CursorModels.Open,
            ("TrimExcess", "" or "int") or ("set_Capacity", "int") => Capacities.Set,
            ("Add", "T") => call => call[0] is Keyed ? KeyedModels.Add(call) : ListModels.Add(call),
            ("Contains", "T" or "object") => Contains,
            ("Remove", "T") => call => call[0] is Keyed ? KeyedModels.Remove(call) : ListModels.Remove(call),
            ("Clear", "") => call => call[0] is Keyed ? KeyedModels.Clear(call) : ListModels.Clear(call),
            _ => FactoryModels.FindInstance(method) ?? KeyedModels.Find(method) ?? ListModels.Find(method),
        };

    /// <summary>The factories and extension methods of the collections.</summary>
    public static Model? FindStatic(MethodRef method) =>
        method.Overload switch
        {
            ("AsReadOnly", "IList<T>" or "IDictionary<T, T>" or "ISet<T>") => Wrap,
            ("GetValueOrDefault", "IReadOnlyDictionary<T, T>, T" or "IReadOnlyDictionary<T, T>, T, T")
            or ("GetValueOrDefault", "IImmutableDictionary<T, T>, T" or "IImmutableDictionary<T, T>, T, T") => KeyedModels.GetOrDefault,
            ("TryAdd", "IDictionary<T, T>, T, T") => KeyedModels.TryAdd,
            ("AddRange", "List<T>, ReadOnlySpan<T>") => ListModels.AddRange,
            ("InsertRange", "List<T>, int, ReadOnlySpan<T>") => ListModels.InsertRange,
            ("CopyTo", "List<T>, Span<T>") => RowEdits.CopyTo,
            ("IndexOf", "IImmutableList<T>, T") => Searches.IndexOf,
            _ => FactoryModels.FindStatic(method),
        };

    public static Value? Wrap(Call call) => call[0] is Null ? null : Wrapper.Around(call[0]);

    public static Value? Count(Call call) =>
        call[0] is Sequence list && list[Slot.Count] is Number count ? count : call.Sequences.LengthOf(call.View(0) ?? call[0]);

    public static Value? IsEmpty(Call call) =>
        call[0] is Struct && call.View(0) is null ? null : Comparisons.Truth(call.Sequences.LengthOf(call.View(0) ?? call[0]), false);

    /// <summary>A set, and the keys of a dictionary, are searched with their own comparer.</summary>
    public static Value? Contains(Call call) =>
        call[0] switch
        {
            Keyed keyed when keyed.IsSet || call.Method.Owner.Name == "System.Collections.IDictionary" => KeyedModels.Has(call, keyed),
            Query { Owner: { } owner, Part: KeyedPart.Keys }
                when !owner.Type.Name.HasPart("Concurrent") && !owner.Type.Name.HasPart("Frozen") && !owner.IsPersistent => KeyedModels.Has(
                call,
                owner
            ),
            Keyed or Sequence { Dimensions: not null } => null,
            // Some runtimes hand the question on to the query's sources.
            var rows => Searches.IndexOf(call) switch
            {
                _ when rows is Query && Queries.HasComparer(rows) => null,
                Number at => Number.Of(at.Bits >= 0),
                var other => other,
            },
        };

    /// <summary>Whether a method gives a changed copy instead of changing its receiver.</summary>
    public static bool IsPersistent(Call call) =>
        call.Method.HasThis
        && !CollectionTypes.Of(call.Method.Owner).IsMutable
        && CollectionTypes.Of(call.Result).Kind is not (CollectionKind.None or CollectionKind.Span or CollectionKind.Any);

    /// <summary>
    /// Whether the method may change this collection in place. Through an interface, one that cannot be changed so throws.
    /// </summary>
    public static bool CanGrow(Call call, Collection collection)
    {
        if (collection.Mutability != Mutability.Growable && call.Method.Owner.Arguments.Length > 0)
            call.Fails<Value>(call.Throws("the collection is read-only or of a fixed size", collection));
        return collection.Mutability == Mutability.Growable && collection.Heap == call.Run.Heap;
    }
}
