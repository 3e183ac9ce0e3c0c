using System.Collections.Concurrent;
using Spectre.Console;
using TableCheck.Diagnostics;
using TableCheck.Tool.Output;
using TableCheck.Tool.Showing;

namespace TableCheck.Tool.Commands;

internal static class ShowCommand
{
    private const int MostReaders = 5;

    private static readonly string[] Headings = ["Row", "Member", "Value", "Note"];

    public static int Run(Invocation run)
    {
        var name = run.Value(run.Flags.Name)!;
        ConcurrentBag<Sheet> found = [];
        ConcurrentBag<EnumPlaces> enums = [];
        var projects = run.Targets.Built(run.Terminal);
        var report = run.Check(projects, (assembly, _) =>
        {
            new Sheets(assembly.Queries).Named(table => ListCommand.IsCalled(table, name)).ForEach(found.Add);
            EnumPlaces.Named(assembly, used => ListCommand.IsCalled(used, name)).ForEach(enums.Add);
        });
        var failures = report.Diagnostics.FindAll(diagnostic => diagnostic.Finding.IsFailure);
        run.Terminal.PrintErrors(failures);
        var items = projects
            .SelectMany(project => project.Items.Select(item => (project.Path, Item: item)))
            .Where(entry => ListCommand.IsCalled(entry.Item.Enum.Replace('+', '.'), name))
            .Distinct()
            .ToList();
        if (found.IsEmpty && enums.IsEmpty && items.Count == 0)
        {
            throw new RefusalException(
                Refusals.BadSetting,
                $"There is no table '{name}', and no enum of that name. '{Invocation.ToolName} list' names the tables."
            );
        }
        foreach (var builds in enums.GroupBy(own => own.Enum).OrderBy(builds => builds.Key, StringComparer.Ordinal))
            Print(run, builds.Key, [.. builds.SelectMany(own => own.Lines).Distinct()]);
        foreach (var (project, item) in items)
        {
            var content = item.Key + item.Text is { Length: > 0 } pattern ? $" with '{pattern}'" : "";
            run.Terminal.Line($"{run.Short(project)}: '{item.Files}'{content} must follow {item.Enum}. Protected by TableCheckEnum.");
        }
        // Several frameworks mostly hold the same table.
        foreach (var sheet in found.OrderBy(sheet => sheet.Identity, StringComparer.Ordinal).DistinctBy(sheet => sheet.Identity))
            Print(run, sheet);
        return ExitCodes.Of(failures);
    }

    private static void Print(Invocation run, string enumName, List<PlaceLine> places)
    {
        run.Terminal.Line($"{enumName}: {Phrases.Count(places.Count, "place follows", "places follow")} two members or more", Color.Teal);
        var ordered = places
            .OrderBy(place => place.Location?.File, StringComparer.Ordinal)
            .ThenBy(place => place.Location?.Line)
            .ThenBy(place => place.Location?.Column)
            .ThenBy(place => place.Name, StringComparer.Ordinal);
        foreach (var (location, name, share, protection) in ordered)
        {
            var where = location is null ? "" : $"{run.Short(location.File)}({location.Line},{location.Column}): ";
            run.Terminal.Line($"{where}{name} follows {share.Followed} of {share.Counted}. Protected by {protection}.");
        }
        run.Terminal.Line("");
    }

    private static void Print(Invocation run, Sheet sheet)
    {
        var terminal = run.Terminal;
        terminal.Line(
            sheet.Title + (sheet.Location is { } location ? $"  {run.Short(location.File)}({location.Line},{location.Column})" : ""),
            Color.Teal
        );
        var lines = sheet.Lines.ConvertAll(line => Array.ConvertAll([line.Row, line.Member, line.Value, line.Note], Phrases.OneLine));
        if (lines.Count > 0 && terminal.Screen is { } screen)
            screen.Write(Rich(lines));
        else if (lines.Count > 0)
            PrintPlain(terminal, [Headings, .. lines]);
        foreach (var reader in sheet.Readers.Take(MostReaders))
            terminal.Line($"Read in {reader}");
        if (sheet.Readers.Count > MostReaders)
            terminal.Line($"Read in {Phrases.Count(sheet.Readers.Count - MostReaders, "more place", "more places")}");
        terminal.Line("");
    }

    private static Table Rich(List<string[]> lines)
    {
        var table = new Table().Border(TableBorder.Simple).AddColumns(Headings);
        table.Columns[0].RightAligned();
        foreach (var cells in lines)
            table.AddRow(cells.Select(cell => new Text(cell, cells[^1].Length > 0 ? new Style(Color.Red) : Style.Plain)));
        return table;
    }

    private static void PrintPlain(Terminal terminal, List<string[]> lines)
    {
        var widths = Headings.Select((_, column) => lines.Max(cells => cells[column].Length)).ToList();
        foreach (var cells in lines)
            terminal.Line(
                string.Join("  ", cells.Select((cell, column) => column == 0 ? cell.PadLeft(widths[0]) : cell.PadRight(widths[column])))
                    .TrimEnd()
            );
    }
}
