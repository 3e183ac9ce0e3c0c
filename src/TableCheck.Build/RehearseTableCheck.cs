#if NET
using Microsoft.Build.Framework;

namespace TableCheck.Build;

/// <summary>Starts the <see cref="Rehearsal"/> and returns, so that it runs while MSBuild waits for the compiler. It checks nothing of the project.</summary>
[MSBuildMultiThreadableTask]
public sealed class RehearseTableCheck : Microsoft.Build.Utilities.Task
{
    public override bool Execute()
    {
        Rehearsal.Start();
        return true;
    }
}
#endif
