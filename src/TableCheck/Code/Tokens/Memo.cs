using TableCheck.Metadata;

namespace TableCheck.Code.Tokens;

/// <summary>
/// What was worked out lately from a name or a signature, by its offset in its heap. Compilers write each once, and many members share it.
/// A new one takes the place of whichever has the same hash.
/// </summary>
internal sealed unsafe class Memo<T>(Arena arena)
    where T : unmanaged
{
    private const int Size = 2048;

    private readonly Entry* entries = arena.Take<Entry>(Size);

    /// <summary>The place for the value. If it is not known, the caller must fill it in.</summary>
    public ref T Find(int offset, out bool isKnown)
    {
        ref var entry = ref entries[(uint)offset % Size];

        // A new entry is all zeroes, and must match no offset.
        (isKnown, entry.Key) = (entry.Key == ~offset && entry.Key != 0, ~offset);
        return ref entry.Value;
    }

    private struct Entry
    {
        public int Key;
        public T Value;
    }
}
