using System.Collections.Concurrent;
using TableCheck.Baselines;
using TableCheck.Configuration;
using TableCheck.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Tool.Commands;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Accepting;

/// <summary>The baselines of some projects and assemblies as they are to be written, and the findings that this waives.</summary>
internal sealed class Acceptance
{
    private readonly Invocation run;
    private readonly List<BuiltProject> projects;
    private readonly BaselineFiles files;
    private readonly HashSet<string> touched = [];
    private List<Diagnostic>? before;

    /// <param name="run">The command.</param>
    /// <param name="projects">What it has built.</param>
    /// <param name="folder">Where a new baseline goes.</param>
    public Acceptance(Invocation run, List<BuiltProject> projects, string folder) =>
        (this.run, this.projects, files) = (run, projects, new(run.Settings.Baseline) { Fresh = Path.Combine(folder, Baseline.FileName) });

    /// <summary>What the check says with the new baselines.</summary>
    public List<Diagnostic> Remaining => field ??= touched.Count == 0 && before is not null ? before : Check(null);

    /// <summary>What was reported on the way, and is no longer.</summary>
    public List<Diagnostic> Waived => [.. (before ?? []).Where(old => !Remaining.Exists(now => now.Finding == old.Finding)).Distinct()];

    /// <summary>The projects that have no baseline, and are not under the folder of the new one.</summary>
    public IEnumerable<string> OutOfReach =>
        projects
            .Where(project =>
                files.PathFor(project) == files.Fresh
                && run.Settings.Baseline is null
                && project["Baseline"] is null
                && new Repository(Path.GetDirectoryName(files.Fresh)!).Relative(project.Path) is null
            )
            .Select(project => project.Path)
            .Distinct();

    public Acceptance RecordEnums()
    {
        var counted = projects.ToLookup(files.PathFor, project => Path.GetFileNameWithoutExtension(project.Assembly));
        foreach (var censuses in Ask((assembly, _, path) => EnumCensus.Of(assembly, [.. counted[path]])))
        {
            var earlier = files.At(censuses.Key);
            Assume(censuses.Key, new(EnumCensus.Merge(earlier?.Enums ?? [], [.. censuses]), earlier?.Warnings ?? []));
        }
        return this;
    }

    /// <summary>Today's warnings take the place of those that were accepted for the same assemblies.</summary>
    public Acceptance RecordWarnings()
    {
        foreach (var found in Ask((assembly, _, _) => (assembly.Queries.Code.Image.Name, Warnings: WarningsIn(assembly, Severity.Warning))))
        {
            var (earlier, counted) = (files.At(found.Key), found.Select(own => own.Name).ToHashSet());
            var others = earlier?.Warnings.Where(warning => !counted.Contains(warning.Assembly)) ?? [];
            Assume(found.Key, new(earlier?.Enums ?? [], [.. others, .. found.SelectMany(own => own.Warnings)]));
        }
        return this;
    }

    /// <summary>Adds only the warnings that would fail the build of these projects.</summary>
    public Acceptance RecordBreakingWarnings(HashSet<string> gated)
    {
        foreach (var found in Ask((assembly, project, _) => gated.Contains(project!.Path) ? BreakingWarningsIn(assembly) : []))
        {
            if (found.SelectMany(own => own).ToList() is [_, ..] breaking)
                Assume(found.Key, new(files.At(found.Key)?.Enums ?? [], [.. files.At(found.Key)?.Warnings ?? [], .. breaking]));
        }
        return this;
    }

    /// <summary>A file that says the same is left as people saved it.</summary>
    public ChangeSet Changes()
    {
        var changes = new ChangeSet();
        foreach (var path in touched)
        {
            var (file, baseline) = (new EditableFile(Repository.RealPath(path), DateTime.MaxValue), files.At(path)!);
            if (
                file.Text.Length > 0
                && BaselineWriter.TextOf(new BaselineReader(path, file.Text).Read()) == BaselineWriter.TextOf(baseline)
            )
                continue;
            var text = BaselineWriter.TextOf(baseline, file.Text).ReplaceLineEndings(file.Text.HasPart("\r\n") ? "\r\n" : "\n");
            changes.Add(file, [new(0, file.Text.Length, text)]);
        }
        return changes;
    }

    // Not as errors, which a build server would pick out of the log.
    public void PrintWaived() =>
        Waived.ForEach(found =>
            run.Terminal.Line(
                $"{found.Location.File}({found.Location.Line},{found.Location.Column}): accepted {found.Finding.Code}: {found.Finding.Message}"
            )
        );

    private static List<AcceptedWarning> BreakingWarningsIn(CheckedAssembly assembly) =>
        WarningsIn(assembly, assembly.Queries.Settings.MaxWarnings < int.MaxValue ? Severity.Warning : Severity.Error);

    private static List<AcceptedWarning> WarningsIn(CheckedAssembly assembly, Severity least) =>
        [
            .. from finding in assembly.Findings
            where finding is { IsGuess: true, Member: not null }
            let silenced = finding with
            {
                Override = assembly.Queries.Source.Silencing.Of(finding.Code, finding.Location),
            }
            where Severities.Of(silenced, assembly.Queries.Settings) >= least
            from item in finding.Items
            select new AcceptedWarning(assembly.Queries.Code.Image.Name, finding.Code, finding.Member!, item),
        ];

    private void Assume(string path, Baseline baseline)
    {
        files.Assume(path, baseline);
        touched.Add(path);
    }

    // The answers by baseline.
    private ILookup<string, T> Ask<T>(Func<CheckedAssembly, BuiltProject?, string, T> question)
    {
        ConcurrentBag<(string Path, T Answer)> answers = [];
        var findings = Check(
            (assembly, project) =>
            {
                var path = project is null ? files.PathFor(assembly.Queries.Code.Image.Path)! : files.PathFor(project)!;
                answers.Add((path, question(assembly, project, path)));
            }
        );
        before = [.. before ?? [], .. findings];
        return answers.ToLookup(answer => answer.Path, answer => answer.Answer);
    }

    // What was not read whole must not be recorded as if it had been.
    private List<Diagnostic> Check(Action<CheckedAssembly, BuiltProject?>? afterwards)
    {
        var findings = run.Check(projects, afterwards, files).Diagnostics;
        var failures = findings.FindAll(found => found.Finding.Rule.Kind == RuleKind.Failure);
        run.Terminal.PrintErrors(failures);
        return failures.Count == 0
            ? findings
            : throw new RefusalException(failures[0].Finding.Rule, "Nothing was changed. Correct the errors above.");
    }
}
