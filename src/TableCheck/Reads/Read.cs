using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Reads;

/// <summary>One way in which an instruction reads one table.</summary>
/// <param name="Site">The instruction.</param>
/// <param name="Route">The calls through which the table and the index come to it.</param>
/// <param name="Index">What the index is.</param>
/// <param name="Dimension">Which dimension it indexes, counting on into the rows of a jagged array.</param>
/// <param name="Carriers">The fields and getters that hand the table on to it.</param>
internal sealed record Read(ReadSite Site, Route Route, Index Index, int Dimension, Member[] Carriers)
{
    public MethodDef Method => Site.Node.Method;

    public CodePoint Point => Site.Node.Point;

    /// <summary>How many of the carriers, from the first, hand on only one row of a jagged table.</summary>
    public int RowCarriers { get; init; }

    /// <summary>The methods that may give one of the carriers another collection instead.</summary>
    public MethodDef[] Choosers { get; init; } = [];

    /// <summary>It indexes a row of a jagged table, not the table itself.</summary>
    public bool IsOfRow => Dimension != Site.Axis;

    /// <summary>The last row that it touches for a member.</summary>
    public decimal LastRowFor(decimal member) => Index.For(member) + Site.Extent - 1;

    /// <summary>The length of the dimension that it indexes; null if that is not one number.</summary>
    public int? RowsIn(Table table) => table.LengthOf(Dimension);
}

/// <summary>An index: a constant, the counter of a loop up to a constant, or a member of an enum times a stride plus an offset.</summary>
/// <param name="Enum">Null for a constant or a counter.</param>
/// <param name="Stride">What the member is multiplied by.</param>
/// <param name="Offset">What is added to that. Without an enum, the highest that the index can be.</param>
/// <param name="Entry">The last value on the way back to the member that is sure to be made just before the read; a counter's first
/// value.</param>
internal sealed record Index(EnumInfo? Enum, long Stride, long Offset, Node Entry)
{
    /// <summary>False if something unknown is added too. That is taken not to be negative.</summary>
    public bool IsExact { get; init; } = true;

    public bool IsCounter { get; init; }

    /// <summary>The value of <see cref="Entry"/> is the member times this, plus <see cref="EntryOffset"/>.</summary>
    public long EntryStride { get; init; } = 1;

    public long EntryOffset { get; init; }

    public decimal For(decimal member) => (member * Stride) + Offset;
}
