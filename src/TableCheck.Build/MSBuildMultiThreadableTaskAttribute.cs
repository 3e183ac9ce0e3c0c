namespace Microsoft.Build.Framework;

/// <summary>
/// Tells MSBuild's multithreaded mode that a task uses no state of the process, so that it need not start a process for it.
/// MSBuild knows the attribute by its name, which lets a task that is built against an older MSBuild declare it.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class MSBuildMultiThreadableTaskAttribute : Attribute;
