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
        var projects = run.Targets.Built(run.Terminal);
        var findings = run.Check(projects, (assembly, project) => Repairs.In(assembly, project!).ForEach(found.Add)).Diagnostics;
        var (files, changes, isDry) = (new EditableFiles(run.Targets.Folder, projects), new ChangeSet(), run.Value(run.Flags.DryRun));
        using var transaction = new Transaction(run, projects);

        // Tables must not follow numbers that are about to be put back.
        var repairs = Repairs
            .Agreed(found.Any(repair => repair.Renumbers) ? found.Where(repair => repair.Renumbers) : found)
            .ConvertAll(repair => repair with { Obstacle = repair.Obstacle ?? Add(repair, files, changes) });
        if (isDry)
            changes.Print(run.Terminal, run.Short);
        else
            transaction.Save(changes);

        var made = repairs.FindAll(repair => repair.Obstacle is null);
        var rest =
            !isDry && made.Count > 0 && !made.Exists(repair => repair.StopsCompiling)
                ? Recheck(run)
                : findings.FindAll(finding => !made.Exists(repair => repair.Member == finding.Finding.Member));
        transaction.Commit();
        made.ForEach(repair => run.Terminal.Line($"{repair.Name}: {repair.Action}."));
        var leftovers = repairs.Select(repair =>
            (repair.Obstacle is null ? repair.Rest : $"{repair.Name} was skipped, as {repair.Obstacle}.") is { } message
                ? new Leftover(repair.Member, repair.Location, message)
                : null
        );
        var summary = $"{(isDry ? "Would mend" : "Mended")} {Phrases.Count(made.Count, "table or count", "tables and counts")}.";
        return Leftovers.Report(run.Terminal, rest, leftovers.OfType<Leftover>().Concat(NotMoved(found, repairs)), summary);
    }

    // Where rows had to move, those of the enum's other tables have to move too.
    private static IEnumerable<Leftover> NotMoved(IEnumerable<Repair> all, List<Repair> repairs) =>
        from table in all
        where table.HidesOrder && !repairs.Exists(repair => repair.Member == table.Member)
        let moved = repairs.Find(repair => repair is { HasMoved: true, Obstacle: null } && repair.Enum == table.Enum)
        where moved is not null
        select new Leftover(
            table.Member,
            table.Location,
            $"The rows of {moved.Name} had to move, and nothing shows that those of {table.Name} did. "
                + $"Put them in the order of '{table.Enum}'."
        );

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

    private static List<Diagnostic> Recheck(Invocation run)
    {
        var outcome = run.Targets.Rebuild(run.Terminal);
        if (outcome.Failure is null)
            return run.Check(outcome.Projects).Diagnostics;
        run.Terminal.PrintBuildErrors(outcome.Failure);
        throw new RefusalException(Refusals.Unreadable, "The build fails with the mended tables, so every change was taken back.");
    }
}
