using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Places;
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

    public static List<Finding> Check(AssemblyQueries queries, PlaceFinder places)
    {
        List<Finding> findings = [];
        foreach (var annotation in queries.Annotations)
        {
            var member = annotation.Member;
            queries.Guard(member, () =>
                findings.AddRange(Check(queries, places, annotation).Select(finding => WithSubjects(finding, member)))
            );
        }
        return [.. findings, .. AssertionCallRule.Check(queries)];
    }

    private static IEnumerable<Finding> Check(AssemblyQueries queries, PlaceFinder places, Annotation annotation)
    {
        if (annotation.Arguments.Unresolved is { } type)
            return [queries.NotFound(annotation.Member, type)];
        return annotation.Name switch
        {
            "TableFor" => TableForRule.Check(queries, places, annotation),
            "CasesFor" => CasesForRule.Check(queries, places, annotation),
            "TableLength" => TableLengthRule.Check(queries, annotation),
            "SameLengthAs" => SameLengthRule.Check(queries, annotation),
            "SameValuesAs" => SameValuesRule.Check(queries, annotation),
            "StableValues" => StableValuesRule.Check(queries, annotation),
            "CountOf" => CountOfRule.Check(queries, annotation),
            "EndMarker" or "NoRow" => EnumMarkRule.Check(queries, annotation),
            "StaticAssert" => AssertionRule.Check(queries, annotation),
            // On a method or property it may be about the local tables inside.
            "PartialTable" when annotation is { Member: FieldDef { Owner.IsEnum: false }, Shape: null } => [queries.NotATable(annotation)],
            _ => [],
        };
    }

    // An attribute has the first word on its member. A finding that names its enum has it only on that enum.
    private static Finding WithSubjects(Finding finding, Member member)
    {
        if (finding.Enum is null)
            finding = finding.About(Subject.CodeOf(member));
        var isAboutLength =
            finding.Rule == TableForRule.RowCount || finding.Rule == TableLengthRule.Length || finding.Rule == KeyRule.MissingKey;
        return isAboutLength ? finding.About(Subject.LengthOf(member)) : finding;
    }
}
