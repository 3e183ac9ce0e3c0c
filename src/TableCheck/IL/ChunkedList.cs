namespace TableCheck.IL;

/// <summary>A list of structs that can be changed in place. Unlike <see cref="List{T}"/> it never moves them, so references stay good.</summary>
internal sealed class ChunkedList<T>
    where T : struct
{
    private const int ChunkSize = 512;

    private readonly List<T[]> chunks = [];

    public int Count { get; private set; }

    public ref T this[int index] => ref chunks[index / ChunkSize][index % ChunkSize];

    /// <summary>A new item at the end, to be filled in.</summary>
    public ref T Add() => ref this[Add(1)];

    /// <summary>Adds so many items, and gives the index of the first.</summary>
    public int Add(int count)
    {
        for (Count += count; Count > chunks.Count * ChunkSize;)
            chunks.Add(new T[ChunkSize]);
        return Count - count;
    }
}
