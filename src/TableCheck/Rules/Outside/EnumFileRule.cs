using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Files;
using TableCheck.Metadata;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Rules.Outside;

/// <summary>TBL016: a file that a <c>TableCheckEnum</c> item names lacks a member. An item that could never fail is refused.</summary>
/// <param name="queries">The assembly.</param>
/// <param name="folder">The project's.</param>
internal sealed class EnumFileRule(AssemblyQueries queries, string folder)
{
    public static readonly Rule Descriptor = new(
        "TBL016",
        "FileLacksMember",
        RuleKind.Stated,
        "A resource file, a copy in another language or a folder of files lacks a member of an enum.",
        "Write what the message says, or name the member in the item's Except."
    );

    private readonly FileSearch search = new(folder);
    private readonly Dictionary<string, FollowingFile> files = [];

    public static List<Finding> Check(AssemblyQueries queries, List<EnumItem> items, string folder)
    {
        var rule = new EnumFileRule(queries, folder);
        List<Finding> findings = [];
        foreach (var item in items)
            queries.Guard(null, () => findings.AddRange(rule.Check(item)));
        return findings;
    }

    private List<Finding> Check(EnumItem item)
    {
        var info = queries.Code.Image.EnumNamed(item.Enum.Trim());
        if (ProblemOf(item, info) is { } problem)
            return [Refusal(item, problem)];
        var members = queries
            .Layouts.Of(info!, IndexMode.Ordinal)
            .All.FindAll(member => !member.Fields.Exists(field => item.Excepted.Contains(field.Name)));
        List<Finding> findings = [];
        try
        {
            findings.AddRange(item.Patterns.SelectMany(pattern => Check(item, info!, members, pattern)));
        }
        catch (UnreadableFileException exception)
        {
            var why = $"'{Path.GetFileName(exception.Location.File)}' cannot be read. {exception.Message.TrimEnd('.')}";
            findings.Add(Refusal(item, why, exception.Location));
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            findings.Add(Refusal(item, $"its Files cannot be searched. {exception.Message.TrimEnd('.')}"));
        }
        return findings;
    }

    private static string? ProblemOf(EnumItem item, EnumInfo? info)
    {
        var content = (item.Key + item.Text).Trim();
        return info is null ? "neither the project nor its references have an enum of that full name"
            : item.Patterns.Count == 0 ? "it has no Files"
            : item.Excepted.Find(name => info.Find(name) is null) is { } stranger ? $"its Except names '{stranger}', which is no member"
            : item.Key.Trim().Length > 0 && item.Text.Trim().Length > 0 ? "it has both Key and Text. Write an item for each"
            : Placeholders.UnknownIn($"{item.Files} {content}") is { } unknown
                ? $"{unknown} is no placeholder. Write one of {Placeholders.All}"
            : content.Length > 0 && Placeholders.AreIn(item.Files) ? "with Key or Text, its Files can have no placeholder"
            : (content.Length > 0 ? [content] : item.Patterns).Find(pattern => !Placeholders.AreIn(pattern)) is { } same
                ? $"'{same}' is the same for every member. Write one of {Placeholders.All} in it"
            : null;
    }

    private IEnumerable<Finding> Check(EnumItem item, EnumInfo info, List<EnumMember> members, string pattern)
    {
        var content = (item.Key + item.Text).Trim();
        if (content.Length == 0)
            return CheckNames(item, info, members, pattern);
        var paths = search.Matching(pattern);
        if (paths.Count == 0)
            return [Refusal(item, $"'{pattern}' matches no file")];
        var wanted = members.ConvertAll(member => member.Fields.ConvertAll(field => Placeholders.Fill(content, field)));
        return paths.SelectMany(path => CheckContent(FileAt(path), info, members, wanted, hasKeys: item.Key.Trim().Length > 0));
    }

    private FollowingFile FileAt(string path) => files.GetValueOrDefault(path) ?? (files[path] = new(path));

    private IEnumerable<Finding> CheckNames(EnumItem item, EnumInfo info, List<EnumMember> members, string pattern)
    {
        var missing = members.FindAll(member =>
            member.Fields.TrueForAll(field => search.Matching(Placeholders.Fill(pattern, field)).Count == 0)
        );
        if (missing.Count == members.Count)
        {
            yield return Refusal(item, $"'{pattern}' matches no file");
            yield break;
        }
        foreach (var member in missing)
        {
            var name = Placeholders.Fill(pattern, member.Fields[0]);
            yield return Lack(
                info,
                $"There is no file '{name}' for '{member.Name}' of '{info.Name}'. Add it, in that letter case",
                new(search.PathOf(name))
            );
        }
    }

    // Any of a member's names will do.
    private static IEnumerable<Finding> CheckContent(
        FollowingFile file,
        EnumInfo info,
        List<EnumMember> members,
        List<List<string>> wanted,
        bool hasKeys
    )
    {
        var lines = wanted.ConvertAll(names => names.Select(name => hasKeys ? file.LineOfEntry(name) : file.LineOfText(name)).Min());
        var missing = Enumerable.Range(0, members.Count).Where(index => lines[index] is null).ToList();
        if (missing.Count == 0)
            yield break;
        var neighbour = lines.Take(missing[0]).LastOrDefault() ?? lines.Find(line => line is not null) ?? 1;
        var texts = Phrases.List(missing.Select(index => $"'{wanted[index][0]}'"), missing.Count);
        var remedy =
            !hasKeys ? $"Write {texts}"
            : missing.Count == 1 ? $"Add the entry {texts} with a value"
            : $"Add the entries {texts} with values";
        yield return Lack(
            info,
            $"'{Path.GetFileName(file.Path)}' lacks {Phrases.Names(missing.ConvertAll(index => members[index]))} of "
                + $"'{info.Name}'. {remedy}",
            new(file.Path, neighbour, 1)
        );
    }

    private static Finding Lack(EnumInfo info, string message, SourceLocation location) =>
        new(Descriptor, Phrases.OneLine(message + ", or use the item's Except."), info.FullName, location) { Enum = info.FullName };

    private static Finding Refusal(EnumItem item, string problem, SourceLocation? location = null) =>
        new(Refusals.BadSetting, Phrases.OneLine($"The TableCheckEnum item '{item.Enum}' cannot be checked: {problem}."), null, location);
}
