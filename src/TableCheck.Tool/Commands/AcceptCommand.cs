using System.Text.RegularExpressions;
using TableCheck.Rules.Annotated;
using TableCheck.Source;
using TableCheck.Tool.Accepting;
using TableCheck.Tool.Editing;

namespace TableCheck.Tool.Commands;

internal static partial class AcceptCommand
{
    public static int Run(Invocation run)
    {
        var projects = run.Targets.Built(run.Terminal);
        if (
            projects
                .SelectMany(project => project.Sources.Where(file => !project.IsBuildProduct(file)))
                .Distinct()
                .Any(MayDifferByConfiguration)
        )
            projects = run.Targets.InEveryConfiguration(run.Terminal, projects);
        var acceptance = new Acceptance(run, projects, run.Targets.Folder).RecordEnums();
        var changes = (run.Value(run.Flags.Warnings) ? acceptance.RecordWarnings() : acceptance).Changes();
        var verifies = run.Value(run.Flags.VerifyNoChanges);
        acceptance.PrintWaived();
        if (verifies || run.Value(run.Flags.DryRun))
        {
            changes.Print(run.Terminal, run.Short);
        }
        else
        {
            using var transaction = new Transaction(run, []);
            transaction.Save(changes);
            transaction.Commit();
        }
        foreach (var path in acceptance.OutOfReach)
            run.Terminal.Line($"{run.Short(path)} will not find the new baseline. Move that to a folder above both, and commit it there.");
        var refused = acceptance.Remaining.FindAll(found => found.Finding.Rule == StableValuesRule.Descriptor);
        run.Terminal.PrintFindings(refused);
        if (refused.Count > 0)
            run.Terminal.Line("Stored numbers cannot be accepted as they are. Correct the errors above.");
        else if (changes.Files.Count == 0)
            run.Terminal.Line("The baseline is up to date.");
        return refused.Count > 0 || (verifies && changes.Files.Count > 0) ? ExitCodes.Failed : ExitCodes.Passed;
    }

    // What only Debug or Release has must be recorded too, or it would be new there.
    private static bool MayDifferByConfiguration(string file) =>
        SourceFile.TextAt(file) is var text && Condition().IsMatch(text) && Enum().IsMatch(text);

    [GeneratedRegex(@"^\s*#\s*if\b", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Condition();

    [GeneratedRegex(@"\benum\s|\|\s*\w+\s*=\s*\d", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Enum();
}
