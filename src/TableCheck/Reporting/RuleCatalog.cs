using TableCheck.Diagnostics;
using TableCheck.Rules.Annotated;
using TableCheck.Rules.Changed;
using TableCheck.Rules.Inferred;
using TableCheck.Rules.Outside;

namespace TableCheck.Reporting;

/// <summary>Every rule, in the order of their codes.</summary>
internal static class RuleCatalog
{
    public static List<Rule> All { get; } =
    [
        .. AttributeRules
            .Descriptors.Concat(ChangeRules.Descriptors)
            .Append(EnumFileRule.Descriptor)
            .Concat(Discoverer.Descriptors)
            .Concat([Report.TooManyWarnings, Report.LowCoverage])
            .Concat([Refusals.NotFixed, Refusals.Misuse, Refusals.BadSetting, Refusals.Unreadable, Refusals.Fault, Refusals.NoRoslyn])
            .OrderBy(rule => rule.Code, StringComparer.Ordinal),
    ];
}
