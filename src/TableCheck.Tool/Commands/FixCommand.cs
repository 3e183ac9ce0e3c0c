using System.Collections.Concurrent;
using TableCheck.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Fixing;

namespace TableCheck.Tool.Commands;

internal static class FixCommand
{
    public static int Run(Invocation run)
    {
        ConcurrentBag<Repair> found = [];
        var findings = run.Check(run.Targets.Built(run.Terminal), (context, project) => Repairs.In(context.Rules, project!).ForEach(found.Add)).Diagnostics;
        var (files, changes, isDry) = (new EditableFiles(), new ChangeSet(), run.Value(run.Flags.DryRun));
        var repairs = Repairs.Agreed(found).ConvertAll(repair => repair with { Obstacle = repair.Obstacle ?? Add(repair, files, changes) });
        if (isDry)
            changes.Print(run.Terminal, run.Short);
        foreach (var (file, why) in isDry ? [] : changes.Save())
            repairs = repairs.ConvertAll(repair =>
                repair.File is { } source && files.Open(source, repair.Project) == file ? repair with { Obstacle = $"its file {why}" } : repair);

        var made = repairs.FindAll(repair => repair.Obstacle is null);
        var rest = !isDry && made.Count > 0 && !made.Exists(repair => repair.StopsCompiling)
            ? Recheck(run, changes)
            : findings.FindAll(finding => !made.Exists(repair => repair.Member == finding.Finding.Member));
        made.ForEach(repair => run.Terminal.Line($"{repair.Name}: {repair.Action}."));
        var leftovers = repairs.Select(repair => (repair.Obstacle is null ? repair.Rest : $"{repair.Name} was skipped, as {repair.Obstacle}.") is { } message
            ? new Leftover(repair.Member, repair.Location, message)
            : null);
        var summary = $"{(isDry ? "Would mend" : "Mended")} {Phrases.Count(made.Count, "table or count", "tables and counts")}.";
        return Leftovers.Report(run.Terminal, rest, leftovers.OfType<Leftover>(), summary);
    }

    // Gives why the edits cannot be made.
    private static string? Add(Repair repair, EditableFiles files, ChangeSet changes)
    {
        if (files.ObstacleTo(repair.File!, repair.Project) is { } obstacle)
            return obstacle;
        var file = files.Open(repair.File!, repair.Project);
        if (!changes.Accepts(file, repair.Edits))
            return "its rows are another table's too, or the file's encoding cannot hold a new name";
        changes.Add(file, repair.Edits);
        return null;
    }

    private static List<Diagnostic> Recheck(Invocation run, ChangeSet changes)
    {
        var outcome = run.Targets.Build(run.Terminal);
        if (outcome.Failure is null)
            return run.Check(outcome.Projects).Diagnostics;
        changes.Restore();
        run.Terminal.PrintBuildErrors(outcome.Failure);
        throw new RefusalException(Refusals.Unreadable, "The build fails with the mended tables, so every change was taken back.");
    }
}
