using System.Globalization;
using System.Text.RegularExpressions;
using TableCheck.Metadata;
using TableCheck.Source;

namespace TableCheck.Places;

/// <summary>
/// Tells from its words alone which C# code could be a place of some enums. It decides only what is bound, and never what a name means.
/// A place that it misses, because no member is named in it, shows in IL.
/// </summary>
internal sealed class TextHints
{
    private readonly List<Vocabulary> vocabularies;
    private readonly ILookup<string, Vocabulary> byMemberName;
    private readonly Dictionary<SourceFile, HashSet<string>> wordsOfFiles = [];

    public TextHints(AssemblyImage image, List<SourceFile> files, Dictionary<EnumInfo, int> fewestMembers)
    {
        var constants = files.Count > 0 ? image.ConstantNames : null;
        var globalUsings = string.Join(" ", files.SelectMany(file => GlobalUsingsIn(file.Text!)));
        var imported = WordsIn(globalUsings, 0, globalUsings.Length).Select(word => word.Text).ToHashSet();
        vocabularies = [.. fewestMembers.Select(pair => VocabularyOf(pair.Key, pair.Value))];
        byMemberName = vocabularies
            .SelectMany(vocabulary => vocabulary.MemberNames.Select(name => (Name: name, Vocabulary: vocabulary)))
            .ToLookup(pair => pair.Name, pair => pair.Vocabulary);

        var leads = vocabularies.SelectMany(vocabulary => vocabulary.Leads).Distinct().ToList();
        Files = files.FindAll(file => leads.Exists(file.Text!.HasPart) && MayHavePlace(file, 0, file.Text!.Length));

        Vocabulary VocabularyOf(EnumInfo info, int fewest)
        {
            List<string> constantNames = [.. constants?[info.MetadataName] ?? []];
            HashSet<string> memberNames = [.. info.Fields.Select(field => field.Name), .. constantNames];
            return new(memberNames, imported.Contains(info.Name) ? [.. memberNames] : [info.Name, .. constantNames], fewest);
        }
    }

    /// <summary>Those that may have a place.</summary>
    public List<SourceFile> Files { get; }

    /// <summary>Whether a part of a file names enough members of one enum, or has a range of them.</summary>
    public bool MayHavePlace(SourceFile file, int start, int end)
    {
        var text = file.Text!;
        var mentions = WordsIn(text, start, end).Where(word => byMemberName.Contains(word.Text)).ToLookup(word => word.Text);
        var candidates = mentions.SelectMany(name => byMemberName[name.Key]).Distinct();
        return candidates.Any(vocabulary => vocabulary.Leads.Exists(WordsOf(file).Contains) && NamesEnough(vocabulary));

        bool NamesEnough(Vocabulary vocabulary)
        {
            var named =
                vocabulary.MemberNames.Count < mentions.Count
                    ? vocabulary.MemberNames.Where(mentions.Contains).ToList()
                    : mentions.Select(name => name.Key).Where(vocabulary.MemberNames.Contains).ToList();
            if (named.Count >= vocabulary.Fewest)
                return true;
            // The other end of a range is a member too, or else a number.
            return named.SelectMany(name => mentions[name]).Any(word => IsBound(text, word) && (named.Count > 1 || IsCast(text, word)));
        }
    }

    private static bool IsBound(string text, Word word) =>
        Patterns.BeforeBound.IsMatch(text, word.Start) || Patterns.AfterBound.IsMatch(text, word.Start + word.Text.Length);

    private static bool IsCast(string text, Word word) => Patterns.AfterCast.IsMatch(text, word.Start);

    private static IEnumerable<string> GlobalUsingsIn(string text)
    {
        const string Global = "global";
        for (var at = text.IndexOf(Global, StringComparison.Ordinal); at >= 0; at = text.IndexOf(Global, at + 1, StringComparison.Ordinal))
        {
            var isUsing = text.AsSpan(at + Global.Length).TrimStart().StartsWith("using".AsSpan(), StringComparison.Ordinal);
            if (isUsing && text.IndexOf(';', at) is >= 0 and var end)
                yield return text[at..end];
        }
    }

    private static bool IsPartOfName(char c) =>
        char.IsLetterOrDigit(c) || c == '_' || (c > 127 && CharUnicodeInfo.GetUnicodeCategory(c) <= UnicodeCategory.LetterNumber);

    private static IEnumerable<Word> WordsIn(string text, int start, int end)
    {
        for (var at = start; at <= end; at++)
        {
            if (at < end && IsPartOfName(text[at]))
                continue;
            if (at > start)
                yield return new(text[start..at], start);
            start = at + 1;
        }
    }

    private HashSet<string> WordsOf(SourceFile file) =>
        wordsOfFiles.GetValueOrDefault(file)
        ?? (wordsOfFiles[file] = [.. WordsIn(file.Text!, 0, file.Text!.Length).Select(word => word.Text)]);

    private sealed record Word(string Text, int Start);

    /// <param name="MemberNames">The names of an enum's members, and of the constants of its type.</param>
    /// <param name="Leads">A file that has none of these words cannot name a member.</param>
    /// <param name="Fewest">How many members a place follows at least.</param>
    private sealed record Vocabulary(HashSet<string> MemberNames, List<string> Leads, int Fewest);

    // Apart, so that they are only made if a member is named.
    private static class Patterns
    {
        // Up to the member's name in "n <= (int)Ns.E.D". An arrow or a generic call is no comparison.
        public static readonly Regex BeforeBound = new(
            @"(?:<=?|>=|(?<!=)>(?!\())[\s(]*(?:\w+\)[\s(]*)*[\w.:@]*\G",
            RegexOptions.RightToLeft
        );
        public static readonly Regex AfterBound = new(@"\G[\s)]*[<>]");
        public static readonly Regex AfterCast = new(@"\w\)[\s(]*[\w.:@]*\G", RegexOptions.RightToLeft);
    }
}
