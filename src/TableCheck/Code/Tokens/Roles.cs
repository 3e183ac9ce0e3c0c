namespace TableCheck.Code.Tokens;

/// <summary>What a member may do with a collection, going by its name.</summary>
internal enum Role : byte
{
    None,

    /// <summary>It indexes or searches its receiver with its first parameter.</summary>
    Indexes,

    /// <summary>The same, and it stores a row or gives a place to store one in.</summary>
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

    /// <summary>It gives a span over data in the file.</summary>
    ReadsData,

    /// <summary>It fills an array from data in the file.</summary>
    FillsArray,

    /// <summary>It adds to its receiver, and may refuse a key that is there.</summary>
    Adds,

    /// <summary>It makes a collection out of another, and may refuse a key that comes twice.</summary>
    Collects,

    /// <summary>It gives its argument as another type.</summary>
    Converts,

    /// <summary>It runs code that is not known before the call.</summary>
    Dispatches,

    /// <summary>A field that stands for a variable of a closure or state machine.</summary>
    Variable,
}

/// <summary>The role of each library method, whatever its type. The analysis of reads asks the library models, which know better.</summary>
internal static class Roles
{
    public static bool MayIndex(string method) => Of(method.AsSpan()) is Role.Indexes or Role.Stores or Role.IndexesOtherwise;

    public static Role Of(ReadOnlySpan<char> method) => method switch
    {
        "get_Item" or "get_Chars" or "ItemRef" or "TryGetValue" or "ContainsKey" or "TryFind" or "GetValueOrDefault" => Role.Indexes,
        "set_Item" => Role.Stores,
        "ElementAt" or "Get" or "Set" or "Address" or "Find" or "Item" or "InlineArrayElementRef" or "InlineArrayElementRefReadOnly" => Role.IndexesOtherwise,
        "Slice" or "AsSpan" or "AsMemory" or "Substring" or "GetRange" => Role.IndexesOtherwise,
        "op_Implicit" or "AsReadOnly" or "ToArray" or "ToImmutableArray" or "AsImmutableArray" => Role.KeepsRows,
        "CreateSpan" or "InlineArrayAsSpan" or "InlineArrayAsReadOnlySpan" => Role.ReadsData,
        "InitializeArray" => Role.FillsArray,
        "Add" or "AddRange" => Role.Adds,
        ".ctor" or "Create" or "CreateRange" or "OfList" or "OfSeq" or "OfArray" or "WithComparers" => Role.Collects,
        "GetTypeFromHandle" or "ToInteger" or "ToUInteger" or "ToLong" or "ToULong" or "ToShort" or "ToUShort" or "ToByte" or "ToSByte" or "ToChar" =>
            Role.Converts,
        "Invoke" or "SetValue" or "ForEach" => Role.Dispatches,
        _ when method.HasPrefix("ToInt") || method.HasPrefix("ToUInt") => Role.Converts,
        _ when method.HasSuffix("Dictionary") => Role.Collects,
        _ => Role.None,
    };
}
