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

    public bool IsCall => Op is ILOpCode.Call or ILOpCode.Callvirt or ILOpCode.Newobj;

    public bool MakesDelegate => Op is ILOpCode.Ldftn or ILOpCode.Ldvirtftn;
}

/// <summary>Who names each field and method. One pass over the IL bytes, so that no stage need decode a method for nothing.</summary>
internal sealed class UsageIndex
{
    // As in TokenMap, small enough to stay off the large object heap.
    private const int PageSize = 4096;
    private const int MemberReference = 0x0A;
    private readonly AssemblyImage image;
    private readonly OwnMembers own;
    private readonly IndexingMethods indexing;
    private readonly EnumMentions enums;
    private readonly ArrayInitialisers arrays = new();
    private readonly TokenMap<int> latest;
    private readonly List<Entry[]> pages = [];
    private Entry[] page = new Entry[PageSize];

    // The link zero ends every chain.
    private int count = 1;
    private int latestIndexing;
    private int latestInitialiser;

    public UsageIndex(AssemblyImage image, MethodBodies bodies, CancellationToken cancellation)
    {
        (this.image, own, latest) = (image, new(image), new(image.Reader));
        (indexing, enums) = (new(image.Reader), new(image.Reader));
        pages.Add(page);
        foreach (var handle in image.Reader.MethodDefinitions)
        {
            cancellation.ThrowIfCancellationRequested();
            var method = image.Reader.GetMethodDefinition(handle);
            if (!MethodDef.HasIL(method))
                continue;
            var mentioned = Scan(bodies.IL(method, out var locals), MetadataTokens.GetRowNumber(handle));
            mentioned = EnumMentions.Join(mentioned, EnumMentions.Join(enums.Of(MetadataTokens.GetToken(handle)), locals == 0 ? 0 : enums.Of(locals)));
            if (mentioned == EnumMentions.Several)
                MethodsWithSeveralEnums.Add(image.Method(handle));
        }
    }

    /// <summary>The instructions that may index a collection, other than those that fill an array as it is made.</summary>
    public List<Usage> Indexings => Collect(latestIndexing);

    /// <summary>The instructions that make an object of another assembly's type and go on with its initialiser.</summary>
    public List<Usage> Initialisers => Collect(latestInitialiser);

    /// <summary>The methods that could cast one enum to another.</summary>
    public List<MethodDef> MethodsWithSeveralEnums { get; } = [];

    public EnumMentions Enums => enums;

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

    // Gives the enums that the instructions mention.
    private int Scan(ReadOnlySpan<byte> il, int method)
    {
        var reader = new ILReader(il);
        var previous = default(Instruction);
        var mentioned = 0;
        arrays.Reset();
        for (var at = 0; reader.MoveNext(); at++)
        {
            var instruction = new Instruction { Op = reader.Op, Operand = reader.Operand };
            var fillsNewArray = arrays.Step(instruction.Op, instruction.Operand);
            if (instruction.Op == ILOpCode.Dup && previous.Op == ILOpCode.Newobj && previous.Operand >> 24 == MemberReference)
                latestInitialiser = Append(new() { Method = method, Op = previous.Op, At = at - 1, Previous = latestInitialiser });
            else if ((instruction.Op is >= ILOpCode.Ldelema and <= ILOpCode.Stelem && !fillsNewArray) || (instruction.IsCall && indexing.Include(reader.Operand)))
                latestIndexing = Append(new() { Method = method, Op = reader.Op, At = at, Previous = latestIndexing });
            if (reader.OperandSize == 4 && (instruction.UsesField || instruction.UsesMethod) && own.Definition(reader.Operand) is not 0 and var member)
            {
                ref var link = ref latest[member];
                link = Append(new() { Method = method, Op = reader.Op, At = at, Previous = link });
            }
            if (instruction.UsesField || instruction.UsesMethod || instruction.TypesValue)
                mentioned = EnumMentions.Join(mentioned, enums.Of(instruction.Operand));
            previous = instruction;
        }
        return mentioned;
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
