using System.Globalization;
using System.Text;

namespace TableCheck.Reporting;

/// <summary>
/// JSON text, the same on every machine. System.Text.Json would load several more assemblies
/// into Visual Studio's MSBuild for every report, and reports only need writing.
/// </summary>
internal sealed class Json
{
    public static readonly Json Null = new("null");
    private readonly string? literal;
    private readonly List<(string? Name, Json Value)> items = [];
    private readonly string brackets = "";

    private Json(string literal) => this.literal = literal;

    private Json(string brackets, IEnumerable<(string?, Json)> items) => (this.brackets, this.items) = (brackets, [.. items]);

    public static implicit operator Json(string? text) => text is null ? Null : new(Quoted(text));

    public static implicit operator Json(int? number) => number is { } known ? new(known.Invariant()) : Null;

    public static implicit operator Json(bool truth) => new(truth ? "true" : "false");

    /// <summary>An object; members without a value are left out.</summary>
    public static Json Object(params (string Name, Json? Value)[] members) =>
        new("{}", members.Where(member => member.Value is not null).Select(member => ((string?)member.Name, member.Value!)));

    public static Json Array(IEnumerable<Json> values) => new("[]", values.Select(value => ((string?)null, value)));

    public override string ToString() => Write(new(), "\n").Append('\n').ToString();

    private static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");

        // Some parsers reject half a surrogate pair even if it is escaped. Encoding it gives the replacement character.
        foreach (var c in Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)))
        {
            if (c is '"' or '\\')
                quoted.Append('\\').Append(c);
            else if (c is < ' ' or > '~')
                quoted.Append("\\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture));
            else
                quoted.Append(c);
        }
        return quoted.Append('"').ToString();
    }

    private StringBuilder Write(StringBuilder text, string newLine)
    {
        if (items.Count == 0)
            return text.Append(literal ?? brackets);
        var inner = newLine + "  ";
        for (var i = 0; i < items.Count; i++)
        {
            text.Append(i == 0 ? brackets[0] : ',').Append(inner);
            if (items[i].Name is { } name)
                text.Append(Quoted(name)).Append(": ");
            items[i].Value.Write(text, inner);
        }
        return text.Append(newLine).Append(brackets[1]);
    }
}
