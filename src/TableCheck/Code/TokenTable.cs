using System.Reflection.Metadata.Ecma335;
using System.Runtime.CompilerServices;
using TableCheck.Metadata;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code;

/// <summary>A struct for each token, in the image's <see cref="Arena"/>. It is <see cref="TokenMap{T}"/> for values that most tokens will have.</summary>
internal sealed unsafe class TokenTable<T>(AssemblyImage image)
    where T : unmanaged
{
    private readonly Column[] columns = new Column[byte.MaxValue + 1];

    public ref T this[int token]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref var column = ref columns[(uint)token >> 24];
            var row = (uint)(token & 0xFFFFFF) - 1;
            if (row >= column.Rows)
                column = NewColumn((MetadataTable)(token >> 24), row);
            return ref column.Cells[row];
        }
    }

    private Column NewColumn(MetadataTable table, uint row)
    {
        var rows = table <= MetadataTable.MethodSpec ? image.Reader.GetTableRowCount(table) : 0;
        return row < rows ? new() { Cells = image.Arena.Take<T>(rows), Rows = (uint)rows } : throw AssemblyImage.BadToken();
    }

    private struct Column
    {
        public T* Cells;
        public uint Rows;
    }
}

/// <summary>A position in a list, for a <see cref="TokenTable{T}"/>. One of plain numbers would not be precompiled.</summary>
internal struct Link
{
    public int Index;
}
