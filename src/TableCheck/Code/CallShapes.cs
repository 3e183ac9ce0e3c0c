using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code;

/// <summary>How many values a call takes and gives, read without decoding any of its types.</summary>
internal sealed class CallShapes(MetadataReader reader)
{
    // A shape is the argument count, followed by these two bits.
    private const int ReturnsValue = 2;
    private const int IsKnown = 1;
    private readonly TokenMap<int> shapes = new(reader);

    /// <summary>Counting <c>this</c>.</summary>
    public int ArgumentCount(int token) => Shape(token) >> 2;

    public int Pops(in Instruction call) => ArgumentCount(call.Operand) + call.Op switch
    {
        ILOpCode.Calli => 1,
        ILOpCode.Newobj => -1,
        _ => 0,
    };

    public int Pushes(in Instruction call) => (Shape(call.Operand) & ReturnsValue) == 0 ? 0 : 1;

    private int Shape(int token)
    {
        ref var shape = ref shapes[token];
        return shape != 0 ? shape : shape = Read(SignatureOf(token));
    }

    private BlobHandle SignatureOf(int token) => (MetadataTable)(token >> 24) switch
    {
        MetadataTable.MethodDef => reader.GetMethodDefinition(MetadataTokens.MethodDefinitionHandle(token)).Signature,
        MetadataTable.MemberRef => reader.GetMemberReference(MetadataTokens.MemberReferenceHandle(token)).Signature,
        MetadataTable.StandAloneSig => reader.GetStandaloneSignature(MetadataTokens.StandaloneSignatureHandle(token)).Signature,
        MetadataTable.MethodSpec => SignatureOf(reader.GenericMethodOf(token)),
        _ => throw AssemblyImage.BadToken(),
    };

    private int Read(BlobHandle signature)
    {
        var blob = reader.GetBlobReader(signature);
        var header = blob.ReadSignatureHeader();
        if (header.IsGeneric)
            blob.ReadCompressedInteger();
        var count = Math.Min(blob.ReadCompressedInteger(), blob.Length) + (header.IsInstance && !header.HasExplicitThis ? 1 : 0);
        var result = blob.ReadSignatureTypeCode();
        while (result is SignatureTypeCode.RequiredModifier or SignatureTypeCode.OptionalModifier)
        {
            blob.ReadTypeHandle();
            result = blob.ReadSignatureTypeCode();
        }
        return (count << 2) | (result == SignatureTypeCode.Void ? 0 : ReturnsValue) | IsKnown;
    }
}
