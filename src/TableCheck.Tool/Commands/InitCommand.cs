using TableCheck.Baselines;
using TableCheck.Diagnostics;
using TableCheck.Tool.Accepting;
using TableCheck.Tool.Annotating;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Commands;

/// <summary>Gates a repository: the package in one central place, and a baseline under which today's build passes.</summary>
internal static class InitCommand
{
    public static int Run(Invocation run)
    {
        var projects = run.Targets.InEveryConfiguration(run.Terminal, run.Targets.Built(run.Terminal));
        var files = new EditableFiles(run.Targets.Folder, projects);
        var central = new CentralReference(projects, files, run.Targets.Folder);
        var acceptance = new Acceptance(run, central.Projects, central.Top).RecordEnums().RecordWarnings();
        var errors = acceptance.Remaining.FindAll(found => found.IsError);
        var isDry = run.Value(run.Flags.DryRun);
        if (isDry)
        {
            central.Changes([]).Print(run.Terminal, run.Short);
            acceptance.Changes().Print(run.Terminal, run.Short);
        }
        else
        {
            Write(run, projects, central, acceptance, withGate: errors.Count == 0);
        }
        acceptance.PrintWaived();
        var gated = central.Projects.Select(project => project.Path).Distinct().Count();
        return Leftovers.Report(
            run.Terminal,
            errors,
            central.Left,
            $"{(isDry ? "Would gate" : "Gated")} {Phrases.Count(gated, "project", "projects")}. Commit {Baseline.FileName} with the rest."
        );
    }

    private static void Write(Invocation run, List<BuiltProject> projects, CentralReference central, Acceptance acceptance, bool withGate)
    {
        using var transaction = new Transaction(run, projects);
        List<BuiltProject> ownEmbedding = [];
        while (true)
        {
            transaction.Save(acceptance.Changes());
            transaction.Save(central.Changes(ownEmbedding));
            var outcome = run.Targets.Rebuild(run.Terminal, withGate);
            if (outcome.Failure is not { } log)
            {
                central.NoteUngated(outcome.Projects);
                transaction.Commit();
                return;
            }
            transaction.RollBack();
            var clashing = projects.Except(ownEmbedding).Where(project => Blame.ClashesWithEmbedding(project.Path, log)).ToList();
            ownEmbedding.AddRange(clashing);
            if (clashing.Count == 0)
            {
                run.Terminal.PrintBuildErrors(log);
                throw new RefusalException(
                    Refusals.Unreadable,
                    $"The build fails with the package {PackageReferences.Package}, so every change was taken back."
                );
            }
        }
    }
}
