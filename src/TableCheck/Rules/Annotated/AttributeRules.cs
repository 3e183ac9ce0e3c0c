using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>The rule for each attribute.</summary>
internal static class AttributeRules
{
    public static Rule[] Descriptors =>
        [
            TableForRule.RowCount,
            TableLengthRule.Length,
            HoleRule.Descriptor,
            KeyRule.MissingKey,
            KeyRule.RepeatedKey,
            OrderRule.Descriptor,
            CountOfRule.StaleCount,
            AssertionRule.Descriptor,
            UniqueRule.Descriptor,
            SameValuesRule.Descriptor,
            StableValuesRule.Descriptor,
        ];

    public static void Check(AssemblyQueries queries)
    {
        foreach (var annotation in queries.Annotations)
            queries.Guard(annotation.Member, () => Check(queries, annotation));
        AssertionCallRule.Check(queries);
    }

    private static void Check(AssemblyQueries queries, Annotation annotation)
    {
        if (annotation.Arguments.Unresolved is { } type)
        {
            queries.NotFound(annotation.Member, type);
            return;
        }
        Action<AssemblyQueries, Annotation>? rule = annotation.Name switch
        {
            "TableFor" => TableForRule.Check,
            "CasesFor" => CasesForRule.Check,
            "TableLength" => TableLengthRule.Check,
            "SameLengthAs" => SameLengthRule.Check,
            "SameValuesAs" => SameValuesRule.Check,
            "StableValues" => StableValuesRule.Check,
            "CountOf" => CountOfRule.Check,
            "EndMarker" or "NoRow" => EnumMarkRule.Check,
            "StaticAssert" => AssertionRule.Check,
            // On a method or property it may be about the local tables inside.
            "PartialTable" when annotation.Member is FieldDef { Owner.IsEnum: false } => (_, _) => queries.ShapeOf(annotation),
            _ => null,
        };
        rule?.Invoke(queries, annotation);
    }
}
