using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.Code;

/// <summary>An instruction of a method.</summary>
internal sealed record CodePoint(MethodDef Method, int At);

/// <summary>An instruction that names a field or method.</summary>
internal sealed record Usage(MethodDef Method, ILOpCode Op, int At)
{
    public bool LoadsField => Op is ILOpCode.Ldfld or ILOpCode.Ldsfld;

    public bool StoresField => Op is ILOpCode.Stfld or ILOpCode.Stsfld;

    public bool MakesDelegate => Op is ILOpCode.Ldftn or ILOpCode.Ldvirtftn;
}

/// <summary>Who names each field and method. One pass over the IL bytes, so that no stage need decode a method for nothing.</summary>
internal sealed class UsageIndex
{
    // As in TokenMap, small enough to stay off the large object heap.
    private const int PageSize = 4096;
    private readonly AssemblyImage image;
    private readonly OwnMembers own;
    private readonly TokenMap<int> latest;
    private readonly List<Entry[]> pages = [];
    private Entry[] page = new Entry[PageSize];

    // The link zero ends every chain.
    private int count = 1;

    public UsageIndex(AssemblyImage image, MethodBodies bodies, CancellationToken cancellation)
    {
        (this.image, own, latest) = (image, new(image), new(image.Reader));
        pages.Add(page);
        foreach (var handle in image.Reader.MethodDefinitions)
        {
            cancellation.ThrowIfCancellationRequested();
            var method = image.Reader.GetMethodDefinition(handle);
            if (MethodDef.HasIL(method))
                Scan(bodies.IL(method), MetadataTokens.GetRowNumber(handle));
        }
    }

    public List<Usage> Of(FieldDef field) => Collect(latest[field.Token]);

    public List<Usage> Of(MethodDef method) => Collect(latest[method.Token]);

    private List<Usage> Collect(int link)
    {
        List<Usage> usages = [];
        while (link != 0)
        {
            var entry = pages[link / PageSize][link % PageSize];
            usages.Add(new(image.Method(MetadataTokens.MethodDefinitionHandle(entry.Method)), entry.Op, entry.At));
            link = entry.Previous;
        }
        usages.Reverse();
        return usages;
    }

    private void Scan(ReadOnlySpan<byte> il, int method)
    {
        var reader = new ILReader(il);
        for (var at = 0; reader.MoveNext(); at++)
        {
            if (reader.OperandSize != 4 || new Instruction { Op = reader.Op } is { UsesField: false, UsesMethod: false })
                continue;
            if (own.Definition(reader.Operand) is not 0 and var member)
            {
                ref var link = ref latest[member];
                link = Append(new() { Method = method, Op = reader.Op, At = at, Previous = link });
            }
        }
    }

    private int Append(Entry entry)
    {
        if (count % PageSize == 0)
            pages.Add(page = new Entry[PageSize]);
        page[count % PageSize] = entry;
        return count++;
    }

    // One usage, and the link to the one before it of the same member.
    private struct Entry
    {
        public int Method;
        public int At;
        public int Previous;
        public ILOpCode Op;
    }
}
