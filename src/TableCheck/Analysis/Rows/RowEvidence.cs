using System.Reflection.Metadata;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Analysis.Rows;

/// <summary>What in a row says which member it belongs to.</summary>
/// <param name="Key">The part of the row that holds its member.</param>
/// <param name="Names">The row is its member's name.</param>
/// <param name="Labels">A comment names its member.</param>
internal sealed record RowEvidence(RowMember? Key = null, bool Names = false, bool Labels = false)
{
    /// <summary>The row is text that names its member as a comment would: <c>"dark red"</c>. No attribute asks for this.</summary>
    public bool Mentions { get; init; }

    public bool IsNone => Key is null && !Names && !Labels && !Mentions;

    /// <summary>Whether rows of this type could be names or hold keys, which is known without evaluating them.</summary>
    public static bool MayBeInRows(Member table, TableShape shape, EnumInfo info) =>
        shape.Row.Primitive == PrimitiveTypeCode.String || (shape.Row.Primitive == 0 && RowMember.Holding(table, shape.Row, info).Any());

    /// <summary>The keys or names that a table's rows could be, or hold.</summary>
    public static IEnumerable<RowEvidence> InRows(TableView view, EnumInfo info) =>
        view.Shape.Row.Primitive == PrimitiveTypeCode.String
            ? [new(Names: true)]
            : RowMember.Holding(view.Member, view.Shape.Row, info).Select(key => new RowEvidence(key));

    /// <summary>Each kind of evidence that a table's rows could have, the strongest first.</summary>
    public static IEnumerable<RowEvidence> Possible(TableView view, EnumInfo info)
    {
        foreach (var evidence in InRows(view, info))
            yield return evidence;
        if (view.Initialiser is { } rows && rows.Exists(row => row.Labels.Count > 0))
            yield return new(Labels: true);
        if (view.Shape.Row.Primitive == PrimitiveTypeCode.String)
            yield return new() { Mentions = true };
    }
}
