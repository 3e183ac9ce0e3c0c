using TableCheck.Tables;

namespace TableCheck.Rules;

/// <summary>The rule for each attribute.</summary>
internal static class AttributeRules
{
    public static void Check(RuleContext context, List<Annotation> annotations)
    {
        foreach (var annotation in annotations)
            context.Guard(annotation.Member, () => Check(context, annotation));
        AssertionCallRule.Check(context);
    }

    private static void Check(RuleContext context, Annotation annotation)
    {
        if (annotation.Arguments.Unresolved is { } type)
        {
            context.NotFound(annotation.Member, type);
            return;
        }
        Action<RuleContext, Annotation>? rule = annotation.Name switch
        {
            "TableFor" => TableForRule.Check,
            "TableLength" => TableLengthRule.Check,
            "SameLengthAs" => SameLengthRule.Check,
            "CountOf" => CountOfRule.Check,
            "EndMarker" or "NoRow" => EnumMarkRule.Check,
            "StaticAssert" => AssertionRule.Check,
            "PartialTable" => (_, _) => context.ShapeOf(annotation),
            _ => null,
        };
        rule?.Invoke(context, annotation);
    }
}
