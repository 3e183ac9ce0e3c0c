using System.Runtime.CompilerServices;

namespace TableCheck.Code;

/// <summary>
/// A list of structs that never moves them, and stays off the large object heap, where allocating makes the host collect all its generations.
/// </summary>
internal sealed class Pages<T>
    where T : struct
{
    private const int PageSize = 1024;

    private T[][] pages = new T[16][];

    public int Count { get; private set; }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref pages[(uint)index / PageSize][(uint)index % PageSize];
    }

    /// <summary>A new item at the end, to be filled in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Add()
    {
        if ((uint)Count % PageSize == 0)
            AddPage();
        return ref this[Count++];
    }

    private void AddPage()
    {
        if (Count / PageSize == pages.Length)
        {
            var more = new T[2 * pages.Length][];
            Array.Copy(pages, more, pages.Length);
            pages = more;
        }
        pages[Count / PageSize] = new T[PageSize];
    }
}
