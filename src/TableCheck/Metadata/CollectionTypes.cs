namespace TableCheck.Metadata;

internal enum CollectionKind : byte
{
    None,
    Positional,
    Span,
    Dictionary,
    Set,
    Any,
}

/// <summary>What a collection type holds, and whether its own methods can change it.</summary>
internal sealed record CollectionType(CollectionKind Kind, bool IsMutable);

/// <summary>The library's collection types. Every stage asks here, so a new one is one row.</summary>
internal static class CollectionTypes
{
    /// <summary>No collection itself, but a table if its value is one.</summary>
    public const string Lazy = "System.Lazy`1";

    private const string Generic = "System.Collections.Generic.";
    private const string Immutable = "System.Collections.Immutable.";
    private const string ObjectModel = "System.Collections.ObjectModel.";
    private const string FSharp = "Microsoft.FSharp.Collections.";
    private static readonly CollectionType None = new(CollectionKind.None, false);
    private static readonly CollectionType Array = new(CollectionKind.Positional, true);
    private static readonly Dictionary<string, CollectionType> Known = Tabulate();

    public static CollectionType Of(TypeSig type) =>
        type.Collection ??= type.Kind is TypeKind.Vector or TypeKind.Array ? Array : Known.GetValueOrDefault(type.Name) ?? None;

    public static bool Includes(TypeSig type) => Of(type).Kind != CollectionKind.None;

    public static bool Includes(string name) => Known.ContainsKey(name);

    public static CollectionKind KindOf(string name) => (Known.GetValueOrDefault(name) ?? None).Kind;

    public static bool IsKeyed(TypeSig type) => Of(type).Kind is CollectionKind.Dictionary or CollectionKind.Set;

    /// <summary>Whether its own methods can change its length.</summary>
    public static bool CanGrow(TypeSig type) =>
        type.Name == Lazy
            ? CanGrow(type.Element)
            : type is { Kind: TypeKind.Named, Name: not "System.Array" } && Of(type) is { IsMutable: true, Kind: not CollectionKind.Span };

    private static Dictionary<string, CollectionType> Tabulate()
    {
        Dictionary<string, CollectionType> known = [];
        Add(CollectionKind.Span, true, "System.", "Span`1", "Memory`1");
        Add(CollectionKind.Span, false, "System.", "ReadOnlySpan`1", "ReadOnlyMemory`1");

        Add(CollectionKind.Positional, true, "System.", "Array", "Collections.IList");
        Add(CollectionKind.Positional, true, Generic, "List`1", "IList`1");
        Add(CollectionKind.Positional, true, Immutable, "ImmutableArray`1+Builder", "ImmutableList`1+Builder");
        Add(CollectionKind.Positional, false, Generic, "IReadOnlyList`1");
        Add(CollectionKind.Positional, true, ObjectModel, "Collection`1");
        Add(CollectionKind.Positional, false, ObjectModel, "ReadOnlyCollection`1");
        Add(CollectionKind.Positional, false, Immutable, "ImmutableArray`1", "ImmutableList`1", "IImmutableList`1");
        Add(CollectionKind.Positional, false, "", "<>z__ReadOnlyArray`1", "<>z__ReadOnlyList`1", "<>z__ReadOnlySingleElementList`1");

        Add(CollectionKind.Dictionary, true, Generic, "Dictionary`2", "SortedDictionary`2", "SortedList`2");
        Add(CollectionKind.Dictionary, true, Generic, "OrderedDictionary`2", "IDictionary`2");
        Add(CollectionKind.Dictionary, true, "System.Collections.", "Concurrent.ConcurrentDictionary`2", "IDictionary");
        Add(CollectionKind.Dictionary, true, Immutable, "ImmutableDictionary`2+Builder", "ImmutableSortedDictionary`2+Builder");
        Add(CollectionKind.Dictionary, false, Generic, "IReadOnlyDictionary`2");
        Add(CollectionKind.Dictionary, false, "System.Collections.", "ObjectModel.ReadOnlyDictionary`2", "Frozen.FrozenDictionary`2");
        Add(CollectionKind.Dictionary, false, Immutable, "ImmutableDictionary`2", "ImmutableSortedDictionary`2", "IImmutableDictionary`2");

        Add(CollectionKind.Set, true, Generic, "HashSet`1", "SortedSet`1", "ISet`1");
        Add(CollectionKind.Set, true, Immutable, "ImmutableHashSet`1+Builder", "ImmutableSortedSet`1+Builder");
        Add(CollectionKind.Set, false, Generic, "IReadOnlySet`1");
        Add(CollectionKind.Set, false, "System.Collections.", "ObjectModel.ReadOnlySet`1", "Frozen.FrozenSet`1");
        Add(CollectionKind.Set, false, Immutable, "ImmutableHashSet`1", "ImmutableSortedSet`1", "IImmutableSet`1");

        Add(CollectionKind.Positional, false, FSharp, "FSharpList`1");
        Add(CollectionKind.Dictionary, false, FSharp, "FSharpMap`2");
        Add(CollectionKind.Set, false, FSharp, "FSharpSet`1");

        Add(CollectionKind.Any, true, Generic, "ICollection`1");
        Add(CollectionKind.Any, false, Generic, "IEnumerable`1", "IReadOnlyCollection`1");
        Add(CollectionKind.Any, false, Generic, "Dictionary`2+KeyCollection", "Dictionary`2+ValueCollection");
        Add(CollectionKind.Any, false, Generic, "SortedDictionary`2+KeyCollection", "SortedDictionary`2+ValueCollection");
        Add(CollectionKind.Any, false, "System.Collections.", "IEnumerable", "ICollection");
        return known;

        void Add(CollectionKind kind, bool isMutable, string prefix, params string[] names)
        {
            foreach (var name in names)
                known[prefix + name] = new(kind, isMutable);
        }
    }
}
