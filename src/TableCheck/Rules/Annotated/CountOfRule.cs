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

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Annotation annotation)
    {
        var member = annotation.Member;
        if (
            member is not FieldDef { IsStatic: true, Type.Storage: > PrimitiveTypeCode.Char and <= PrimitiveTypeCode.UInt64 } field
            || !(field.IsConstant || field.IsReadOnly)
        )
            return [queries.Misuse(annotation, "it must be an integer constant or a static readonly integer field")];
        if (Counted(queries, annotation, out var fault) is not var (count, what))
            return [fault!];
        var value = queries.Evaluator.Read(new(queries.Evaluator), member);
        if (value is not Number number)
            return
            [
                queries.NotFixed(member, $"The value of '{member.ShortName}'", value.WhyUnknown ?? new("a value that is not a number")),
            ];
        var actual = number.As(field.Type.Storage);
        if (actual == count)
            return [];
        return
        [
            queries.Finding(StaleCount, member, $"'{member.ShortName}' is {actual.Invariant()} but {what}. Make it {count.Invariant()}."),
        ];
    }

    /// <summary>What the number should be, and why. Null if that is not known, and the fault then says why not.</summary>
    public static (int Count, string What)? Counted(AssemblyQueries queries, Annotation annotation, out Finding? fault)
    {
        if (annotation.Arguments.Positional is not [{ Type.Primitive: not PrimitiveTypeCode.String }])
            return OtherTable.Of(queries, annotation, out fault) is { } table
                ? (table.Rows, $"'{table.Name}' has {Phrases.Rows(table.Rows)}")
                : null;
        if (annotation.NamedType?.Enum is not { } info)
        {
            fault = queries.NotAnEnum(annotation, annotation.NamedType);
            return null;
        }
        fault = null;
        // A member of the enum itself that holds the count is not counted.
        var members = queries.Layouts.Of(info).All;
        var countsItself =
            annotation.Member.Owner.Facts.Enum == info
            && members.Exists(member => member.Fields is [var only] && only.Name == annotation.Member.Name);
        var count = members.Count - (countsItself ? 1 : 0);
        return (count, $"'{info.Name}' has {Phrases.Count(count, "member", "members")}");
    }
}
