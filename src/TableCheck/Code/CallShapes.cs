using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code;

/// <summary>How many values a call takes and gives, read without decoding any of its types.</summary>
internal sealed class CallShapes(MetadataReader reader)
{
    [PartialTable("a call names nothing in the later tables")]
    private readonly int[]?[] shapes = new int[]?[(int)MetadataTable.MethodSpec + 1];

    public int Pops(in Instruction call) =>
        (Shape(call.Index) >> 2) + (call.Op switch { ILOpCode.Calli => 1, ILOpCode.Newobj => -1, _ => 0 });

    public int Pushes(in Instruction call) => (Shape(call.Index) >> 1) & 1;

    // The argument count, then a bit for a result, then a bit that marks the entry as read.
    private int Shape(int token)
    {
        var table = (MetadataTable)(token >> 24);
        var row = (token & 0xFFFFFF) - 1;
        var rows = table is MetadataTable.MethodDef or MetadataTable.MemberRef or MetadataTable.MethodSpec or MetadataTable.StandAloneSig
            ? shapes[(int)table] ??= new int[reader.GetTableRowCount(table)]
            : [];
        if ((uint)row >= (uint)rows.Length)
            throw new BadImageFormatException("A call names no method.");
        if (rows[row] == 0)
        {
            rows[row] = table switch
            {
                MetadataTable.MethodDef => Read(reader.GetMethodDefinition(MetadataTokens.MethodDefinitionHandle(token)).Signature),
                MetadataTable.MemberRef => Read(reader.GetMemberReference(MetadataTokens.MemberReferenceHandle(token)).Signature),
                MetadataTable.StandAloneSig => Read(reader.GetStandaloneSignature(MetadataTokens.StandaloneSignatureHandle(token)).Signature),
                _ => Shape(MetadataTokens.GetToken(reader.GetMethodSpecification(MetadataTokens.MethodSpecificationHandle(token)).Method)),
            };
        }
        return rows[row];
    }

    private int Read(BlobHandle signature)
    {
        var blob = reader.GetBlobReader(signature);
        var header = blob.ReadSignatureHeader();
        if (header.IsGeneric)
            blob.ReadCompressedInteger();
        var count = Math.Min(blob.ReadCompressedInteger(), blob.Length) + (header.IsInstance && !header.HasExplicitThis ? 1 : 0);
        var result = blob.ReadSignatureTypeCode();
        for (; result is SignatureTypeCode.RequiredModifier or SignatureTypeCode.OptionalModifier; result = blob.ReadSignatureTypeCode())
            blob.ReadTypeHandle();
        return (count << 2) | (result == SignatureTypeCode.Void ? 0 : 2) | 1;
    }
}
