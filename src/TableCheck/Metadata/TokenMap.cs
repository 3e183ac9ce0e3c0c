using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Runtime.CompilerServices;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Metadata;

/// <summary>An object for each type, member and signature of an assembly, found by token. Rejects a token that names no row.</summary>
internal sealed class TokenMap<T>(MetadataReader reader)
    where T : class
{
    // Few tokens get an object, so the pages are small.
    private const int PageSize = 16;

    [PartialTable("code names nothing in the later tables")]
    private readonly Cell[]?[]?[] tables = new Cell[]?[]?[(int)MetadataTable.MethodSpec + 1];

    public ref T? this[int token]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var (table, row) = ((uint)token >> 24, (uint)(token & 0xFFFFFF) - 1);
            var pages = table < tables.Length ? tables[table] : null;
            var page = pages is not null && row / PageSize < pages.Length ? pages[row / PageSize] : null;
            if (page is null || row % PageSize >= page.Length)
                page = NewPage(table, row);
            return ref page[row % PageSize].Value;
        }
    }

    private Cell[] NewPage(uint table, uint row)
    {
        var rows = table < tables.Length ? reader.GetTableRowCount((MetadataTable)table) : 0;
        if (row >= rows)
            throw AssemblyImage.BadToken();
        var pages = tables[table] ??= new Cell[]?[(rows / PageSize) + 1];
        return pages[row / PageSize] = new Cell[Math.Min(PageSize, rows - (row / PageSize * PageSize))];
    }

    // A reference into an array of structs needs no check of the array's type.
    private struct Cell
    {
        public T? Value;
    }
}
