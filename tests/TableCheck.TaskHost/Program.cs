using System.Collections;
using System.Runtime.InteropServices;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

// Runs the task as MSBuild does, from its own folder and with no binding redirects of its own.
// Arguments: the task's assembly, the assembly to check, its source file, and its references.
Console.WriteLine($"Running on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}");
var task = (ITask)Activator.CreateInstance(TaskLoader.Load(args[0]).GetType("TableCheck.Build.CheckTables")!)!;
task.BuildEngine = new ConsoleEngine();
Set("Assembly", args[1]);
Set("Project", Path.ChangeExtension(args[2], "csproj"));
Set("Sources", new ITaskItem[] { new TaskItem(args[2]) });
Set("References", args.Skip(3).Select(path => (ITaskItem)new TaskItem(path)).ToArray());
Set("Sarif", "tables.sarif");
return task.Execute() ? 0 : 1;

void Set(string property, object value) => task.GetType().GetProperty(property)!.SetValue(task, value);

internal sealed class ConsoleEngine : IBuildEngine
{
    public bool ContinueOnError => false;

    public int LineNumberOfTaskNode => 0;

    public int ColumnNumberOfTaskNode => 0;

    public string ProjectFileOfTaskNode => "";

    public void LogErrorEvent(BuildErrorEventArgs e) =>
        Console.WriteLine($"{e.File}({e.LineNumber},{e.ColumnNumber}): error {e.Code}: {e.Message}");

    public void LogWarningEvent(BuildWarningEventArgs e) =>
        Console.WriteLine($"{e.File}({e.LineNumber},{e.ColumnNumber}): warning {e.Code}: {e.Message}");

    public void LogMessageEvent(BuildMessageEventArgs e) => Console.WriteLine(e.Message);

    public void LogCustomEvent(CustomBuildEventArgs e) => Console.WriteLine(e.Message);

    public bool BuildProjectFile(string projectFileName, string[] targetNames, IDictionary globalProperties, IDictionary targetOutputs) =>
        throw new NotSupportedException();
}
