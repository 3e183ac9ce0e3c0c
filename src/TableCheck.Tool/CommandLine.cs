using System.CommandLine;
using System.CommandLine.Help;
using TableCheck.Diagnostics;
using TableCheck.Tool.Commands;
using TableCheck.Tool.Inputs;
using TableCheck.Tool.Output;

namespace TableCheck.Tool;

/// <summary>The commands of <c>tablecheck</c>.</summary>
internal sealed class CommandLine(Terminal terminal, Builder builder, CancellationToken cancellation)
{
    private readonly Flags flags = new();

    public static int Run(string[] arguments, Terminal terminal, Builder builder, CancellationToken cancellation = default)
    {
        var line = new CommandLine(terminal, builder, cancellation);
        var parsed = line.Root().Parse(arguments);
        foreach (var problem in parsed.Errors)
            line.Refuse(Refusals.BadSetting, $"{problem.Message} See '{Invocation.ToolName} --help'.");
        return parsed.Errors.Count > 0 ? ExitCodes.Refused : parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Errors });
    }

    private Command Root() =>
        new(Invocation.ToolName, "Finds the tables, switches and lists that have not followed their enums.")
        {
            Verb("init", "Add the package to every project, and write the baseline.", [flags.DryRun], InitCommand.Run, needsSource: true),
            Verb("accept", "Record today's enums in the baseline.", flags.OfAccept, AcceptCommand.Run),
            Verb("check", "Print what is wrong with the tables.", flags.OfCheck, CheckCommand.Run),
            Verb(
                "annotate",
                "Write [TableFor] on each complete table that an enum indexes, and add the package.",
                [flags.DryRun, flags.Labels, flags.Methods],
                run => new AnnotateCommand(run).Run(),
                needsSource: true
            ),
            Verb("fix", "Make tables and counts follow their enums.", [flags.DryRun, flags.Baseline], FixCommand.Run, needsSource: true),
            Verb(
                "show",
                "Print a table with each member beside its row, or the places that follow an enum.",
                [flags.References, flags.SourceRoot, flags.Baseline],
                ShowCommand.Run,
                first: flags.Name
            ),
            Verb("list", "Print the tables, their rows and the enums that index them.", flags.OfList, ListCommand.Run),
            new HelpOption(),
            new VersionOption(),
        };

    private Command Verb(
        string name,
        string description,
        Option[] options,
        Func<Invocation, int> action,
        bool needsSource = false,
        Argument? first = null
    )
    {
        Command verb = new(name, description);
        Array.ForEach<Argument>(first is null ? [flags.Paths] : [first, flags.Paths], verb.Add);
        Array.ForEach([.. options, .. flags.OfBuild], verb.Add);
        verb.SetAction(parsed =>
        {
            try
            {
                using var run = new Invocation(flags, parsed, terminal, builder, needsSource, cancellation);
                return action(run);
            }
            catch (Exception exception)
                when (exception is OperationCanceledException or AggregateException && cancellation.IsCancellationRequested)
            {
                terminal.Errors.WriteLine("Interrupted. No file was changed.");
                return ExitCodes.Interrupted;
            }
            catch (RefusalException refusal)
            {
                return Refuse(refusal.Rule, refusal.Message);
            }
        });
        return verb;
    }

    private int Refuse(Rule rule, string message)
    {
        terminal.Errors.WriteLine($"{Invocation.ToolName} : error {rule.Code}: {Phrases.OneLine(message)}");
        return ExitCodes.Refused;
    }
}
