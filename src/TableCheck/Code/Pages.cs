using System.Runtime.CompilerServices;
using TableCheck.Metadata;

namespace TableCheck.Code;

/// <summary>A list of structs in an <see cref="Arena"/>, which never moves them.</summary>
internal sealed unsafe class Pages<T>(Arena arena)
    where T : unmanaged
{
    private const int PageSize = 1024;

    private T*[] pages = new T*[16];
    private uint capacity;

    public int Count { get; private set; }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)index >= capacity)
                Reject();
            return ref pages[(uint)index / PageSize][(uint)index % PageSize];
        }
    }

    /// <summary>A new item at the end, to be filled in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Add() => ref this[Add(1)];

    /// <summary>Adds so many items, and gives the index of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(int count)
    {
        var first = Count;
        for (Count += count; Count > capacity;)
            AddPage();
        return first;
    }

    private static void Reject() => throw new BadImageFormatException("Its code uses a variable or an argument that does not exist.");

    private void AddPage()
    {
        if (capacity / PageSize == pages.Length)
        {
            var more = new T*[2 * pages.Length];
            Array.Copy(pages, more, pages.Length);
            pages = more;
        }
        pages[capacity / PageSize] = arena.Take<T>(PageSize);
        capacity += PageSize;
    }
}
