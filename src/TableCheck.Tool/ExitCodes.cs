using TableCheck.Diagnostics;
using TableCheck.Reporting;

namespace TableCheck.Tool;

internal static class ExitCodes
{
    public const int Passed = 0;
    public const int Failed = 1;
    public const int Refused = 2;
    public const int Interrupted = 130;

    public static int Of(List<Diagnostic> diagnostics) =>
        diagnostics.Exists(diagnostic => diagnostic.Finding.Rule == Refusals.BadSetting || diagnostic.Finding.Rule == Refusals.Unreadable)
            ? Refused
        : diagnostics.Exists(diagnostic => diagnostic.IsError) ? Failed
        : Passed;
}
