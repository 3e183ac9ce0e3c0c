using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code;

/// <summary>An instruction that names a field or method.</summary>
internal sealed record Usage(MethodDef Method, ILOpCode Op, int At);

/// <summary>
/// Who names each field and method. One pass over the IL bytes, so that no later stage need decode a method that it has no use
/// for.
/// </summary>
internal sealed class UsageIndex
{
    // Small enough to stay off the large object heap, where allocating makes the host collect all its generations.
    private const int PageSize = 4096;
    private readonly AssemblyImage image;
    private readonly OwnMembers own;
    private readonly int[] latestByField;
    private readonly int[] latestByMethod;
    private readonly List<Entry[]> pages = [new Entry[PageSize]];
    private int count = 1;

    public UsageIndex(AssemblyImage image, CancellationToken cancellation)
    {
        (this.image, own) = (image, new(image));
        var reader = image.Reader;
        latestByField = new int[reader.FieldDefinitions.Count + 1];
        latestByMethod = new int[reader.MethodDefinitions.Count + 1];
        foreach (var handle in reader.MethodDefinitions)
        {
            cancellation.ThrowIfCancellationRequested();
            var method = reader.GetMethodDefinition(handle);
            if (MethodDef.HasIL(method))
                Scan(Bytes(image.BytesAt(method.RelativeVirtualAddress)), MetadataTokens.GetRowNumber(handle));
        }
    }

    public List<Usage> Of(FieldDef field) => Collect(latestByField[field.Token & 0xFFFFFF]);

    public List<Usage> Of(MethodDef method) => Collect(latestByMethod[method.Token & 0xFFFFFF]);

    // ECMA-335 II.25.4. The platform's reader would also allocate each method's exception regions.
    private static ReadOnlySpan<byte> Bytes(ReadOnlySpan<byte> body)
    {
        const int FormatMask = 3, Tiny = 2, Fat = 3, FatSize = 12;
        var format = body.Length > 0 ? body[0] & FormatMask : 0;
        var start = format == Tiny ? 1 : FatSize;
        var size = format == Tiny
            ? body[0] >> 2 : format == Fat && body.Length >= FatSize && body[1] >> 4 == FatSize / 4 ? OpCodeTable.Int32(body, 4) : -1;
        return size >= 0 && size <= body.Length - start
            ? body.Slice(start, size)
            : throw new BadImageFormatException("A method's header is damaged.");
    }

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
        for (int at = 0, number = 0; at < il.Length; number++)
        {
            var op = OpCodeTable.Read(il, ref at, out var size);
            if (size == 4 && new Instruction(at, op, 0) is { UsesField: true } or { UsesMethod: true }
                && own.Definition(OpCodeTable.Int32(il, at)) is not 0 and var token)
                Add(token, new() { Method = method, Op = op, At = number });
            at += size;
        }
    }

    private void Add(int token, Entry entry)
    {
        var latest = token >> 24 == (int)MetadataTable.Field ? latestByField : latestByMethod;
        var row = token & 0xFFFFFF;
        if (row >= latest.Length)
            throw new BadImageFormatException("An instruction names no member.");
        if (count % PageSize == 0)
            pages.Add(new Entry[PageSize]);
        entry.Previous = latest[row];
        pages[^1][count % PageSize] = entry;
        latest[row] = count++;
    }

    private struct Entry
    {
        public int Method;
        public int At;
        public int Previous;
        public ILOpCode Op;
    }
}
