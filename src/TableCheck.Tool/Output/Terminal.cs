using System.Diagnostics;
using Spectre.Console;
using TableCheck.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Source;

namespace TableCheck.Tool.Output;

/// <summary>
/// Where the tool prints. Results go to standard output; progress and failures beside them go to standard error.
/// Each has a rich console only if it is a terminal, so that what is piped stays plain.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, IAnsiConsole? screen = null, IAnsiConsole? progress = null)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private int progressWidth;

    public TextWriter Output => output;

    public TextWriter Errors => errors;

    /// <summary>Null if standard output is piped.</summary>
    public IAnsiConsole? Screen => screen;

    public static Terminal OfConsole() =>
        new(
            Console.Out,
            Console.Error,
            Console.IsOutputRedirected ? null : Rich(Console.Out),
            Console.IsErrorRedirected ? null : Rich(Console.Error)
        );

    /// <summary>The user's text with its control characters spelled out, except for tabs.</summary>
    public static string Harmless(string text) => string.Join('\t', text.Split('\t').Select(Phrases.OneLine));

    public void Print(string text) => output.Write(text);

    public void Line(string text, Color? colour = null)
    {
        if (screen is null || colour is null || screen.Profile.Capabilities.ColorSystem == ColorSystem.NoColors)
            output.WriteLine(Harmless(text));
        else
            output.WriteLine(screen.ToAnsi(new Unwrapped(Harmless(text), colour.Value)));
    }

    public void PrintErrors(List<Diagnostic> diagnostics) => diagnostics.ForEach(errors.WriteLine);

    public void PrintBuildErrors(string log)
    {
        var lines = log.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Distinct().ToList();
        foreach (var line in lines.FindAll(line => line.HasPart(": error ")) is [_, ..] faults ? faults : lines)
            errors.WriteLine(Harmless(line));
    }

    public void PrintFindings(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
        {
            Line(diagnostic.ToString(), diagnostic.IsError ? Color.Red : Color.Yellow);
            if (screen is not null)
                PrintSource(diagnostic);
        }
    }

    /// <summary>Does slow work, under a spinner if someone is watching.</summary>
    public T While<T>(string activity, Func<T> work) =>
        progress is null ? work() : progress.Status().Start(Markup.Escape(Phrases.OneLine(activity)), _ => work());

    public void Progress(int done, int total)
    {
        if (progress is null || clock.Elapsed < Patience)
            return;
        lock (clock)
        {
            var line = $"Checked {done} of {total} assemblies";
            errors.Write("\r" + line);
            progressWidth = Math.Max(progressWidth, line.Length);
        }
    }

    public void EndProgress() => errors.Write(progressWidth > 0 ? $"\r{new string(' ', progressWidth)}\r" : "");

    private static IAnsiConsole Rich(TextWriter writer) =>
        AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(writer),
                ColorSystem = Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
                    ? ColorSystemSupport.NoColors
                    : ColorSystemSupport.Detect,
            }
        );

    private void PrintSource(Diagnostic diagnostic)
    {
        var location = diagnostic.Location;
        if (
            location.Line > 0
            && SourceFile.Bytes(location.File) is { } bytes
            && SourceFile.Decode(bytes, null).ReplaceLineEndings("\n").Split('\n').ElementAtOrDefault(location.Line - 1) is { } line
        )
        {
            var before = Harmless(line[..Math.Clamp(location.Column - 1, 0, line.Length)]);
            Line($"{location.Line, 6} | {line}");
            Line($"{"", 6} | {string.Concat(before.Select(c => c == '\t' ? c : ' '))}^", diagnostic.IsError ? Color.Red : Color.Yellow);
        }
        Line($"{"", 6} = {HelpLinks.Of(diagnostic.Finding.Code)}", Color.Grey);
    }
}
