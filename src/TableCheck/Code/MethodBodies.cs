using System.Reflection.Metadata;
using TableCheck.Metadata;

namespace TableCheck.Code;

/// <summary>Finds the bodies of methods in an assembly's sections (ECMA-335 II.25.4). What it gives lives as long as the image.</summary>
internal sealed unsafe class MethodBodies(AssemblyImage image)
{
    private const int FormatMask = 3;
    private const int TinyFormat = 2;
    private const int FatFormat = 3;
    private const int MoreSections = 8;
    private const int FatHeaderSize = 12;
    private byte* section;
    private int sectionLength;
    private int sectionStart;

    /// <summary>The IL alone. Unlike <see cref="Block"/> it allocates nothing, which matters in a pass over every method.</summary>
    public ReadOnlySpan<byte> IL(MethodDefinition method) => IL(method.RelativeVirtualAddress, out _);

    /// <param name="address">Where the body is.</param>
    /// <param name="locals">The token of its locals' signature; zero if it has none.</param>
    public ReadOnlySpan<byte> IL(int address, out int locals)
    {
        var body = new ReadOnlySpan<byte>(From(address, out var length), length);
        var (start, size) = (body.IsEmpty ? 0 : body[0] & FormatMask) switch
        {
            TinyFormat => (1, body[0] >> 2),
            FatFormat when body.Length >= FatHeaderSize && body[1] >> 4 == FatHeaderSize / 4 => (FatHeaderSize, ILReader.Int32(body, 4)),
            _ => throw Damaged(),
        };
        locals = start == FatHeaderSize ? ILReader.Int32(body, 8) : 0;
        return (uint)size <= body.Length - start ? body.Slice(start, size) : throw Damaged();
    }

    /// <summary>For its exception regions; null if it has none. The body must have been found by <see cref="IL(int, out int)"/>.</summary>
    public MethodBodyBlock? Block(int address)
    {
        var body = From(address, out var length);
        try
        {
            return (*body & (FormatMask | MoreSections)) == (FatFormat | MoreSections) ? MethodBodyBlock.Create(new BlobReader(body, length)) : null;
        }
        catch (ArgumentException)
        {
            throw Damaged();
        }
    }

    private static BadImageFormatException Damaged() => new("A method's header is damaged.");

    // Methods follow each other in one section, and finding a section is slow.
    private byte* From(int address, out int length)
    {
        if (address < sectionStart || address - sectionStart >= sectionLength)
        {
            var block = image.DataAt(address);
            section = block.Pointer;
            (sectionStart, sectionLength) = (address, block.Length);
        }
        length = sectionLength > 0 ? sectionLength - (address - sectionStart) : throw Damaged();
        return section + (address - sectionStart);
    }
}
