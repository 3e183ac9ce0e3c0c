using DiffPlex.Renderer;
using Spectre.Console;

namespace TableCheck.Tool.Output;

internal static class Diffs
{
    /// <summary>Prints the change to one file as a unified diff.</summary>
    public static void Print(Terminal terminal, string name, string before, string after)
    {
        var diff = UnidiffRenderer.GenerateUnidiff(before, after, "a/" + name, "b/" + name, ignoreWhitespace: false);
        foreach (var line in diff.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n'))
            terminal.Line(
                line,
                line switch
                {
                    ['+', ..] => Color.Green,
                    ['-', ..] => Color.Red,
                    ['@', ..] => Color.Teal,
                    _ => null,
                }
            );
    }
}
