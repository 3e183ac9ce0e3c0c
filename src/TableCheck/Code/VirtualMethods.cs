using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Code.Tokens;
using TableCheck.Metadata;

namespace TableCheck.Code;

/// <summary>Finds the virtual methods that share a name and a number of arguments. It makes an object only for those that are asked for.</summary>
internal sealed class VirtualMethods
{
    private readonly AssemblyImage image;
    private readonly Summaries summaries;
    private readonly NameIndex names;
    private readonly Dictionary<string, List<MethodDef>> bySlot = [];

    public VirtualMethods(AssemblyImage image, Summaries summaries)
    {
        var rows = image.Reader.MethodDefinitions.Count;
        (this.image, this.summaries, names) = (image, summaries, new(image.Reader, rows));
        for (var row = 1; row <= rows; row++)
        {
            if (summaries[MetadataTokens.GetToken(MetadataTokens.MethodDefinitionHandle(row))].Role == Role.Dispatches)
                names.Add(row, image.Reader.GetMethodDefinition(MetadataTokens.MethodDefinitionHandle(row)).Name);
        }
    }

    /// <summary>In the order of the metadata, the method itself among them.</summary>
    public List<MethodDef> Like(MethodDef method)
    {
        var slot = $"{OwnName(method.Name)} {summaries[method.Token].Count.Invariant()}";
        if (bySlot.TryGetValue(slot, out var alike))
            return alike;
        bySlot[slot] = alike = [];
        foreach (var row in names.RowsLike(method.Name))
        {
            var other = MetadataTokens.MethodDefinitionHandle(row);
            if (summaries[MetadataTokens.GetToken(other)].Count == summaries[method.Token].Count
                && IsNamedLike(image.Reader.GetMethodDefinition(other), method))
                alike.Add(image.Method(other));
        }
        return alike;
    }

    // An explicit implementation has its interface's name before its own.
    private static string OwnName(string method) => method.AfterLast('.');

    private bool IsNamedLike(MethodDefinition other, MethodDef method) =>
        other.Name == method.Row.Name || OwnName(image.Reader.GetString(other.Name)) == OwnName(method.Name);
}
