using System.Globalization;
using TableCheck.Diagnostics;
using TableCheck.Metadata;

namespace TableCheck.Baselines;

/// <summary>Reads a baseline. Every line is checked, but the members of an enum are only made when they are asked for.</summary>
internal sealed class BaselineReader(string path, string text)
{
    public const string Heading = "tablecheck baseline";
    public const int Version = 1;

    private const int LongestNumber = 20;

    private readonly List<RecordedEnum> enums = [];
    private readonly List<AcceptedWarning> warnings = [];
    private readonly HashSet<string> keys = [];
    private string? warningsOf;
    private bool isInEnum;
    private int line;

    public static Baseline Read(string path)
    {
        try
        {
            return new FileInfo(path) switch
            {
                { Exists: false } => Refused(path, 0, "it does not exist. Correct the path, or write it with 'tablecheck accept'"),
                { Length: > Limits.SourceBytes } => Refused(path, 0, $"it is larger than the limit of {Limits.SourceBytes >> 20} MiB"),
                _ => new BaselineReader(path, File.ReadAllText(path)).Read(),
            };
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            return Refused(path, 0, exception.Message.TrimEnd('.'));
        }
    }

    /// <summary>The words of a line, up to any comment.</summary>
    public static string[] WordsOf(string line) => line.Before('#').Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);

    public Baseline Read()
    {
        var hasHeading = false;
        for (var start = 0; start < text.Length; start = NextLine(start))
        {
            line++;
            if (isInEnum && IsPlainMember(start))
                continue;
            if (WordsAt(start) is [_, ..] words && (hasHeading ? Take(words, start) : ProblemOfHeading(words)) is { } problem)
                return Refused(
                    path,
                    line,
                    IsConflictMarker(words[0]) ? "it has a conflict marker. Finish the merge, keeping the lines of both sides" : problem
                );
            hasHeading = hasHeading || WordsAt(start).Length > 0;
        }
        return hasHeading ? new(enums, warnings) : Refused(path, 1, "it is empty. Delete it, and write it with 'tablecheck accept'");
    }

    private static Baseline Refused(string path, int line, string problem) =>
        new([], [])
        {
            Problem = new(
                Refusals.BadSetting,
                Phrases.OneLine($"The baseline '{path}' cannot be read: {problem}."),
                null,
                new(path, line, Math.Min(line, 1))
            ),
        };

    private static bool IsConflictMarker(string word) => word is "<<<<<<<" or "=======" or ">>>>>>>" or "|||||||";

    private static string? ProblemOfHeading(string[] words) =>
        words is not [_, _, var number] || $"{words[0]} {words[1]}" != Heading || !number.All(char.IsDigit)
            ? $"it must start with '{Heading} {Version}'"
        : number != Version.Invariant() ? $"it is of version {number}, and this TableCheck reads version {Version}. Upgrade TableCheck"
        : null;

    private static RecordedMember? MemberIn(string[] words) =>
        words is [var name, "=", var number, ..] and ([_, _, _] or [_, _, _, "retired"])
        && decimal.TryParse(number, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
            ? new(Unescaped(name), value, IsRetired: words.Length > 3)
            : null;

    private static string Unescaped(string word) => word.Contains('%') ? Uri.UnescapeDataString(word) : word;

    // Gives what is wrong with the line.
    private string? Take(string[] words, int start)
    {
        if (isInEnum && MemberIn(words) is not null)
            return null;
        switch (words)
        {
            case ["enum", var name, ..]:
                return TakeEnum(Unescaped(name), [.. words.Skip(2)], NextLine(start));
            case ["warnings", "in", var assembly]:
                (warningsOf, isInEnum) = (Unescaped(assembly), false);
                return null;
            case [['T', 'B', 'L', '1', _, _] code, var member, ..] when words.Length < 4 && warningsOf is not null:
                warnings.Add(new(warningsOf, code, Unescaped(member), Unescaped(words.ElementAtOrDefault(2) ?? "")));
                return null;
            default:
                return $"'{Phrases.Code(string.Join(" ", words))}' is no enum, member or warning. Correct the line, or remove it";
        }
    }

    private string? TakeEnum(string name, string[] options, int body)
    {
        var at = 0;
        var (assembly, storage) = (Option("in"), Option("as"));
        var isStable = at < options.Length && options[at] == "stable";
        if (at + (isStable ? 1 : 0) < options.Length)
            return $"'{Phrases.Code(options[^1])}' has no meaning after the name of an enum";
        enums.Add(new(name, assembly, () => MembersFrom(body)) { Storage = storage ?? RecordedEnum.DefaultStorage, IsStable = isStable });
        (warningsOf, isInEnum) = (null, true);
        return keys.Add(enums[^1].Key) ? null : $"'{name}' is there twice. Put its members under one heading";

        string? Option(string word) => at + 1 < options.Length && options[at] == word ? Unescaped(options[(at += 2) - 1]) : null;
    }

    private List<RecordedMember> MembersFrom(int start)
    {
        List<RecordedMember> members = [];
        for (; start < text.Length; start = NextLine(start))
        {
            if (WordsAt(start) is not [_, ..] words)
                continue;
            if (MemberIn(words) is not { } member)
                break;
            members.Add(member);
        }
        return members;
    }

    // Nearly every line is a member as the tool writes it, "  Name = 12", which needs no splitting to be known as sound.
    private bool IsPlainMember(int start)
    {
        var at = start;
        while (at < text.Length && text[at] == ' ')
            at++;
        var name = at;
        while (at < text.Length && text[at] is (>= '0' and <= '9') or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z') or '_')
            at++;
        if (at == name || at + 3 >= text.Length || text[at] != ' ' || text[at + 1] != '=' || text[at + 2] != ' ')
            return false;
        var number = at += 3;
        while (at < text.Length && text[at] is >= '0' and <= '9')
            at++;
        return at > number && at - number < LongestNumber && at < text.Length && text[at] is '\r' or '\n';
    }

    private string[] WordsAt(int start) => text[start] == '\n' ? [] : WordsOf(text[start..NextLine(start)]);

    private int NextLine(int start)
    {
        var end = text.AsSpan(start).IndexOfAny('\r', '\n');
        return end < 0 ? text.Length : start + end + (text[start + end] == '\r' && text.AsSpan(start + end + 1) is ['\n', ..] ? 2 : 1);
    }
}
