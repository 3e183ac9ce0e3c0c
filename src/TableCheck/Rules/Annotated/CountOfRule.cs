using System.Reflection.Metadata;
using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[CountOf]</c>: a number that is kept by hand still counts what it says.</summary>
internal static class CountOfRule
{
    public static readonly Rule StaleCount = new(
        "TBL007",
        "StaleCount",
        RuleKind.Stated,
        "A count constant is out of date, or a member follows the end marker.",
        "Update the constant, or move the member before the marker."
    );

    public static void Check(AssemblyQueries queries, Annotation annotation)
    {
        var member = annotation.Member;
        if (
            member is not FieldDef { IsStatic: true, Type.Storage: > PrimitiveTypeCode.Char and <= PrimitiveTypeCode.UInt64 } field
            || !(field.IsConstant || field.IsReadOnly)
        )
        {
            queries.Misuse(annotation, "it must be an integer constant or a static readonly integer field");
            return;
        }
        if (Counted(queries, annotation) is not var (count, what))
            return;
        var value = queries.Evaluator.Read(new(queries.Evaluator), member);
        if (value is not Number number)
            queries.NotFixed(member, $"The value of '{member.ShortName}'", value.WhyUnknown ?? new("a value that is not a number"));
        else if (number.As(field.Type.Storage) is var actual && actual != count)
            queries.Report(StaleCount, member, $"'{member.ShortName}' is {actual.Invariant()} but {what}. Make it {count.Invariant()}.");
    }

    /// <summary>What the number should be, and why; null, and reported, if that is not known.</summary>
    public static (int Count, string What)? Counted(AssemblyQueries queries, Annotation annotation)
    {
        if (annotation.Arguments.Positional is not [{ Type.Primitive: not PrimitiveTypeCode.String } only])
            return OtherTable.Of(queries, annotation) is { } table ? (table.Rows, $"'{table.Name}' has {Phrases.Rows(table.Rows)}") : null;
        if (TableForRule.EnumOf(queries, annotation, only.Value as TypeSig) is not { } info)
            return null;
        // A member of the enum itself that holds the count is not counted.
        var members = queries.Layouts.Of(info).All;
        var countsItself =
            annotation.Member.Owner.Facts.Enum == info
            && members.Exists(member => member.Fields is [var only] && only.Name == annotation.Member.Name);
        var count = members.Count - (countsItself ? 1 : 0);
        return (count, $"'{info.Name}' has {Phrases.Count(count, "member", "members")}");
    }
}
