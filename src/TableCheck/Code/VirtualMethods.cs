using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Code.Tokens;
using TableCheck.Metadata;

namespace TableCheck.Code;

/// <summary>Finds the virtual methods that share a name and a number of arguments. It makes an object only for those that are asked for.</summary>
internal sealed unsafe class VirtualMethods
{
    private const int Buckets = 4096;

    private readonly AssemblyImage image;
    private readonly Summaries summaries;
    private readonly Dictionary<string, List<MethodDef>> bySlot = [];

    // Chains of rows of the table of methods, by the hash of their names.
    private readonly int[] first = new int[Buckets];
    private readonly TokenMap<int> next;

    public VirtualMethods(AssemblyImage image, Summaries summaries)
    {
        (this.image, this.summaries, next) = (image, summaries, new(image.Reader));
        for (var row = image.Reader.MethodDefinitions.Count; row > 0; row--)
        {
            var handle = MetadataTokens.MethodDefinitionHandle(row);
            if (image.Reader.GetMethodDefinition(handle) is var method && (method.Attributes & MethodAttributes.Virtual) != 0)
            {
                ref var bucket = ref first[BucketOf(method)];
                (next[MetadataTokens.GetToken(handle)], bucket) = (bucket, MetadataTokens.GetToken(handle));
            }
        }
    }

    /// <summary>In the order of the metadata, the method itself among them.</summary>
    public List<MethodDef> Like(MethodDef method)
    {
        var slot = SlotName(method);
        if (bySlot.TryGetValue(slot, out var alike))
            return alike;
        bySlot[slot] = alike = [];
        for (var token = first[BucketOf(method.Row)]; token != 0; token = next[token])
        {
            if (image.Method(MetadataTokens.MethodDefinitionHandle(token)) is var other && SlotName(other) == slot)
                alike.Add(other);
        }
        return alike;
    }

    // An explicit implementation has its interface's name before its own.
    private string SlotName(MethodDef method) => $"{method.Name.AfterLast('.')} {summaries[method.Token].Count.Invariant()}";

    private int BucketOf(MethodDefinition method)
    {
        var (name, hash) = (image.Reader.GetBlobReader(method.Name), 0u);
        foreach (var letter in new ReadOnlySpan<byte>(name.StartPointer, name.Length))
            hash = letter == '.' ? 0 : unchecked((hash * 31) + letter);
        return (int)(hash % Buckets);
    }
}
