using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace TableCheck.Metadata;

/// <summary>A value for each type, member and signature of an assembly, found by token. Rejects a token that names no row.</summary>
internal sealed class TokenMap<T>(MetadataReader reader)
{
    // Few tokens get a value, so the pages are small.
    private const int PageSize = 16;

    [PartialTable("code names nothing in the later tables")]
    private readonly T?[]?[]?[] tables = new T?[]?[]?[(int)MetadataTable.MethodSpec + 1];

    public ref T? this[int token]
    {
        get
        {
            var (table, row) = ((uint)token >> 24, (uint)(token & 0xFFFFFF) - 1);
            var pages = table < tables.Length ? tables[table] : null;
            var page = pages is not null && row / PageSize < pages.Length ? pages[row / PageSize] : null;
            if (page is null || row % PageSize >= page.Length)
                page = NewPage(table, row);
            return ref page[row % PageSize];
        }
    }

    private T?[] NewPage(uint table, uint row)
    {
        var rows = table < tables.Length ? reader.GetTableRowCount((MetadataTable)table) : 0;
        if (row >= rows)
            throw AssemblyImage.BadToken();
        var pages = tables[table] ??= new T?[]?[(rows / PageSize) + 1];
        return pages[row / PageSize] = new T?[Math.Min(PageSize, rows - (row / PageSize * PageSize))];
    }
}
