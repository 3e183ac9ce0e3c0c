using TableCheck.Source;

namespace TableCheck.Tool.Editing;

/// <summary>Something that a command did not do, and why.</summary>
/// <param name="Member">The full name of the table or constant.</param>
/// <param name="Location">Where that is, if known.</param>
/// <param name="Message">What stands in the way, and what to write.</param>
/// <param name="IsForHand">The user can do it. Otherwise it is only worth knowing.</param>
internal sealed record Leftover(string Member, SourceLocation? Location, string Message, bool IsForHand = true)
{
    public override string ToString() =>
        $"{(Location is { } location ? $"{location.File}({location.Line},{location.Column})" : Member + " ")}: "
        + $"{(IsForHand ? "to do" : "note")}: {Message}";
}
