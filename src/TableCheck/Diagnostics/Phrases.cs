using System.Globalization;
using System.Reflection.Metadata;
using System.Text;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Diagnostics;

/// <summary>The pieces that messages are made of.</summary>
internal static class Phrases
{
    private const int MostListed = 5;
    private const int LongestText = 300;

    public static string Rows(decimal count) => count == 1 ? "1 row" : count.Invariant() + " rows";

    public static string Resize(decimal rows, decimal wanted) => $"{(rows < wanted ? "Add" : "Remove")} {Rows(Math.Abs(wanted - rows))}";

    public static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    public static string Count(int count, string one, string many) => $"{count.Invariant()} {(count == 1 ? one : many)}";

    /// <summary>"a, b and c", cut short with a count.</summary>
    public static string List(IEnumerable<string> items, long count)
    {
        var shown = items.Take(count > MostListed + 1 ? MostListed : MostListed + 1).ToList();
        if (count > shown.Count)
            shown.Add((count - shown.Count).Invariant() + " more");
        return shown.Count == 1 ? shown[0] : string.Join(", ", shown.Take(shown.Count - 1)) + " and " + shown[^1];
    }

    public static string Names(List<EnumMember> members) => List(members.Select(member => $"'{member.Name}'"), members.Count);

    /// <summary>"'A' has no row", or "'A' and 'B' have no row".</summary>
    public static string Lack(List<EnumMember> members) => $"{Names(members)} {(members.Count == 1 ? "has" : "have")} no row";

    /// <summary>The option that leaves these members out, ready to paste.</summary>
    public static string Except(EnumLayout layout, List<EnumMember> members)
    {
        var names = layout
            .Options.Except.Select(value => layout.Enum.NameOf(value))
            .Concat(members.Select(member => member.Name))
            .Select(name => $"{layout.Enum.Name}.{name}")
            .ToList();
        return names.Count == 1 ? $"Except = {names[0]}"
            : names.Count <= MostListed + 1 ? $"Except = new[] {{ {string.Join(", ", names)} }}"
            : "First, Last or Except to leave them out";
    }

    /// <summary>How to say that these members have no row on purpose.</summary>
    public static string LeaveOut(EnumLayout layout, List<EnumMember> members, bool hasOptions) =>
        hasOptions ? $"write {Except(layout, members)}" : "put [NoRow] on the enum's member";

    public static string Show(Value value, EnumInfo? info = null) =>
        Box.Open(value) switch
        {
            Number number when info is not null => info.NameOf(number.As(info.Underlying)) is { } name
                ? $"'{name}'"
                : number.As(info.Underlying).Invariant(),
            Number number => number.Bits.Invariant(),
            Real real => real.Value.Invariant(),
            Text text => $"\"{Cut(text.Value)}\"",
            Null => "null",
            Token { Named: TypeSig type } => $"typeof({type.ShortName})",
            Struct tuple => $"({string.Join(", ", tuple.Parts.Select(part => part is Struct ? "..." : Show(part)))})",
            _ => "an object",
        };

    /// <summary>A value as it is written for its type.</summary>
    public static string Written(Value value, TypeSig type) =>
        Box.Open(value) is Number truth && (type.Name == Casts.Nullable ? type.Element : type).Primitive == PrimitiveTypeCode.Boolean
            ? truth.Bits != 0
                ? "true"
                : "false"
            : Show(value, type.Enum);

    /// <summary>Source code on one line.</summary>
    public static string Code(string code) => Cut(string.Join(" ", code.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries)));

    /// <summary>Spells out line breaks and control characters, so that the user's text cannot start a line of its own in a log.</summary>
    public static string OneLine(string text)
    {
        var line = new StringBuilder();
        for (var at = 0; at < text.Length; at++)
        {
            // Marks of direction could make a terminal show other text than there is, and half a surrogate pair is no text at all.
            var c = text[at];
            var isHalf = char.IsSurrogate(c) && !char.IsSurrogatePair(text, at) && !(at > 0 && char.IsSurrogatePair(text, at - 1));
            if (char.IsControl(c) || isHalf || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
                line.Append(Escaped(c));
            else
                line.Append(c);
        }
        return line.ToString();
    }

    private static string Escaped(char c) =>
        c switch
        {
            '\n' => "\\n",
            '\r' => "\\r",
            '\t' => "\\t",
            _ => "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture),
        };

    private static string Cut(string text) =>
        text.Length <= LongestText ? text : text[..(LongestText - (char.IsLowSurrogate(text[LongestText]) ? 1 : 0))] + "...";
}
