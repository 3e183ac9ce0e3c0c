using System.Reflection;
#if NET
using System.Runtime.Loader;
#endif

/// <summary>Loads a task as MSBuild does: on .NET, into a context of its own that looks in the task's folder first.</summary>
internal static class TaskLoader
{
#if NET
    public static Assembly Load(string path) => new TaskContext(Path.GetDirectoryName(path)!).LoadFromAssemblyPath(path);

    private sealed class TaskContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            Path.Combine(folder, assemblyName.Name + ".dll") is var path
            && File.Exists(path)
            && AssemblyName.GetAssemblyName(path).Version == assemblyName.Version
                ? LoadFromAssemblyPath(path)
                : null;
    }
#else
    public static Assembly Load(string path) => Assembly.LoadFrom(path);
#endif
}
