using System.Text;

namespace TableCheck.Tool.Editing;

/// <summary>Replaces a stretch of a file's text.</summary>
internal sealed record TextEdit(int Start, int End, string Text)
{
    public static TextEdit Insert(int at, string text) => new(at, at, text);

    /// <summary>Edits that are the same count once. Insertions at one place keep their order.</summary>
    public static string Apply(string text, IEnumerable<TextEdit> edits)
    {
        var (result, done) = (new StringBuilder(), 0);
        foreach (var edit in edits.Distinct().OrderBy(edit => edit.Start).ThenBy(edit => edit.End))
        {
            result.Append(text, done, edit.Start - done).Append(edit.Text);
            done = edit.End;
        }
        return result.Append(text, done, text.Length - done).ToString();
    }

    public bool Overlaps(TextEdit other) => this != other && Start < other.End && other.Start < End;
}
