using System.Collections.Concurrent;
using TableCheck.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Tool.Accepting;
using TableCheck.Tool.Annotating;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Commands;

/// <summary>Writes the attributes, and builds again. What that build rejects is taken back, until it passes.</summary>
internal sealed class AnnotateCommand(Invocation run)
{
    private const int MostBuilds = 8;

    private readonly Compilations compilations = new();
    private readonly List<Leftover> leftovers = [];
    private readonly HashSet<string> ownEmbedding = [];
    private readonly List<BuiltProject> projects = run.Targets.InEveryConfiguration(run.Terminal, run.Targets.Built(run.Terminal));
    private bool addsUsings = true;
    private List<Survey> surveys = [];
    private List<Diagnostic> findings = [];

    private EditableFiles Files => field ??= new(run.Targets.Folder, projects);

    public int Run()
    {
        ConcurrentBag<Survey> found = [];
        var (writesLabels, withMethods) = (run.Value(run.Flags.Labels), run.Value(run.Flags.Methods));
        findings = run.Check(projects, (assembly, project) => found.Add(new(assembly, project!, writesLabels, withMethods))).Diagnostics;
        surveys = [.. found.OrderBy(survey => survey.Project.Assembly, StringComparer.Ordinal)];
        leftovers.AddRange(surveys.SelectMany(survey => survey.Left));
        var proposals = Agreement.Among(surveys, leftovers);
        var isDry = run.Value(run.Flags.DryRun);
        var draft = isDry ? Draft(proposals, marksEnums: true) : Settle(proposals);
        if (isDry)
            draft.Changes.Print(run.Terminal, run.Short);
        var partial = surveys.SelectMany(survey => survey.PartialSwitches).Distinct().Count();
        var passedOver =
            partial == 0
                ? ""
                : $" {Phrases.Count(partial, "switch lacks", "switches lack")} members and got no attribute; '{Invocation.ToolName} init' "
                    + "guards those.";
        return Leftovers.Report(run.Terminal, findings, [.. leftovers, .. draft.Left], Summary(draft, isDry) + passedOver);
    }

    private static string Summary(Draft draft, bool isDry)
    {
        var switches = draft.Written.Count(proposal => proposal.Attribute == "CasesFor");
        var annotated = draft.Written.Count(proposal => !proposal.IsAddition) - switches;
        var cases = switches == 0 ? "" : $" and the switches of {Phrases.Count(switches, "member", "members")}";
        var labelled = draft.Written.Count(proposal => proposal.Comments is { Edits.Count: > 0 });
        var package =
            draft.Gated.Count == 0 ? "" : $", with the package added to {Phrases.Count(draft.Gated.Count, "project", "projects")}";
        var marks = Phrases.List(draft.Marks.Select(mark => $"'{mark.Enum.Name}.{mark.Field.Name}'").DefaultIfEmpty(""), draft.Marks.Count);
        return $"{(isDry ? "Would annotate" : "Annotated")} {Phrases.Count(annotated, "table", "tables")}{cases}{package}."
            + (draft.Marks.Count == 0 ? "" : $" No table has a row for {marks}, which a mark on the enum now says.")
            + (
                labelled == 0
                    ? ""
                    : $" The labels of {Phrases.Count(labelled, "table", "tables")} record today's order, right or wrong, "
                        + "so they deserve a look."
            );
    }

    private static Dictionary<Proposal, string> InFiles(Draft draft, Dictionary<EditableFile, string> unwritten) =>
        draft
            .Written.Select(proposal =>
                (
                    proposal,
                    File: unwritten.Keys.FirstOrDefault(file =>
                        file.Path == Repository.RealPath(proposal.Site!.Value.File.Path)
                        || file.Path == Repository.RealPath(proposal.Comments?.File.Path ?? proposal.Project.Path)
                    )
                )
            )
            .Where(entry => entry.File is not null)
            .ToDictionary(entry => entry.proposal, entry => $"{Path.GetFileName(entry.File!.Path)} {unwritten[entry.File]}");

    private Draft Draft(List<Proposal> proposals, bool marksEnums) =>
        new Draft(surveys, Files, compilations, ownEmbedding) { AddsUsings = addsUsings }.Write(proposals, marksEnums);

    private Draft Settle(List<Proposal> proposals)
    {
        using var transaction = new Transaction(run, projects);
        var marksEnums = true;
        for (var builds = 0; builds < MostBuilds; builds++)
        {
            var draft = Draft(proposals, marksEnums);
            if (draft.Changes.Files.Count == 0 || Objections(draft, transaction) is not var (blamed, log))
            {
                transaction.Commit();
                return draft;
            }
            transaction.RollBack();
            var knownClashes = ownEmbedding.Count;
            ownEmbedding.UnionWith(draft.Gated.Where(project => Blame.ClashesWithEmbedding(project, log)));
            if (ownEmbedding.Count > knownClashes)
                continue;
            if (addsUsings && Blame.RejectsUsings(log))
            {
                addsUsings = false;
                continue;
            }
            if (marksEnums && draft.Marks.Count > 0)
            {
                marksEnums = false;
                continue;
            }
            blamed = blamed.Count > 0 ? blamed : Blame.ForProjects(draft, log);
            if (blamed.Count == 0)
            {
                run.Terminal.PrintBuildErrors(log);
                break;
            }
            proposals = proposals.FindAll(proposal => !blamed.ContainsKey(proposal));
            leftovers.AddRange(
                blamed.Select(entry => new Leftover(
                    entry.Key.Member,
                    entry.Key.Location,
                    Phrases.OneLine(
                        $"{entry.Key.Name} was skipped, as its attribute could not stay: {entry.Value.TrimEnd('.')}. "
                            + $"It would be {AttributeText.ToPaste(entry.Key)}."
                    )
                ))
            );
        }
        throw new RefusalException(
            Refusals.Unreadable,
            $"The build fails with the package {PackageReferences.Package} and its attributes, so every change was taken back."
        );
    }

    // Null if the build passes with the draft.
    private (Dictionary<Proposal, string> Blamed, string Log)? Objections(Draft draft, Transaction transaction)
    {
        if (transaction.TrySave(draft.Changes) is { Count: > 0 } unwritten)
            return (InFiles(draft, unwritten), string.Concat(unwritten.Select(entry => $"{run.Short(entry.Key.Path)} {entry.Value}.\n")));
        var outcome = run.Targets.Rebuild(run.Terminal);
        if (outcome.Failure is { } log)
            return (Blame.ForErrors(draft, log), log);
        var now = run.Check(outcome.Projects).Diagnostics;
        var added = now.FindAll(found =>
            !findings.Exists(old => old.Finding.Code == found.Finding.Code && old.Finding.Member == found.Finding.Member)
        );
        if (added.Count > 0)
            return (Blame.ForFindings(draft, added), string.Join("\n", added));
        if (draft.Gated.Count == 0)
        {
            findings = now;
            return null;
        }

        // The projects that gain the gate passed without it, and must go on passing.
        var acceptance = new Acceptance(run, outcome.Projects, run.Targets.Folder).RecordBreakingWarnings(draft.Gated);
        transaction.Save(acceptance.Changes());
        var failedBefore = projects.Exists(project => project.HasPackage) && acceptance.Remaining.Exists(found => found.IsError);
        if (!failedBefore && run.Targets.Rebuild(run.Terminal, withGate: true).Failure is { } rejection)
            return (Blame.ForErrors(draft, rejection), rejection);
        acceptance.PrintWaived();
        findings = acceptance.Remaining;
        return null;
    }
}
