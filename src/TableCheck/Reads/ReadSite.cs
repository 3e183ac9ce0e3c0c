using System.Reflection.Metadata;
using TableCheck.Evaluation.Library;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads;

/// <summary>An instruction that indexes a collection, slices it, or looks up a key.</summary>
/// <param name="Node">The instruction.</param>
/// <param name="Table">Which operand is the collection.</param>
/// <param name="Index">Which is the index or key.</param>
internal sealed record ReadSite(Node Node, int Table = 0, int Index = 1)
{
    /// <summary>Which index of a rectangular array this is.</summary>
    public int Axis { get; init; }

    /// <summary>It fails if the row is not there, unlike <c>TryGetValue</c>.</summary>
    public bool Throws { get; init; } = true;

    public bool IsKeyed { get; init; }

    /// <summary>It gives some rows, not one.</summary>
    public bool IsSlice { get; init; }

    /// <summary>How many rows it takes, at the least.</summary>
    public long Extent { get; init; } = 1;

    public bool IsStore => Node.Instruction.StoresElement || (Node.Instruction.IsCall && Node.Callee.Name is "set_Item" or "Set");

    public static bool MayBe(in Instruction instruction) =>
        instruction.IsCall || instruction.Op is >= ILOpCode.Ldelema and <= ILOpCode.Stelem;

    /// <summary>One for each index of the instruction; none if it reads no collection.</summary>
    public static ReadSite[] At(Node node)
    {
        var instruction = node.Instruction;
        if (instruction.LoadsElement || instruction.StoresElement || instruction.Op == ILOpCode.Ldelema)
            return [new(node)];
        if (!instruction.IsCall || node.OperandCount < 2 || node.Callee is var method && !Models.Cover(method))
            return [];
        if (method.Owner.Kind == TypeKind.Array)
        {
            var axes = Enumerable.Range(0, Math.Min(method.Owner.Number, node.OperandCount - 1));
            return [.. axes.Select(axis => new ReadSite(node, 0, axis + 1) { Axis = axis })];
        }
        return (method.Owner.Name.HasSuffix("Module") ? OfFSharp(node, method) : Of(node, method)) is { } site ? [site] : [];
    }

    private static ReadSite? Of(Node node, MethodRef method)
    {
        var takesNumber = method.ArgumentType(1).Primitive == PrimitiveTypeCode.Int32 && !Effects.IsItem(method, 1);
        var isKeyed = !takesNumber && CollectionTypes.Of(method.ArgumentType(0)).Kind == CollectionKind.Dictionary;
        return method.Name switch
        {
            "get_Item" when isKeyed => new(node) { IsKeyed = true, Throws = method.Owner.Arguments.Length > 0 },
            "set_Item" or "TryGetValue" or "ContainsKey" or "GetValueOrDefault" or "TryFind" when isKeyed => new(node)
            {
                IsKeyed = true,
                Throws = false,
            },
            "get_Item"
            or "set_Item"
            or "get_Chars"
            or "ItemRef"
            or "ElementAt"
            or "InlineArrayElementRef"
            or "InlineArrayElementRefReadOnly" when takesNumber => new(node),
            "Slice" or "AsSpan" or "AsMemory" or "Substring" or "GetRange" when takesNumber => new(node)
            {
                IsSlice = true,
                Extent = node.OperandCount > 2 && node.Operand(2)?.Constant is > 0 and { } count ? count : 1,
            },
            _ => null,
        };
    }

    // F#'s functions take the collection last, except for Array.get and Array.set.
    private static ReadSite? OfFSharp(Node node, MethodRef method) =>
        (method.Owner.ShortName, method.Name) switch
        {
            ("ArrayModule", "Get" or "Set") => new(node),
            ("ArrayModule" or "ListModule", "Item") => new(node, 1, 0),
            ("MapModule", "Find" or "TryFind" or "ContainsKey") => new(node, 1, 0) { IsKeyed = true, Throws = method.Name == "Find" },
            _ => null,
        };
}
