using Microsoft.Build.Framework;

namespace TableCheck.Build;

/// <summary>Does nothing. Projects may call it by name, so it stays declared.</summary>
[MSBuildMultiThreadableTask]
public sealed class RehearseTableCheck : Microsoft.Build.Utilities.Task
{
    public override bool Execute() => true;
}
