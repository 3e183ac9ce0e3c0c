using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>What a library method may do to one of its arguments.</summary>
internal enum Effect { Read, Set, Add, Remove, Unknown }

/// <summary>The effects of library methods, by name and type: for calls without a model, and for code that runs later.</summary>
internal static class Effects
{
    /// <summary>Whether the method is the platform's, which can be trusted not to cast a read-only view back.</summary>
    public static bool AreKnown(MethodRef method) =>
        Models.Cover(method) || (method.Definition is null
            && (method.Owner.Name.HasPrefix("System.") || method.Owner.Name.HasPrefix("Microsoft.FSharp.")));

    /// <param name="method">The method.</param>
    /// <param name="position">The argument, counting <c>this</c>.</param>
    public static Effect Of(MethodRef method, int position)
    {
        var type = method.ArgumentType(position);
        var (collection, owner) = (CollectionTypes.Of(type), method.Owner.Name);
        var isReceiver = position == 0 && method.HasThis;
        if (type.IsScalar || collection is { Kind: not CollectionKind.None, IsMutable: false } || (isReceiver && method.IsConstructor))
            return Effect.Read;
        if (type.Kind == TypeKind.Reference)
            return OnlyPointsAt(method.Name) ? Effect.Read : Effect.Unknown;
        if (collection.IsMutable && position == 0 && Models.Cover(method))
            return OnCollection(method.Name);
        if (collection.IsMutable && FillsBuffer(method.Name))
            return method.Name.HasPart("Copy") && position == 0 ? Effect.Read : Effect.Set;
        if (isReceiver && !collection.IsMutable)
            return IsQuestion(method.Name) || IsEnumerator(owner) ? Effect.Read : Effect.Unknown;
        return OnlyReads(owner) || ReturnsView(method) || IsCopiedFrom(method, position) ? Effect.Read : Effect.Unknown;
    }

    /// <summary>Whether the result is its argument under another type, part of it, or a pointer into it.</summary>
    public static bool ReturnsView(MethodRef method) => method.Return.Kind == TypeKind.Reference
        || CollectionTypes.Of(method.IsConstructor ? method.Owner : method.Return).Kind == CollectionKind.Span
        || method.Name is "AsReadOnly" or "AsEnumerable" or "AsImmutableArray" or "Cast" or "As"
        || method.Name is "EnsureInitialized" or "CompareExchange" or "Read"
        || (method.IsConstructor && IsWrapper(method.Owner.Name));

    private static bool IsWrapper(string owner) => owner.HasPart("ReadOnly") || owner.HasPrefix("System.Collections.ObjectModel.");

    private static bool IsEnumerator(string owner) => owner.HasPart("Enumerator") || owner == "System.IDisposable";

    private static bool OnlyPointsAt(string method) => method is "Read" or "AsRef"
        or "InlineArrayElementRef" or "InlineArrayFirstElementRef" or "InlineArrayAsSpan" or "InlineArrayAsReadOnlySpan";

    private static bool FillsBuffer(string method) =>
        method is "Copy" or "CopyTo" or "TryCopyTo" or "BlockCopy" or "ConstrainedCopy" or "Sort" or "Shuffle" or "NextBytes" or "Read";

    private static bool IsQuestion(string method) => method.HasPrefix("get_")
        || method is "ToString" or "Equals" or "GetHashCode" or "GetType" or "CompareTo" or "HasFlag" or "GetValueOrDefault" or "Deconstruct";

    private static bool IsCopiedFrom(MethodRef method, int position) => Models.Cover(method)
        && method.Signature.Parameters.ElementAtOrDefault(method.HasThis ? position - 1 : position) is { } declared
        && CollectionTypes.Includes(declared);

    private static bool OnlyReads(string owner) =>
        owner is "System.String" or "System.Object" or "System.Convert" or "System.Console" or "System.Enum"
        or "System.Linq.Enumerable" or "System.Text.StringBuilder" or "System.IO.TextWriter" or "System.GC" or "System.Threading.Monitor"
        or "System.ArgumentNullException" or "System.Diagnostics.Debug" or "System.Diagnostics.Trace" or Models.AssertionType
        or "System.Runtime.CompilerServices.DefaultInterpolatedStringHandler";

    private static Effect OnCollection(string method) => method switch
    {
        "set_Item" or "Set" or "SetValue" or "SetValueAtIndex" or "Replace" or "Fill" or "InitializeArray" => Effect.Set,
        "Sort" or "SortInPlace" or "SortInPlaceBy" or "SortInPlaceWith" or "Reverse" => Effect.Set,
        "AddOrUpdate" or "TryUpdate" or "GetValueRefOrAddDefault" => Effect.Set,
        "Add" or "TryAdd" or "AddRange" or "Insert" or "InsertRange" or "UnionWith" or "GetOrAdd" => Effect.Add,
        "Clear" or "TryRemove" or "ExceptWith" or "IntersectWith" or "SymmetricExceptWith" => Effect.Remove,
        "SetCount" or "set_Count" or "SetAt" or "MoveToImmutable" or "DrainToImmutable" => Effect.Remove,
        // These hand out something through which rows can be removed.
        "GetAlternateLookup" or "TryGetAlternateLookup" or "GetViewBetween" => Effect.Remove,
        _ => method.HasPrefix("Remove") ? Effect.Remove : Effect.Read,
    };
}
