using System.Globalization;
using System.Text.RegularExpressions;
using TableCheck.Reporting;

namespace TableCheck.Tool.Annotating;

/// <summary>Which of the attributes that were written made the next build fail, each with what the build said.</summary>
internal static partial class Blame
{
    public static Dictionary<Proposal, string> ForFindings(Draft draft, List<Diagnostic> findings) =>
        findings
            .SelectMany(found =>
                draft
                    .Written.Where(proposal => proposal.Member == found.Finding.Member)
                    .Select(proposal => (proposal, found.Finding.Message))
            )
            .DistinctBy(blamed => blamed.proposal)
            .ToDictionary();

    /// <summary>An error is held against the declaration that it stands on, else against all in its file.</summary>
    public static Dictionary<Proposal, string> ForErrors(Draft draft, string log)
    {
        Dictionary<Proposal, string> blamed = [];
        foreach (Match error in Error().Matches(log))
        {
            var path = Repository.RealPath(error.Groups["file"].Value);
            if (draft.Changes.Files.Find(changed => changed.Path == path) is not { } file)
                continue;
            var line = int.Parse(error.Groups["line"].Value, CultureInfo.InvariantCulture);
            var near = string.Join(" ", draft.Changes.TextOf(file).ReplaceLineEndings("\n").Split('\n').Skip(line - 1).Take(2));
            var inFile = draft.Written.FindAll(proposal => Repository.RealPath(proposal.Site!.Value.File.Path) == path);
            var named = inFile.FindAll(proposal =>
                near.HasPart(proposal.Attribute) && Regex.IsMatch(near, $@"\b{Regex.Escape(proposal.Member.AfterLast('.'))}\b")
            );
            (named.Count > 0 ? named : inFile).ForEach(proposal => blamed.TryAdd(proposal, error.Groups["text"].Value));
        }
        return blamed;
    }

    /// <summary>For errors in no edited file: the declarations that they name, else all in the projects that failed.</summary>
    public static Dictionary<Proposal, string> ForProjects(Draft draft, string log)
    {
        var errors = log.Split('\n').Where(line => line.HasPart(": error ")).ToList();
        var named = With((proposal, error) => Regex.IsMatch(error, $@"['.]{Regex.Escape(proposal.Member.AfterLast('.'))}['(]"));
        return named.Count > 0
            ? named
            : With((proposal, error) => error.HasPart($"[{proposal.Project.Path}") && !error.HasPart(": error NU"));

        Dictionary<Proposal, string> With(Func<Proposal, string, bool> isAbout) =>
            draft
                .Written.SelectMany(proposal =>
                    errors.Where(error => isAbout(proposal, error)).Take(1).Select(error => (proposal, error.Trim()))
                )
                .ToDictionary();
    }

    /// <summary>Whether a rule of style objects to where a <c>using</c> stands.</summary>
    public static bool RejectsUsings(string log) => log.HasPart(" SA12") || log.HasPart(" IDE0065");

    /// <summary>Whether a project fails because it declares the attribute that the package's source declares too.</summary>
    public static bool ClashesWithEmbedding(string project, string log) =>
        log.Split('\n').Any(line => line.HasPart("'EmbeddedAttribute'") && line.HasPart($"[{project}"));

    [GeneratedRegex(
        @"^\s*(?<file>.+?)\((?<line>\d{1,9}),[\d,]+\): \S+ (?<text>[A-Z]+\d+: .*?)(?: \[[^\[\]]*\])?\r?$",
        RegexOptions.Multiline
    )]
    private static partial Regex Error();
}
