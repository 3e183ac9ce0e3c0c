using TableCheck.Diagnostics;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[SameLengthAs]</c>.</summary>
internal static class SameLengthRule
{
    public static void Check(RuleContext context, Annotation annotation)
    {
        if (context.ShapeOf(annotation) is not { } shape || OtherTable.Of(context, annotation) is not { } other)
            return;
        var member = annotation.Member;
        var value = context.Tables.Read(member);
        if (value.Rows is not { } rows)
        {
            context.NotFixed(member, $"The length of '{member.ShortName}'", value.WhyRowsUnknown!);
        }
        else if (!value.Tables.Exists(table => ThrowRule.Check(new(context, member, table, shape))) && rows != other.Rows)
        {
            var fault = $"'{member.ShortName}' has {Phrases.Rows(rows)} but '{other.Name}' has {other.Rows.Invariant()}.";
            context.Report(TableLengthRule.Length, member, $"{fault} {Phrases.Resize(rows, other.Rows)}, or change the other table.");
        }
    }
}
