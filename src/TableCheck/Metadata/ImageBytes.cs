using System.Runtime.InteropServices;

namespace TableCheck.Metadata;

/// <summary>
/// The bytes of a file, outside the managed heap. The first touch of new memory costs more than reading into it,
/// so one block is kept for the next project of the process.
/// </summary>
internal sealed unsafe class ImageBytes : IDisposable
{
    // The system backs only the pages that are touched, so a small file does not pay for the whole block.
    private const int BlockSize = 8 << 20;
    private static IntPtr spare;
    private IntPtr block;

    public ImageBytes(int length)
    {
        Length = length;
        if (length <= BlockSize)
            block = Interlocked.Exchange(ref spare, IntPtr.Zero);
        if (block == IntPtr.Zero)
            block = Marshal.AllocHGlobal(Math.Max(length, BlockSize));
    }

    public byte* Start => (byte*)block;

    public int Length { get; }

    /// <summary>Overwrites every byte, so nothing of an earlier file can be read.</summary>
    public void Fill(Stream stream)
    {
#if !NET
        var chunk = new byte[32 << 10];
#endif
        for (var filled = 0; filled < Length;)
        {
#if NET
            var count = stream.Read(new Span<byte>(Start + filled, Length - filled));
#else
            var count = stream.Read(chunk, 0, Math.Min(chunk.Length, Length - filled));
            Marshal.Copy(chunk, 0, block + filled, count);
#endif
            filled += count > 0 ? count : throw new EndOfStreamException("The file became shorter while it was read.");
        }
    }

    public void Dispose()
    {
        var released = Interlocked.Exchange(ref block, IntPtr.Zero);
        Marshal.FreeHGlobal(Length <= BlockSize ? Interlocked.Exchange(ref spare, released) : released);
    }
}
