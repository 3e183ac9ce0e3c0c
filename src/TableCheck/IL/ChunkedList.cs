namespace TableCheck.IL;

/// <summary>
/// A list of structs that can be changed in place. Unlike <see cref="List{T}"/> it never moves them, so references stay good.
/// </summary>
internal sealed class ChunkedList<T>
    where T : struct
{
    private const int ChunkSize = 512;

    private T[][] chunks = new T[4][];
    private int capacity;

    public int Count { get; private set; }

    public ref T this[int index] => ref chunks[(uint)index / ChunkSize][(uint)index % ChunkSize];

    /// <summary>A new item at the end, to be filled in.</summary>
    public ref T Add() => ref this[Add(1)];

    /// <summary>Adds so many items, and gives the index of the first.</summary>
    public int Add(int count)
    {
        for (Count += count; Count > capacity; capacity += ChunkSize)
        {
            if (capacity / ChunkSize == chunks.Length)
                Array.Resize(ref chunks, 2 * chunks.Length);
            chunks[capacity / ChunkSize] = new T[ChunkSize];
        }
        return Count - count;
    }
}
