using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code.Tokens;

/// <summary>The bytes of a signature. Not <see cref="BlobReader"/>, since precompiled code cannot inline a method of another assembly.</summary>
internal unsafe ref struct SignatureBytes
{
    private const int HasThis = 0x20;
    private const int HasExplicitThis = 0x40;
    private const int IsGeneric = 0x10;

    private readonly ReadOnlySpan<byte> bytes;
    private int at;

    public SignatureBytes(MetadataReader reader, BlobHandle handle)
    {
        var blob = reader.GetBlobReader(handle);
        bytes = new(blob.StartPointer, blob.Length);
    }

    public readonly bool IsField => bytes is [(byte)SignatureKind.Field, ..];

    /// <summary>The next byte, without reading it.</summary>
    public readonly SignatureTypeCode Next => (SignatureTypeCode)(at < bytes.Length ? bytes[at] : 0);

    /// <summary>Reads what comes before a method's number of parameters, and gives whether it takes a <c>this</c> besides.</summary>
    public bool Header()
    {
        var header = Byte();
        if ((header & IsGeneric) != 0)
            Number();
        return (header & (HasThis | HasExplicitThis)) == HasThis;
    }

    /// <summary>A compressed integer (ECMA-335 II.23.2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Number() => Byte() is var first && first < 0x80 ? first : LongNumber(first);

    public int TypeToken()
    {
        var coded = Number();
        var table = (coded & 3) switch { 0 => MetadataTable.TypeDef, 1 => MetadataTable.TypeRef, _ => MetadataTable.TypeSpec };
        return ((int)table << 24) | ((coded >> 2) & 0xFFFFFF);
    }

    private static BadImageFormatException CutShort() => new("A signature is cut short.");

    private int LongNumber(int first) => first < 0xC0 ? ((first & 0x3F) << 8) | Byte() : ((first & 0x1F) << 24) | (Byte() << 16) | (Byte() << 8) | Byte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Byte() => (uint)at < (uint)bytes.Length ? bytes[at++] : throw CutShort();
}
