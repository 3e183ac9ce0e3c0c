using TableCheck.Findings;
using TableCheck.Reporting;

namespace TableCheck.Tool;

internal static class ExitCodes
{
    public const int Passed = 0;
    public const int Failed = 1;
    public const int Refused = 2;

    public static int Of(List<Diagnostic> diagnostics) =>
        diagnostics.Exists(diagnostic => diagnostic.Finding.Code is Codes.BadSetting or Codes.Unreadable) ? Refused
        : diagnostics.Exists(diagnostic => diagnostic.IsError) ? Failed
        : Passed;
}
