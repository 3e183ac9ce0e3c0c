using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace TableCheck.Harness;

/// <summary>An error or warning in a build's output.</summary>
internal sealed record LogEntry(string File, int Line, int Column, string Kind, string Message);

/// <summary>A process that has run to its end.</summary>
internal sealed partial record Command(int ExitCode, string Output)
{
    /// <summary>Each once, although MSBuild repeats them in its summary.</summary>
    public List<LogEntry> Entries => [.. Entry().Matches(Output).Select(match => EntryOf(match.Groups)).Distinct()];

    public static Command Dotnet(string folder, params string[] arguments) => Run("dotnet", folder, arguments);

    /// <param name="program">What to run.</param>
    /// <param name="folder">Its working folder.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="environment">Variables as <c>NAME=value</c>.</param>
    public static Command Run(string program, string folder, string[] arguments, params string[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        // 'dotnet test' and 'dotnet run' pass their own MSBuild settings down.
        foreach (
            var inherited in start.Environment.Keys.Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase)).ToList()
        )
            start.Environment.Remove(inherited);
        string[] variables = ["DOTNET_CLI_UI_LANGUAGE=en", "MSBUILDDISABLENODEREUSE=1", .. environment];
        foreach (var parts in variables.Select(variable => variable.Split('=', 2)))
            start.Environment[parts[0]] = parts[1];
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(8)))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        return new(process.ExitCode, output.Result + errors.Result);
    }

    public Command Succeeded() => ExitCode == 0 ? this : throw new InvalidOperationException(Output);

    /// <summary>The time of a task in MSBuild's performance summary; null if it did not run.</summary>
    public int? Milliseconds(string task)
    {
        var summary = Output[Math.Max(0, Output.IndexOf("Task Performance Summary", StringComparison.Ordinal))..];
        return Regex.Match(summary, $@"(\d+) ms +(\S+\.)?{task} +\d+ calls") is { Success: true } found ? NumberOf(found.Groups[1]) : null;
    }

    private static LogEntry EntryOf(GroupCollection parts) =>
        new(parts["file"].Value, NumberOf(parts["line"]), NumberOf(parts["column"]), parts["kind"].Value, parts["message"].Value);

    private static int NumberOf(Group group) => group.Success ? int.Parse(group.Value, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"^\s*(?:\d+>)?(?<file>.*?)(?:\((?<line>\d+),(?<column>\d+)[\d,]*\))? ?: "
            + @"(?<kind>(?:error|warning) [A-Z]+\d+): (?<message>.*?)(?: \[[^\[\]]*proj[^\[\]]*\])?\r?$",
        RegexOptions.Multiline
    )]
    private static partial Regex Entry();
}
