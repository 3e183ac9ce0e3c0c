using System.Text.RegularExpressions;
using TableCheck.Reads;
using TableCheck.Source;

namespace TableCheck.Places.Compiled;

/// <summary>A <c>Select Case</c> of Visual Basic, or a <c>match</c> or <c>function</c> of F#.</summary>
/// <param name="location">Its keyword.</param>
/// <param name="subject">The text of the value that it is on.</param>
internal sealed class PlainSwitch(SourceLocation location, string subject)
{
    private const string Name = @"(?:[\w.]+\.)?\[?(\w+)\]?";

    public SourceLocation Location => location;

    /// <summary>It is on a variable or a field, and so on no result of a function.</summary>
    public bool IsOnPlainName => Regex.IsMatch(subject, @"^[\w.]*$");

    /// <summary>Each alternative of each case, without its guard.</summary>
    public List<string> Cases { get; } = [];

    /// <summary>Stands for the value that it is on, once a test in it has been seen.</summary>
    public Node? FirstTestOfValue { get; set; }

    /// <summary>The members that its cases name, or have in their range. Any other kind of case is left to the IL.</summary>
    public MemberSet CasesOf(EnumValues values) => MemberSet.Union(Cases.Select(@case => MembersOf(@case, values)));

    private static MemberSet MembersOf(string @case, EnumValues values)
    {
        var parts = Regex.Match(
            @case,
            $@"^(?:(?:Is\s*)?(?<relation>[<>]=?|=)\s*|Some\s+)?{Name}(?:\s+To\s+{Name})?$",
            RegexOptions.IgnoreCase
        );
        if (NumberOf(parts.Groups[1]) is not { } number)
            return MemberSet.Empty;
        if (parts.Groups[2].Success)
            return NumberOf(parts.Groups[2]) is { } last ? values.AtMost(last) - values.Below(number) : MemberSet.Empty;
        return parts.Groups["relation"].Value switch
        {
            "<" => values.Below(number),
            "<=" => values.AtMost(number),
            ">" => values.All - values.AtMost(number),
            ">=" => values.All - values.Below(number),
            _ => values.Member(number),
        };

        decimal? NumberOf(Group name) =>
            (
                values.Enum.Find(name.Value)
                ?? values.Enum.Fields.Find(field => field.Name.Equals(name.Value, StringComparison.OrdinalIgnoreCase))
            )?.Value;
    }
}

/// <summary>Finds the switches of a Visual Basic or F# file by their keywords.</summary>
internal sealed class PlainSwitches
{
    private readonly PlainFile file;

    // By the lines of their keywords and of their cases.
    private readonly Dictionary<int, PlainSwitch> byLine = [];

    public PlainSwitches(PlainFile file)
    {
        this.file = file;
        if (file.IsVisualBasic)
            ReadVisualBasic();
        else
            ReadFSharp();
    }

    /// <summary>The one that starts on a line, or has a case there.</summary>
    public PlainSwitch? Around(int line) => byLine.GetValueOrDefault(line);

    private PlainSwitch Open(int line, Group keyword, string subject) =>
        byLine[line] = new(new(file.Path, line, keyword.Index + 1), subject.Trim());

    private void ReadVisualBasic()
    {
        List<PlainSwitch> open = [];
        for (var line = 1; line <= file.LineCount; line++)
        {
            var text = file.Line(line);
            if (Find(text, @"^\s*(?<keyword>Select)\s+(?:Case\s+)?(?<subject>.*)") is { } start && !IsQuery())
                open.Add(Open(line, start.Groups["keyword"], start.Groups["subject"].Value));
            else if (Find(text, @"^\s*End\s+Select\b") is not null && open.Count > 0)
                open.Pop();
            else if (Find(text, @"^\s*Case\b") is { } keyword && open.Count > 0)
                AddCases(line, text[keyword.Length..]);

            // "Select" also starts a clause of a query, and then no case follows it.
            bool IsQuery() => Find(file.NextCode(line), @"^\s*(?:Case\b|#)") is null && Find(text, @"^\s*Select\s+Case\b") is null;
        }

        void AddCases(int line, string cases)
        {
            byLine[line] = open[^1];
            while (line < file.LineCount && Find(cases, @"[,_]\s*$") is not null)
                cases = cases.TrimEnd().TrimEnd('_') + file.Line(++line);
            open[^1].Cases.AddRange(cases.Before(':').Split(',').Select(@case => @case.Trim()));
        }

        static Match? Find(string text, string pattern) =>
            Regex.Match(text, pattern, RegexOptions.IgnoreCase) is { Success: true } found ? found : null;
    }

    // The cases of a switch are on its own line, or start with bars that stand under each other.
    private void ReadFSharp()
    {
        List<(PlainSwitch Switch, int? Column)> open = [];
        for (var line = 1; line <= file.LineCount; line++)
        {
            var text = file.Line(line);
            var column = text.Length - text.TrimStart().Length;
            if (text.Trim().Length == 0)
                continue;
            var isCase = Regex.IsMatch(text, @"^\s*\|(?![|>\]}])");
            while (open.Count > 0 && open[^1].Column is { } bar && (column < bar || (column == bar && !isCase)))
                open.Pop();
            var start = Regex.Match(text, @"\b(?:(?<keyword>match)!?(?<subject>.*?)(?:\bwith\b|$)|(?<keyword>function)\b)");
            if (isCase && open.Count > 0 && (open[^1].Column ?? column) == column)
            {
                open[^1] = (open[^1].Switch, column);
                byLine[line] = open[^1].Switch;
                AddCases(open[^1].Switch, start.Success ? text[..start.Index] : text);
            }
            if (!start.Success)
                continue;
            var opened = Open(line, start.Groups["keyword"], start.Groups["subject"].Value);
            var rest = text[(start.Index + start.Length)..];
            AddCases(opened, "|" + rest.TrimStart().TrimStart('|'));
            var isWhole = rest.HasPart("->") && !file.NextCode(line).TrimStart().StartsWith('|');
            if (!isWhole)
                open.Add((opened, null));
        }

        static void AddCases(PlainSwitch @switch, string text)
        {
            var alternatives = Regex.Matches(text, @"(?<![|\[{<])\|(?![|>\]}])(?<pattern>.*?)(?=\||\bwhen\b|\bas\b|->|$)").Cast<Match>();
            @switch.Cases.AddRange(alternatives.Select(found => found.Groups["pattern"].Value.Trim().Trim('(', ')')));
        }
    }
}
