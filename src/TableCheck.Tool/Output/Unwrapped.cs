using Spectre.Console;
using Spectre.Console.Rendering;

namespace TableCheck.Tool.Output;

/// <summary>Coloured text that stays on one line, so that a terminal can still make a link of the path in it.</summary>
internal sealed class Unwrapped(string text, Color colour) : Renderable
{
    protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) => [new(text, new Style(colour))];
}
