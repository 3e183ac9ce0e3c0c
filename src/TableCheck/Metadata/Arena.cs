using System.Runtime.InteropServices;

namespace TableCheck.Metadata;

/// <summary>
/// Zeroed memory outside the managed heap, for indexes that last as long as their image. On the host's heap they would
/// bring on collections, and each of those also walks the host's own objects.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    // Each block starts with the address of the one before it.
    private const int HeaderSize = 16;

    private IntPtr latest;
    private long bytesTaken;

    public T* Take<T>(int count)
        where T : unmanaged
    {
        var size = (long)count * sizeof(T);
        if ((bytesTaken += size) > Limits.IndexBytes)
            throw new InsufficientMemoryException();
        var block = Marshal.AllocHGlobal(HeaderSize + (int)size);
        new Span<byte>((byte*)block + HeaderSize, (int)size).Clear();
        (*(IntPtr*)block, latest) = (latest, block);
        return (T*)(block + HeaderSize);
    }

    public void Dispose()
    {
        while (latest != IntPtr.Zero)
        {
            var block = latest;
            latest = *(IntPtr*)block;
            Marshal.FreeHGlobal(block);
        }
    }
}
