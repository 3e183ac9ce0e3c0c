using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.Code;

/// <summary>An instruction that names a field or method.</summary>
internal sealed record Usage(MethodDef Method, ILOpCode Op, int At);

/// <summary>Who names each field and method. One pass over the IL bytes, so that no later stage need decode a method that it has no use for.</summary>
internal sealed class UsageIndex
{
    private readonly AssemblyImage image;
    private readonly int[]?[] latest = new int[]?[(int)TableIndex.MethodSpec + 1];
    private Entry[] entries = new Entry[1024];
    private int count = 1;
    private Dictionary<Member, List<int>>? genericTokens;

    public UsageIndex(AssemblyImage image, CancellationToken cancellation)
    {
        this.image = image;
        var reader = image.Reader;
        latest[(int)TableIndex.Field] = new int[reader.GetTableRowCount(TableIndex.Field) + 1];
        latest[(int)TableIndex.MethodDef] = new int[reader.GetTableRowCount(TableIndex.MethodDef) + 1];
        latest[(int)TableIndex.MemberRef] = new int[reader.GetTableRowCount(TableIndex.MemberRef) + 1];
        latest[(int)TableIndex.MethodSpec] = new int[reader.GetTableRowCount(TableIndex.MethodSpec) + 1];
        foreach (var handle in reader.MethodDefinitions)
        {
            cancellation.ThrowIfCancellationRequested();
            var method = reader.GetMethodDefinition(handle);
            if (MethodDef.HasIL(method))
                Scan(Decoder.Bytes(MethodCode.BodyOf(image, method)), MetadataTokens.GetRowNumber(handle));
        }
    }

    public List<Usage> Of(FieldDef field) => Of(field, field.Token, field.Owner.IsGeneric);

    public List<Usage> Of(MethodDef method) => Of(method, method.Token, method.Owner.IsGeneric || method.IsGeneric);

    private List<Usage> Of(Member member, int token, bool isGeneric)
    {
        List<Usage> usages = [];
        Collect(token, usages);
        if (isGeneric && (genericTokens ??= GenericTokens()).TryGetValue(member, out var others))
        {
            foreach (var other in others)
                Collect(other, usages);
        }
        return usages;
    }

    private void Collect(int token, List<Usage> usages)
    {
        var start = usages.Count;
        for (var link = latest[token >> 24]![token & 0xFFFFFF]; link != 0; link = entries[link].Previous)
            usages.Add(new(image.Method(MetadataTokens.MethodDefinitionHandle(entries[link].Method)), entries[link].Op, entries[link].At));
        usages.Reverse(start, usages.Count - start);
    }

    private void Scan(ReadOnlySpan<byte> il, int method)
    {
        for (int at = 0, number = 0; at < il.Length; number++)
        {
            var op = OpCodeTable.Read(il, ref at, out var size);
            if (size == 4 && new Instruction(at, op, 0) is { UsesField: true } or { UsesMethod: true })
                Add(OpCodeTable.Int32(il, at), new() { Method = method, Op = op, At = number });
            at += size;
        }
    }

    private void Add(int token, Entry entry)
    {
        if (token >>> 24 >= latest.Length || latest[token >> 24] is not { } rows || (token & 0xFFFFFF) >= rows.Length)
            throw new BadImageFormatException("An instruction names no member.");
        if (count == entries.Length)
        {
            var larger = new Entry[2 * count];
            Array.Copy(entries, larger, count);
            entries = larger;
        }
        entry.Previous = rows[token & 0xFFFFFF];
        entries[count] = entry;
        rows[token & 0xFFFFFF] = count++;
    }

    // Code names a generic member through a reference to one of its instances.
    private Dictionary<Member, List<int>> GenericTokens()
    {
        var reader = image.Reader;
        Dictionary<Member, List<int>> tokens = [];
        Dictionary<int, Member> referenced = [];
        foreach (var handle in reader.MemberReferences)
        {
            var token = MetadataTokens.GetToken(handle);
            if (!IsOwnInstance(reader.GetMemberReference(handle).Parent))
                continue;
            if (image.MemberOf(token) switch { FieldRef field => (Member?)field.Definition, var method => ((MethodRef)method).Definition } is { } member)
                tokens.Ensure(referenced[token] = member).Add(token);
        }
        for (var row = 1; row <= reader.GetTableRowCount(TableIndex.MethodSpec); row++)
        {
            var handle = MetadataTokens.MethodSpecificationHandle(row);
            var generic = reader.GetMethodSpecification(handle).Method;
            var member = generic.Kind == HandleKind.MethodDefinition ? image.Method((MethodDefinitionHandle)generic) : referenced.GetValueOrDefault(MetadataTokens.GetToken(generic));
            if (member is not null)
                tokens.Ensure(member).Add(MetadataTokens.GetToken(handle));
        }
        return tokens;
    }

    private bool IsOwnInstance(EntityHandle type)
    {
        if (type.Kind != HandleKind.TypeSpecification)
            return false;
        var blob = image.Reader.GetBlobReader(image.Reader.GetTypeSpecification((TypeSpecificationHandle)type).Signature);
        return blob.ReadSignatureTypeCode() == SignatureTypeCode.GenericTypeInstance
            && blob.ReadSignatureTypeCode() == SignatureTypeCode.TypeHandle
            && blob.ReadTypeHandle().Kind == HandleKind.TypeDefinition;
    }

    private struct Entry
    {
        public int Method;
        public int At;
        public int Previous;
        public ILOpCode Op;
    }
}
