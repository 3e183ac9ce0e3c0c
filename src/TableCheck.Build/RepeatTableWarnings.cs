using Microsoft.Build.Framework;
using TableCheck.Diagnostics;

namespace TableCheck.Build;

/// <summary>Logs the warnings that <see cref="CheckTables"/> saved, in a build that has nothing new to check.</summary>
[MSBuildMultiThreadableTask]
public sealed class RepeatTableWarnings : Microsoft.Build.Utilities.Task
{
    /// <summary>The full path of the file that was given as <see cref="CheckTables.Warnings"/>.</summary>
    [Required]
    public string Warnings { get; set; } = "";

    public override bool Execute()
    {
        try
        {
            LoggedWarning.Load(Warnings).ForEach(warning => warning.LogTo(Log));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or FormatException)
        {
            Log.LogError(
                null,
                Refusals.Fault.Code,
                null,
                Warnings,
                0,
                0,
                0,
                0,
                "{0}",
                $"The warnings of the last check cannot be read. {exception.Message} Build again."
            );
        }
        return !Log.HasLoggedErrors;
    }
}
