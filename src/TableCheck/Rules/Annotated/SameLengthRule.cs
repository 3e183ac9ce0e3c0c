using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[SameLengthAs]</c>.</summary>
internal static class SameLengthRule
{
    public static IEnumerable<Finding> Check(AssemblyQueries queries, Annotation annotation)
    {
        if (annotation.Shape is not { } shape)
            return [queries.NotATable(annotation)];
        if (OtherTable.Of(queries, annotation, out var fault) is not { } other)
            return [fault!];
        var member = annotation.Member;
        var value = queries.Tables.Read(member);
        if (value.Rows is not { } rows)
            return [queries.NotFixed(member, $"The length of '{member.ShortName}'", value.WhyRowsUnknown!)];
        if (FirstFaulty.Among(value.Tables, table => ThrowRule.Check(new(queries, member, table, shape))) is [_, ..] thrown)
            return thrown;
        if (rows == other.Rows)
            return [];
        var difference = $"'{member.ShortName}' has {Phrases.Rows(rows)} but '{other.Name}' has {other.Rows.Invariant()}.";
        return
        [
            queries.Finding(TableLengthRule.Length, member, $"{difference} {Phrases.Resize(rows, other.Rows)}, or change the other table."),
        ];
    }
}
