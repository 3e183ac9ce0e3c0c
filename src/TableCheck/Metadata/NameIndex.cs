using System.Reflection.Metadata;
using System.Text;

namespace TableCheck.Metadata;

/// <summary>Finds the rows of a metadata table that may have a name, going by what follows its last dot or plus. It makes no string.</summary>
internal sealed unsafe class NameIndex(MetadataReader reader, int rows)
{
    // Chains of rows, by the hash of their names.
    private readonly int[] first = new int[(rows / 8) + 1];
    private readonly int[] next = new int[rows + 1];

    /// <summary>Add the rows in ascending order.</summary>
    public void Add(int row, StringHandle name)
    {
        var bytes = reader.GetBlobReader(name);
        ref var bucket = ref first[BucketOf(new(bytes.StartPointer, bytes.Length))];
        (next[row], bucket) = (bucket, row);
    }

    /// <summary>In ascending order. Some have other names.</summary>
    public List<int> RowsLike(string name)
    {
        List<int> found = [];
        for (var row = first[BucketOf(Encoding.UTF8.GetBytes(name))]; row != 0; row = next[row])
            found.Add(row);
        found.Reverse();
        return found;
    }

    private int BucketOf(ReadOnlySpan<byte> name)
    {
        var hash = 0u;
        foreach (var letter in name)
            hash = letter is (byte)'.' or (byte)'+' ? 0 : unchecked((hash * 31) + letter);
        return (int)(hash % (uint)first.Length);
    }
}
