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
            RuleKind.Stated or RuleKind.Inferred => settings.Severity,
            RuleKind.Guess => settings.Discovery,
            RuleKind.Notice => Severity.Warning,
            _ => Severity.Error,
        };
        // Under enforcement no setting lowers an error. A suppression is in the source, like [PartialTable], and is for code review.
        var canBeLowered = level == Severity.Warning || (finding.IsGuess && !settings.Enforce);
        var followsConfiguration = canBeLowered || finding.Rule.Kind == RuleKind.Inferred;
        var isTurnedOff = (canBeLowered && settings.NoWarn.Contains(code)) || (followsConfiguration && finding.Override == Override.Off);
        if (finding.Override == Override.Suppressed || isTurnedOff)
            return Severity.Off;
        if (finding.Override == Override.Error)
            level = Severity.Error;
        else if (finding.Override == Override.Warning && followsConfiguration)
            level = Severity.Warning;
        var isRaised =
            (settings.TreatWarningsAsErrors || settings.WarningsAsErrors.Contains(code)) && !settings.WarningsNotAsErrors.Contains(code);
        return level == Severity.Warning && isRaised ? Severity.Error : level;
    }
}
