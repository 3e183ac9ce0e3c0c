using TableCheck.Configuration;
using TableCheck.Diagnostics;
using TableCheck.Source;

namespace TableCheck.Reporting;

/// <summary>Whether a finding is an error, a warning or nothing, by the same order of precedence as the compiler's.</summary>
internal static class Severities
{
    public static Severity Of(Finding finding, Settings settings)
    {
        var code = finding.Code;
        var level = finding.Rule.Kind switch
        {
            RuleKind.Stated => settings.Severity,
            RuleKind.Guess => settings.Discovery,
            RuleKind.Notice => Severity.Warning,
            _ => Severity.Error,
        };
        // Under enforcement no setting lowers an error. A suppression is in the source, like [PartialTable], and is for code review.
        var canBeLowered = level == Severity.Warning || (finding.IsGuess && !settings.Enforce);
        if (
            finding.Override == Override.Suppressed
            || (canBeLowered && (settings.NoWarn.Contains(code) || finding.Override == Override.Off))
        )
            return Severity.Off;
        if (finding.Override == Override.Error || (finding.Override == Override.Warning && canBeLowered))
            level = finding.Override == Override.Error ? Severity.Error : Severity.Warning;
        var isRaised =
            (settings.TreatWarningsAsErrors || settings.WarningsAsErrors.Contains(code)) && !settings.WarningsNotAsErrors.Contains(code);
        return level == Severity.Warning && isRaised ? Severity.Error : level;
    }
}
