using System.Text.RegularExpressions;
using TableCheck.Metadata;

namespace TableCheck.Source;

/// <summary>
/// A Visual Basic or F# file. There is no parser for these, so declarations are found by their keywords, in text with comments
/// and strings blanked.
/// </summary>
internal sealed class PlainFile
{
    private const string BasicTokens = @"(?<comment>(?:'|\bREM\b)[^\r\n]*)|""(?:[^""]|"""")*""";
    private const string FSharpComment = @"(?<comment>//[^\r\n]*|\(\*(?!\))[\s\S]*?\*\))";
    private const string FSharpText = @"""""""[\s\S]*?""""""|@""(?:[^""]|"""")*""|""(?:[^""\\]|\\[\s\S])*""|'(?:[^'\\]|\\.)'";
    private const string FSharpTokens = $"{FSharpComment}|{FSharpText}";

    // What stands before the name of a member.
    private const string BasicKeywords = "Dim|Const|ReadOnly|Shared|Public|Private|Friend|Protected|Property|Function|Sub";
    private const string BasicDeclaration =
        $@"\b(?:{BasicKeywords})[ \t]+(?:(?:[^\r\n=({{]|\([^\r\n)]*\)|=[ \t]*\{{[^\r\n}}]*\}})*,[ \t]*)?";
    private const string BasicEnumMember = @"^[ \t]*(?:<[^\r\n]*>[ \t]*)?(?=\[?\w+\]?[ \t]*(?:=[^\r\n]*)?\r?$)";
    private const string BasicMember = $@"(?:{BasicDeclaration}|{BasicEnumMember})\[?";
    private const string FSharpAttribute = @"\[<[^\r\n]*?>\]";
    private const string FSharpModifier = $"{FSharpAttribute}|mutable|private|internal|public|inline|rec|val";
    private const string FSharpBinding = $@"\b(?:let|and|val|member)\s+(?:(?:{FSharpModifier})\s+)*(?:\w+\.)?";
    private const string FSharpEnumMember = $@"\|\s*(?:{FSharpAttribute}\s*)?(?=\w+\s*=)";
    private const string FSharpMember = $"(?:{FSharpBinding}|{FSharpEnumMember})(?:``)?";

    private readonly SourceFile file;
    private readonly string code;
    private readonly List<int> lineStarts;
    private readonly List<Stretch> comments = [];

    public PlainFile(SourceFile file)
    {
        this.file = file;
        var text = file.Text ?? "";
        lineStarts = SourceFile.LineStartsOf(text);
        code = Regex.Replace(
            text,
            file.IsVisualBasic ? BasicTokens : FSharpTokens,
            token =>
            {
                var isComment = token.Groups["comment"].Success;
                if (isComment)
                    comments.Add(Between(token.Index, token.Index + token.Length));
                return new string(isComment ? ' ' : '"', token.Length);
            },
            Options
        );
        // Patterns know only the line feed as the end of a line.
        code = Regex.Replace(code, @"\r(?!\n)", "\n");
    }

    public string Path => file.Path;

    public bool IsVisualBasic => file.IsVisualBasic;

    public int LineCount => lineStarts.Count;

    private RegexOptions Options =>
        RegexOptions.Multiline | RegexOptions.CultureInvariant | (file.IsVisualBasic ? RegexOptions.IgnoreCase : 0);

    public Declaration? Find(Member wanted)
    {
        var (typeName, memberName) = (wanted.Owner.Written.Sig.ShortName, wanted.WrittenName);
        // F# adds "Module" to a module that shares its name with a type, and names a file without a module after the file.
        var names = $"(?:{Regex.Escape(typeName)}|{Regex.Escape(Regex.Replace(typeName, "(?<=.)Module$", ""))})";
        var type = Regex.Match(
            code,
            $@"(?<!End[ \t]+)\b(?:Class|Structure|Module|Enum|type|module|and)[ \t]+(?:[^\r\n=(]*[ .\[])?{names}\b",
            Options
        );
        var isNamedAfterFile = System.IO.Path.GetFileNameWithoutExtension(file.Path).Equals(typeName, StringComparison.OrdinalIgnoreCase);
        if (!type.Success && (file.IsVisualBasic || !isNamedAfterFile))
            return null;
        if (wanted is TypeAsMember)
            return type.Success ? new PlainDeclaration(this, type.Index + type.Length - typeName.Length) : null;
        var name = Regex.Escape(Regex.Replace(memberName, "^[gs]et_", ""));
        var member = new Regex($@"{(file.IsVisualBasic ? BasicMember : FSharpMember)}(?<name>{name})\b", Options);

        // A local or a nested type's member of the same name is indented further.
        var matches = member.Matches(code, type.Index).Cast<Match>().Select(match => match.Groups["name"].Index);
        var end = EndOf(type);
        // Of overloads, the one whose line names most of the types that it takes.
        var types = (wanted as MethodDef)?.Signature.Parameters ?? [];
        return matches
            .TakeWhile(at => at < end)
            .OrderBy(Indentation)
            .ThenByDescending(at =>
                types.Count(taken => Regex.IsMatch(code[at..EndOfLine(at)], $@"\b{Regex.Escape(taken.ShortName)}\b", Options))
            )
            .Select(at => new PlainDeclaration(this, at))
            .FirstOrDefault();
    }

    /// <summary>The variable that a line declares with a list of rows, or as an array of some length.</summary>
    public Declaration? LocalAt(int line)
    {
        var start = lineStarts[Math.Min(line, lineStarts.Count) - 1];
        var declared = Regex
            .Match(code[start..EndOfLine(start)], @"^\s*(?:Dim|let)\s+(?:mutable\s+)?(?<name>\w+)(?:\s*(?:[=:]|As\b)|\(\d*\))", Options)
            .Groups["name"];
        return declared.Success ? new PlainDeclaration(this, start + declared.Index, declared.Value) : null;
    }

    /// <summary>A line with its comments and strings blanked. Lines count from one.</summary>
    public string Line(int line) =>
        line < 1 || line > LineCount ? "" : code[lineStarts[line - 1]..EndOfLine(lineStarts[line - 1])].TrimEnd();

    /// <summary>The first line after this one that has code.</summary>
    public string NextCode(int line) => LinesAfter(line).FirstOrDefault() ?? "";

    /// <summary>The words of a line, and of the lines that continue it: those that are indented further, or are cases.</summary>
    public List<string> WordsOfBlock(int line)
    {
        var indentation = Line(line).Length - Line(line).TrimStart().Length;
        var rest = LinesAfter(line)
            .TakeWhile(next => next.Length - next.TrimStart().Length > indentation || next.TrimStart().StartsWith('|'));
        return [.. rest.Prepend(Line(line)).SelectMany(text => Regex.Split(text, @"\W+"))];
    }

    public ArrayCreation CreationAt(int line)
    {
        var start = lineStarts[Math.Min(line, lineStarts.Count) - 1];
        return RowsAfter(start) is [_, ..] ? new(true, false, () => []) : new(false, true, () => [code[start..EndOfLine(start)]]);
    }

    private IEnumerable<string> LinesAfter(int line) =>
        Enumerable.Range(line + 1, Math.Max(0, LineCount - line)).Select(Line).Where(text => text.Length > 0);

    private int EndOf(Match type)
    {
        var indentation = Indentation(type.Index);
        var next = file.IsVisualBasic ? @"^[ \t]*End[ \t]+(?:Class|Structure|Module|Enum)\b" : @"^[ \t]*(?:type|module)\b";
        var isWholeFile = !type.Success || (!file.IsVisualBasic && !code[type.Index..EndOfLine(type.Index)].Contains('='));
        return isWholeFile
            ? code.Length
            : new Regex(next, Options)
                .Matches(code, type.Index + type.Length)
                .Cast<Match>()
                .FirstOrDefault(end => Indentation(end.Index) <= indentation)
                ?.Index
                ?? code.Length;
    }

    private int LineOf(int offset) => lineStarts.BinarySearch(offset) is var line && line >= 0 ? line : ~line - 1;

    private int EndOfLine(int offset) => LineOf(offset) + 1 < lineStarts.Count ? lineStarts[LineOf(offset) + 1] : code.Length;

    private int Indentation(int offset) => code[lineStarts[LineOf(offset)]..EndOfLine(offset)].TakeWhile(c => c is ' ' or '\t').Count();

    private Stretch Between(int start, int end) => new(start, end, LineOf(start), LineOf(Math.Max(start, end - 1)));

    private SourceLocation LocationAt(int offset) => new(file.Path, LineOf(offset) + 1, offset - lineStarts[LineOf(offset)] + 1);

    // The list that opens on this line, or at the start of the next.
    private List<WrittenRow>? RowsAfter(int offset)
    {
        var open = new Regex(file.IsVisualBasic ? @"\G[^\r\n{]*\s*\{" : @"\G[^\r\n=]*=\s*(?:[\w.]+\s*)?\[\|?").Match(code, offset);
        if (!open.Success)
            return null;
        List<WrittenRow> rows = [];
        int at = open.Index + open.Length,
            start = at;
        for (var depth = 0; at < code.Length && depth >= 0; at++)
        {
            depth += code[at] switch
            {
                '(' or '[' or '{' => 1,
                ')' or ']' or '}' => -1,
                _ => 0,
            };
            if (depth < 0 || (depth == 0 && (file.IsVisualBasic ? code[at] == ',' : code[at] is ';' or '\n')))
            {
                var row = code[start..at].TrimEnd().TrimEnd('|', '_').TrimEnd();
                var first = start + row.Length - row.TrimStart().Length;
                if (row.Length > 0)
                    rows.Add(new(file, Between(first, start + row.Length), () => LocationAt(first), () => null));
                start = at + 1;
            }
        }
        LabelAssignment.Assign(
            file.Text!,
            rows,
            comments.FindAll(comment => comment.Start >= open.Index && comment.Start < EndOfLine(at - 1))
        );
        return rows;
    }

    private sealed class PlainDeclaration(PlainFile source, int offset, string? variable = null) : Declaration
    {
        public override string? Variable => variable;

        public override SourceLocation Name => source.LocationAt(offset);

        public override List<WrittenRow>? Rows => field ??= source.RowsAfter(offset);

        public override SourceLocation? Attribute(string name) =>
            new Regex($@"(?:\w+\.)*\b{name}(?:Attribute)?\b", source.Options | RegexOptions.RightToLeft).Match(source.code, offset)
                is { Success: true } found
                ? source.LocationAt(found.Index)
                : null;
    }
}
