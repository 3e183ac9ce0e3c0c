using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[SameLengthAs]</c>.</summary>
internal static class SameLengthRule
{
    public static void Check(AssemblyQueries queries, Annotation annotation)
    {
        if (queries.ShapeOf(annotation) is not { } shape || OtherTable.Of(queries, annotation) is not { } other)
            return;
        var member = annotation.Member;
        var value = queries.Tables.Read(member);
        if (value.Rows is not { } rows)
        {
            queries.NotFixed(member, $"The length of '{member.ShortName}'", value.WhyRowsUnknown!);
        }
        else if (!value.Tables.Exists(table => ThrowRule.Check(new(queries, member, table, shape))) && rows != other.Rows)
        {
            var fault = $"'{member.ShortName}' has {Phrases.Rows(rows)} but '{other.Name}' has {other.Rows.Invariant()}.";
            queries.Report(TableLengthRule.Length, member, $"{fault} {Phrases.Resize(rows, other.Rows)}, or change the other table.");
        }
    }
}
