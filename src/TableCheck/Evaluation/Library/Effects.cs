using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>What a library method may do to one of its arguments.</summary>
internal enum Effect
{
    Read,
    Set,
    Add,
    Remove,
    Unknown,
}

/// <summary>
/// The effects of library methods, for calls that have no model and for code that runs later. A method may do anything
/// to an array, span or collection that it is given, unless it takes it as a read-only type or is listed here.
/// </summary>
internal static class Effects
{
    /// <summary>Whether the method is the platform's, which can be trusted not to cast a read-only view back.</summary>
    public static bool AreKnown(MethodRef method) =>
        Models.Cover(method)
        || Prints(method)
        || (method.Definition is null && (method.Owner.Name.HasPrefix("System.") || method.Owner.Name.HasPrefix("Microsoft.FSharp.")));

    /// <param name="method">The method.</param>
    /// <param name="position">The argument, counting <c>this</c>.</param>
    public static Effect Of(MethodRef method, int position)
    {
        var type = method.ArgumentType(position);
        var (collection, owner) = (CollectionTypes.Of(type), method.Owner.Name);
        var isReceiver = position == 0 && method.HasThis;
        if (type.IsScalar || collection is { Kind: not CollectionKind.None, IsMutable: false } || (isReceiver && method.IsConstructor))
            return Effect.Read;
        if (!isReceiver && type.Kind != TypeKind.Reference && Prints(method) && CollectionTypes.Of(type).Kind != CollectionKind.Span)
            return Effect.Read;
        if (type.Kind == TypeKind.Reference)
            return OnlyPointsAt(method.Name) ? Effect.Read : Effect.Unknown;
        if (collection.IsMutable && !IsItem(method, position))
            return OnCollection(method, position, collection);
        if (isReceiver)
            return IsQuestion(method.Name) || IsEnumerator(owner) ? Effect.Read : Effect.Unknown;
        return OnlyLooksAtObjects(owner) || ReturnsView(method) ? Effect.Read : Effect.Unknown;
    }

    /// <summary>Whether the result is its argument under another type, part of it, or a pointer into it.</summary>
    public static bool ReturnsView(MethodRef method) =>
        method.Return.Kind == TypeKind.Reference
        || CollectionTypes.Of(method.IsConstructor ? method.Owner : method.Return).Kind == CollectionKind.Span
        || method.Name is "AsReadOnly" or "AsEnumerable" or "AsImmutableArray" or "AsArray" or "Cast" or "As"
        || method is { Name: "get_Value", Owner.Name: CollectionTypes.Lazy }
        || method.Name is "EnsureInitialized" or "CompareExchange" or "Read"
        || (method.IsConstructor && IsWrapper(method.Owner.Name));

    /// <summary>Whether an argument is declared as any type at all, and so is stored or compared, not used as a collection.</summary>
    public static bool IsItem(MethodRef method, int position) =>
        method.Signature.Parameters.ElementAtOrDefault(method.HasThis ? position - 1 : position)?.Kind
            is TypeKind.TypeParameter
                or TypeKind.MethodParameter;

    /// <summary>Whether a method takes an argument as any type at all, and has no way to hand it back as what it is.</summary>
    public static bool TakesAsObject(MethodRef method, int position)
    {
        var parameters = method.Signature.Parameters;
        return parameters.ElementAtOrDefault(method.HasThis ? position - 1 : position) is { Kind: TypeKind.MethodParameter } own
            && parameters.Append(method.Signature.Return).Count(Mentions) == 1;

        bool Mentions(TypeSig type) => type.Identity == own.Identity || Array.Exists(type.Arguments, Mentions);
    }

    // Serialisers and loggers.
    private static bool Prints(MethodRef method) =>
        method.Definition is null
        && (
            method.Name.HasPrefix("Serialize")
                ? !method.Name.HasPart("Async") || method.Owner.Name.HasPrefix("System.")
                : Array.Exists(["Microsoft.Extensions.Logging.", "Serilog.", "NLog.", "log4net."], method.Owner.Name.HasPrefix)
        );

    private static Effect OnCollection(MethodRef method, int position, CollectionType collection)
    {
        var (owner, name) = (method.Owner.Name, method.Name);
        if (owner is "System.Linq.Enumerable" or "System.Linq.ImmutableArrayExtensions")
            return Effect.Read;
        if (owner.HasPrefix("Microsoft.FSharp.") && Models.Cover(method))
            return name.HasPart("InPlace") || name is "Set" or "Fill" || (name == "CopyTo" && position > 0) ? Effect.Set : Effect.Read;
        if (position == 0 && Models.Cover(method) && OnSubject(name) is not Effect.Unknown and var listed)
            return listed;
        if (FillsBuffer(name))
            return name.HasPart("Copy") && position == 0 ? Effect.Read : Effect.Set;
        if (ReturnsView(method))
            return Effect.Read;
        // What only reads a span asks for a read-only one, except for a few old overloads.
        if (collection.Kind == CollectionKind.Span)
            return name is "Create" or "ToImmutableArray" ? Effect.Read : Effect.Set;
        return (Models.Cover(method) ? IsSource(method, position) : OnlyLooksAtObjects(owner)) ? Effect.Read : Effect.Unknown;
    }

    // What a method does to the collection that it is called on.
    private static Effect OnSubject(string method) =>
        method switch
        {
            "set_Item" or "Set" or "SetValue" or "SetValueAtIndex" or "Fill" or "InitializeArray" or "Sort" or "Reverse" => Effect.Set,
            "AddOrUpdate" or "TryUpdate" or "GetValueRefOrAddDefault" or "Replace" => Effect.Set,
            "Add" or "TryAdd" or "AddRange" or "Insert" or "InsertRange" or "UnionWith" or "GetOrAdd" => Effect.Add,
            "Clear" or "TryRemove" or "ExceptWith" or "IntersectWith" or "SymmetricExceptWith" or "SetCount" or "set_Count" or "SetAt" =>
                Effect.Remove,
            "MoveToImmutable" or "DrainToImmutable" or "set_KeyComparer" => Effect.Remove,
            // These hand out something through which rows can be removed.
            "GetAlternateLookup" or "TryGetAlternateLookup" or "GetViewBetween" => Effect.Remove,
            "Get"
            or "Address"
            or "ItemRef"
            or "ValueRef"
            or "GetValue"
            or "GetAt"
            or "GetKeyAtIndex"
            or "GetValueAtIndex"
            or "GetValueOrDefault" => Effect.Read,
            "TryGetValue" or "TryGetKey" or "GetEnumerator" or "GetLength" or "GetLongLength" or "GetLowerBound" or "GetUpperBound" =>
                Effect.Read,
            "Exists" or "TrueForAll" or "ForEach" or "ConvertAll" or "BinarySearch" or "Clone" or "GetRange" or "GetSubArray" or "Slice" =>
                Effect.Read,
            "ToArray" or "ToString" or "Equals" or "GetHashCode" or "GetObjectData" or "Overlaps" or "SetEquals" or "Count" => Effect.Read,
            "IsSubsetOf" or "IsSupersetOf" or "IsProperSubsetOf" or "IsProperSupersetOf" or "StartsWith" or "EndsWith" => Effect.Read,
            "SequenceEqual" or "SequenceCompareTo" or "CommonPrefixLength" or "op_Equality" or "op_Inequality" => Effect.Read,
            "TrimExcess" or "EnsureCapacity" or "set_Capacity" or "set_ValueComparer" => Effect.Read,
            _ when method.HasPrefix("Remove") => Effect.Remove,
            _ when Array.Exists(["get_", "Contains", "IndexOf", "LastIndexOf", "Find", "ToImmutable"], method.HasPrefix) => Effect.Read,
            _ => Effect.Unknown,
        };

    // An array or collection that a modelled type copies from, or searches with.
    private static bool IsSource(MethodRef method, int position) =>
        method.IsConstructor
        || method.Name switch
        {
            "Create" or "AddRange" or "InsertRange" or "ToImmutableArray" or "Concat" or "Join" or "Format" or "Split" => true,
            "Trim"
            or "TrimStart"
            or "TrimEnd"
            or "IndexOfAny"
            or "LastIndexOfAny"
            or "ToBase64String"
            or "ToHexString"
            or "ToHexStringLower" => true,
            "FromBase64CharArray" or "GetString" or "GetByteCount" or "GetCharCount" or "GetValue" or "SetValue" or "CreateInstance" =>
                true,
            "GetMethod" or "GetConstructor" or "GetProperty" or "MakeGenericType" or "ToDictionary" or "Convert" => true,
            "GetBytes" or "GetChars" => position == 1,
            "ToBase64CharArray" => position == 0,
            _ => false,
        };

    private static bool IsWrapper(string owner) => owner.HasPart("ReadOnly") || owner.HasPrefix("System.Collections.ObjectModel.");

    private static bool IsEnumerator(string owner) => owner.HasPart("Enumerator") || owner == "System.IDisposable";

    private static bool OnlyPointsAt(string method) =>
        method
            is "Read"
                or "AsRef"
                or "InlineArrayElementRef"
                or "InlineArrayFirstElementRef"
                or "InlineArrayAsSpan"
                or "InlineArrayAsReadOnlySpan";

    private static bool FillsBuffer(string method) =>
        method
            is "Copy"
                or "CopyTo"
                or "TryCopyTo"
                or "BlockCopy"
                or "ConstrainedCopy"
                or "Sort"
                or "Shuffle"
                or "NextBytes"
                or "Read"
                or "ReadBlock"
                or "ReadExactly"
                or "ReadAtLeast"
                or "ReadAsync";

    private static bool IsQuestion(string method) =>
        method.HasPrefix("get_")
        || method
            is "ToString"
                or "Equals"
                or "GetHashCode"
                or "GetType"
                or "CompareTo"
                or "HasFlag"
                or "GetValueOrDefault"
                or "Deconstruct";

    // These print, compare or lock what they are given as an object.
    private static bool OnlyLooksAtObjects(string owner) =>
        owner
            is "System.String"
                or "System.Object"
                or "System.Convert"
                or "System.Console"
                or "System.Enum"
                or "System.Linq.Enumerable"
                or "System.Text.StringBuilder"
                or "System.IO.TextWriter"
                or "System.GC"
                or "System.Threading.Monitor"
                or "System.ArgumentNullException"
                or "System.Diagnostics.Debug"
                or "System.Diagnostics.Trace"
                or Models.AssertionType
                or "System.Runtime.CompilerServices.DefaultInterpolatedStringHandler"
                or "System.Collections.Generic.EqualityComparer`1"
                or "System.HashCode";
}
