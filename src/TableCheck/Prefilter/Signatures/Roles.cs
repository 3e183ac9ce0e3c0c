namespace TableCheck.Prefilter.Signatures;

/// <summary>What a member does with collections and indexes.</summary>
internal enum Role : byte
{
    /// <summary>Nothing is known of it.</summary>
    None,

    /// <summary>It changes nothing: <c>Count</c>.</summary>
    Reads,

    /// <summary>It indexes or searches its receiver with its first parameter.</summary>
    Indexes,

    /// <summary>The same, and it stores a row or gives a reference to one.</summary>
    Stores,

    /// <summary>It takes several indexes, or a range, or its collection comes last.</summary>
    IndexesOtherwise,

    /// <summary>It makes a rectangular array of the given lengths.</summary>
    MakesRectangle,

    /// <summary>It loads or stores a cell of one, or takes its address.</summary>
    IndexesRectangle,

    /// <summary>Given one collection, it gives one that is as long and stays so.</summary>
    KeepsRows,

    /// <summary>A span's constructor.</summary>
    MakesSpan,

    /// <summary>Any other constructor.</summary>
    Constructs,

    /// <summary>It makes a <c>Lazy</c>, whose value may be any collection.</summary>
    Defers,

    /// <summary>It lists the values or names of an enum.</summary>
    ListsEnum,

    /// <summary>It gives a span over data in the file.</summary>
    ReadsData,

    /// <summary>It fills an array from data in the file.</summary>
    FillsArray,

    /// <summary>It makes an array and assigns none of its rows.</summary>
    Allocates,

    /// <summary>It may be the <c>Add</c> of a collection initialiser.</summary>
    Adds,

    /// <summary>It gives its argument as another type.</summary>
    Converts,

    /// <summary>A virtual method of this assembly, whose overrides may do more than it does.</summary>
    Dispatches,

    /// <summary>A field that stands for a variable of a closure or state machine.</summary>
    Variable,
}

/// <summary>
/// The roles of library methods. Most go by name alone. That is safe, since to the evaluator a namesake in another library
/// gives an unknown collection, of which no finding comes. A conversion passes on an enum, so it goes by its type too.
/// </summary>
internal static class Roles
{
    /// <param name="type">The name of its type, without namespace; empty for a rectangular array.</param>
    /// <param name="method">Its own name.</param>
    public static Role Of(string type, string method) =>
        (type, method) switch
        {
            ("", ".ctor") => Role.MakesRectangle,
            ("", _) => Role.IndexesRectangle,
            ("Span`1" or "ReadOnlySpan`1", ".ctor") => Role.MakesSpan,
            ("Lazy`1", ".ctor") => Role.Defers,
            ("Lazy`1", "get_Value") => Role.KeepsRows,
            ("Enum", "GetValues" or "GetNames") => Role.ListsEnum,
            (_, ".ctor") => Role.Constructs,
            ("Span`1", "get_Item") or (_, "set_Item") => Role.Stores,
            (_, "get_Item" or "get_Chars" or "ItemRef" or "TryGetValue" or "ContainsKey" or "TryFind" or "GetValueOrDefault") =>
                Role.Indexes,
            (_, "ElementAt" or "Get" or "Set" or "Find" or "Item" or "InlineArrayElementRef" or "InlineArrayElementRefReadOnly")
            or (_, "Slice" or "AsSpan" or "AsMemory" or "Substring" or "GetRange") => Role.IndexesOtherwise,
            (_, "op_Implicit" or "AsReadOnly" or "ToArray" or "ToImmutableArray" or "AsImmutableArray") => Role.KeepsRows,
            (_, "CreateSpan" or "InlineArrayAsSpan" or "InlineArrayAsReadOnlySpan") => Role.ReadsData,
            (_, "InitializeArray") => Role.FillsArray,
            (_, "AllocateArray" or "AllocateUninitializedArray" or "ZeroCreate") => Role.Allocates,
            (_, "Add") => Role.Adds,
            (_, "get_Count" or "get_Length" or "get_Keys" or "get_Values" or "GetEnumerator" or "Contains" or "Empty") => Role.Reads,
            ("Type", "GetTypeFromHandle") or ("Convert" or "Conversions", _) => Role.Converts,
            _ => Role.None,
        };
}
